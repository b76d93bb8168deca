"""Shows the Ritter cuts of a load case: names each, draws it, says where its poles lie, and words its sums."""

from collections.abc import Callable, Sequence

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.algebra.units import LENGTH
from klausurwerk.document.tree import TEXT_WIDTH, Paragraph, Strong
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.members import Namer
from klausurwerk.mechanics.structure import Ask
from klausurwerk.typeset.boxes import Box, row, words
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import roman, size_label
from klausurwerk.working.statics.bodies import Region
from klausurwerk.working.statics.cut_figures import cut_figure, cut_members, part_figure
from klausurwerk.working.statics.load_case import Balance, LoadCase, Step
from klausurwerk.working.worksheet import Worksheet

_say = Wording("solutions/ritter.j2")


def is_cut(balance: Balance) -> bool:
    """Whether a balance of a truss is on neither the whole nor a single joint."""
    return not balance.whole and len(balance.region) > 1


def is_special(step: Step) -> bool:
    """Whether a step takes a cut, a pole that is no node, or a slanted axis."""
    return step.kind == "cut" or any(each.point or each.slant for each in step.balances)


class RitterCuts:
    """`balances` are all those of a truss that may be printed. `name` gives the name of a force in this case."""

    def __init__(
        self,
        sheet: Worksheet,
        case: LoadCase,
        balances: Sequence[Balance],
        name: Callable[[Ask], str],
        namer: Namer = size_label,
    ) -> None:
        self.sheet, self.case, self.balances, self.name, self.namer = sheet, case, balances, name, namer
        self.truss = case.bodies.whole.under(*case.system.loads)
        self.regions = list(dict.fromkeys(each.region for each in balances if is_cut(each)))
        self._shown: set[Region] = set()

    def title(self, region: Region) -> str:
        """I, II, … for a cut."""
        return roman(self.regions.index(region))

    def _avoided(self, balance: Balance) -> list[Formula]:
        """The forces on the free body that are not in the balance, the bars first."""
        nodes = {element.name for element in balance.region}
        acting = [Ask(member, "N", 0) for member in cut_members(self.truss, nodes)]
        acting += [force for force in self.truss.reactions if force.owner in nodes]
        present = self.case.bodies.coefficients(balance.region, balance.axis, balance.pole(self.truss))
        return [Sym(self.name(force)) for force in acting if force not in present]

    def _place(self, balance: Balance) -> dict[str, object]:
        """For the wording: how far a pole lies from the nearest node of its free body."""
        truss, (x, z) = self.truss, balance.pole(self.truss)
        point = complex(float(truss.givens.sample(x)), float(truss.givens.sample(z)))
        inside = (node for node in truss.nodes if ("node", node, 0) in balance.region)
        node = min(inside, key=lambda node: round(abs(truss.points[node] - point), 9))

        def offset(length: Expr) -> tuple[bool, Box] | None:
            is_positive = bool(truss.givens.sample(length) > 0)
            return None if length == 0 else (is_positive, size_label(length if is_positive else -length, LENGTH))

        right, down = (offset(tidy(own - other)) for own, other in zip((x, z), truss.nodes[node], strict=True))
        return {"pole": balance.pivot, "node": node, "right": right, "down": down, "forces": self._avoided(balance)}

    def _say_poles(self, region: Region) -> None:
        """Says where those poles of a free body lie that are no nodes."""
        poles = {each.pivot: each for each in self.balances if each.region == region and each.point}
        if poles:
            self.sheet.blocks.append(Paragraph(_say("poles", poles=list(map(self._place, poles.values())))))

    def _show(self, region: Region) -> None:
        """Says which bars are cut, and draws the cut and the part."""
        truss, nodes = self.truss, {element.name for element in region}
        numbers = [list(truss.members).index(member) + 1 for member in cut_members(truss, nodes)]
        moments = (each for each in self.balances if each.region == region and each.direction == "phi")
        poles = {each.pivot: each.pole(truss) for each in moments}
        text = _say("cut", name=self.title(region), bars=numbers, poles=list(poles))
        self.sheet.blocks.append(Paragraph(text))
        part = part_figure(truss, nodes, poles, lambda force: name_box(self.name(force)), self.namer)
        self.sheet.draw(cut_figure(truss, nodes, self.title(region), TEXT_WIDTH - part.size.real), part)

    def introduce(self, balance: Balance) -> None:
        """Shows what a balance needs, once for each free body: its cut, and the poles that are no nodes."""
        if balance.region not in self._shown:
            self._shown.add(balance.region)
            if is_cut(balance):
                self._show(balance.region)
            self._say_poles(balance.region)

    def lead(self, balance: Balance, *, placed: bool = True) -> Box:
        """The words in front of a balance. Unless it is `placed`, they do not name its free body."""
        text = _say(
            "sum",
            whole=placed and balance.whole,
            cut=self.title(balance.region) if placed and is_cut(balance) else "",
            node=balance.pivot if placed and len(balance.region) == 1 else "",
            direction=balance.direction,
            moment=Sym(f"M__{balance.pivot}"),
            across=self._avoided(balance)[0] if balance.slant else None,
        )
        return row(*(words(part) if isinstance(part, str) else part for part in text if not isinstance(part, Strong)))
