"""The bending stress of a round shaft: the diameter for a permitted stress, or the largest stress for a diameter."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Call, Formula, Frac, Sym, substitute, undotted
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, to_sympy
from klausurwerk.drawing.scene import Scene
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Disc, Section
from klausurwerk.mechanics.section_numerics import integrated
from klausurwerk.mechanics.shaft import Shaft
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.foeppl.figures import reactions_figure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import row
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.frame.analysis import confirm_forces
from klausurwerk.working.frame.curves import level_diagrams
from klausurwerk.working.frame.figures import dimensioned, system_drawing, with_room
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.posing import description, finish
from klausurwerk.working.frame.primary import releases
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.problem import Answer, Choice, Problem
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import Term
from klausurwerk.working.statics.state import State
from klausurwerk.working.worksheet import sketch

STRESS = "N/mm^2"
_AGREEMENT = 1e-8  # the relative difference that is allowed towards the second route
_OPEN = "the symbols leave open {}; give them values, or relate them as in F_2: 2*F_1"


def _largest(rules: Sequence[Expr]) -> Expr:
    """The maximum of the rules, written with absolute values, because a key can hold no function max."""
    return reduce(lambda first, second: (first + second + sympy.Abs(first - second)) / 2, rules)


class _NamingState(State):
    """A state whose sums call a reaction by its name, even if it is known already."""

    def written(self, terms: Iterable[Term], unknown: Collection[Ask] = ()) -> Formula:
        sought_first = sorted(terms, key=lambda term: term.force not in unknown)
        return super().written(sought_first, [*unknown, *self.system.reactions] if unknown else ())


def _statics(sheet: FrameSheet) -> State:
    """Works out and asks the reactions."""
    system, asked = sheet.structure, list(sheet.brief.asks)
    statics = Statics(system, *releases(system, sheet.exact, asked, (), "supports"))
    state = _NamingState(sheet, statics, system, StateMark())
    sheet.heading("reactions")
    sheet.say("equilibrium")
    sheet.draw(reactions_figure(sheet.posed, {ask: state.name(ask) for ask in asked}))
    sheet.show(*state.force_lines(state.ends("M"), asked))
    order = [force for step in state.statics.steps for force in step.forces]
    sheet.pose("forces", (sheet.box(state.name(ask), ask, weight=1) for ask in sorted(asked, key=order.index)))
    return state


def _moment_line(state: State) -> None:
    """Works out the moment at each point, and draws the diagram."""
    sheet, system, x = state.sheet, state.sheet.structure, symbol("x")
    beam, ends = level_beam(system, system.members), state.ends("M")
    sheet.rounds = False
    sheet.heading("moment_line", answer="sketch")
    sheet.say("cuts")
    sheet.show(*state.section_lines(ends))
    confirm_forces(state)
    lines = []
    for name, start in zip(beam.members, beam.places, strict=False):
        first, last = (state.value(Ask(name, "M", side)) for side in (0, 1))
        lines.append(expand(first + (last - first) * (x - start) / system.lengths[name]))
    if diagrams := list(level_diagrams(sheet, beam, {"M": lines}, x)):  # symbols may leave its shape open
        sheet.draw(*diagrams)
    if diagrams and sheet.brief.sketches:
        canvas = blank_beam(sheet.posed, beam.nodes, ["M"])
        sheet.pose("sketch", sketch(weight=3, canvas=canvas), quantities=["M"], signs=[Ask("", "M")])


class _Work:
    def __init__(self, shaft: Shaft, state: State) -> None:
        self.shaft, self.sheet, self.state = shaft, state.sheet, state
        self.hollow = {"k": arrange(shaft.bore, decimals=True)}

    def suffix(self, diameter: str) -> str:
        return f"_{self.shaft.names.index(diameter) + 1}" if len(self.shaft.names) > 1 else ""

    def rule(self, solid: str, hollow: str, **names: str) -> Formula:
        values = self.hollow | {letter: Sym(name) for letter, name in names.items()}
        return undotted(substitute(notation(hollow if self.shaft.bore else solid), values))

    def ends(self, diameter: str = "") -> list[Ask]:
        """The ends of members that have a moment, each moment once for a diameter. All, or those of one `diameter`."""
        ends = (
            end
            for end in self.state.ends("M")
            if self.state.value(end) != 0 and diameter in ("", self.shaft.diameters[end.owner])
        )
        return list({(self.state.symbol(end), self.shaft.diameters[end.owner]): end for end in ends}.values())

    def node(self, end: Ask) -> str:
        return self.shaft.structure.members[end.owner].nodes[end.side or 0]

    def magnitude(self, end: Ask) -> Expr:
        value = self.state.value(end)
        if (sign := self.sheet.givens.sign(value)) is None:
            raise ModelError(_OPEN.format(f"the sign of the moment at {self.node(end)}"), "given")
        return value if sign > 0 else -value

    def stress(self, end: Ask, diameters: Mapping[str, Expr]) -> float:
        """The stress at an end by the second route: the solver's moment over the integrated section."""
        nil, radius = sympy.S.Zero, diameters[self.shaft.diameters[end.owner]] / 2
        discs = [Disc((nil, nil), radius)]
        if self.shaft.bore:
            discs.append(Disc((nil, nil), radius * self.shaft.bore, hole=True))
        section = Section(tuple(discs), self.sheet.givens)
        return abs(section.number(self.sheet.exact[end] * radius)) / integrated(section)["I_y"]

    def largest(self, sizes: Mapping[Ask, Expr]) -> list[Ask]:
        """The ends at which a size is largest. The givens must settle that."""
        givens = self.sheet.givens
        values = {end: self.sheet.resolve(size) for end, size in sizes.items()}
        most = max(values.values(), key=givens.sample)
        orders = {end: givens.sign(most - value) for end, value in values.items()}
        if None in orders.values():
            raise ModelError(_OPEN.format("where the shaft is stressed most"), "given")
        return [end for end, order in orders.items() if order == 0]

    def place(self, tied: Sequence[Ask], sizes: Mapping[Ask, Expr], name: str) -> list[Answer]:
        """The choice that asks for the point of the ends with the largest size, unless they lie at several points.

        A student who chooses another point goes on with that point's size for `name`.
        """
        sheet, nodes, best = self.sheet, list(self.shaft.structure.nodes), tied[0]
        if len(set(map(self.node, tied))) > 1:
            return []
        choice = Choice(sheet.posing.plain("point"), tuple(nodes), self.node(best))
        for node in nodes:
            if own := [size for end, size in sizes.items() if self.node(end) == node]:
                sheet.case("place", _largest(own), option=node)
                if node != choice.right:
                    sheet.case(name, _largest(own), after=("place", node))
        text = sheet.wording("place", node=choice.right, stress=name == "sigma_max")
        return [sheet.choice("place", choice, weight=1, text=text)]

    def moment(self, name: str, ends: Sequence[Ask]) -> Answer:
        sheet, state = self.sheet, self.state
        best = self.largest({end: self.magnitude(end) for end in ends})[0]
        own = state.symbol(best)
        sheet.define(name, sympy.Abs(own), self.magnitude(best))
        sheet.also(name, largest := _largest([sympy.Abs(state.symbol(end)) for end in ends]))
        sheet.steps.trace(name, largest, work=0.5)
        sheet.show(sheet.line(name, Call("abs", Sym(own.name)), unit="kNm"))
        sheet.recall(name, "kNm")
        return sheet.answer(name, weight=2, unit="kNm")

    def design(self) -> None:
        """Works out and asks the diameters for the permitted stress."""
        sheet, shaft, stepped = self.sheet, self.shaft, len(self.shaft.names) > 1
        _moment_line(self.state)
        sheet.heading("moments")
        sheet.say("at_the_points", stepped=stepped)
        if stepped:
            boxes = [self.moment(f"M{self.suffix(name)}", self.ends(name)) for name in shaft.names]
        else:
            tied = self.largest({end: self.magnitude(end) for end in self.ends()})
            sizes = {end: sympy.Abs(self.state.symbol(end)) for end in self.ends()}
            boxes = [*self.place(tied, sizes, "M_max"), self.moment("M_max", self.ends())]
        sheet.pose("moments", boxes, stepped=stepped, place=len(boxes) > 1)
        sheet.heading("design")
        sheet.say("required", hollow=bool(shaft.bore), **self.hollow)
        sheet.rounds = True
        for name in shaft.names:
            suffix = self.suffix(name)
            modulus = f"W{suffix or '_erf'}"
            sheet.show(
                sheet.calculate(modulus, f"M{suffix or '_max'}/sigma_zul", "cm^3"),
                sheet.calculate(name, self.rule("(32 W/pi)^(1/3)", "(32 W/(pi (1 - k^4)))^(1/3)", W=modulus), "mm"),
            )
            sheet.steps.trace(modulus, sheet.rules[modulus], work=2)
            sheet.steps.trace(name, sheet.rules[name], work=2.5)
        for name in shaft.names:
            largest = max(self.stress(end, sheet.values) for end in self.ends(name))
            sheet.confirm(f"the stress for {name}", symbol("sigma_zul"), largest, _AGREEMENT)
        moduli = [] if stepped else [sheet.answer("W_erf", weight=1, unit="cm^3")]
        sheet.pose(
            "design",
            [*moduli, *(sheet.answer(name, weight=2, unit="mm") for name in shaft.names)],
            stepped=stepped,
            hollow=bool(shaft.bore),
            numeric=sheet.numeric,
        )

    def check(self) -> None:
        """Works out and asks the largest stress for the given diameters."""
        sheet, shaft, state = self.sheet, self.shaft, self.state
        if sheet.brief.sketches:
            _moment_line(state)
        sheet.heading("moduli", stepped=len(shaft.names) > 1)
        sheet.say("modulus", hollow=bool(shaft.bore), **self.hollow)
        sheet.rounds = True
        moduli = {name: f"W{self.suffix(name)}" for name in shaft.names}
        sheet.show(
            *(
                sheet.calculate(own, self.rule("pi d^3/32", "pi d^3 (1 - k^4)/32", d=name), "cm^3")
                for name, own in moduli.items()
            )
        )
        sheet.pose("moduli", (sheet.answer(name, weight=1, unit="cm^3") for name in moduli.values()))
        if not sheet.brief.sketches:
            _moment_line(state)
        sheet.rounds = True
        sheet.heading("stresses")
        turned = any(shaft.structure.load_at(node, "phi") != 0 for node in list(shaft.structure.nodes)[1:-1])
        sheet.say("candidates", stepped=len(shaft.names) > 1, turned=turned)
        sizes = {}
        for end in self.ends():
            moment = state.symbol(end).name
            name = moment.replace("M", "sigma", 1) + self.suffix(shaft.diameters[end.owner])
            sheet.recall(moment, "kNm")
            modulus = moduli[shaft.diameters[end.owner]]
            rule = Frac(Call("abs", Sym(moment)), Sym(modulus))
            value = self.magnitude(end) / sheet.values[modulus]
            if sheet.numeric:
                sheet.show(sheet.calculate(name, rule, STRESS, value=value))
            else:
                sheet.show(sheet.derive(name, to_sympy(rule), rule, unit=STRESS, value=value))
            sizes[end] = symbol(name)
        tied = self.largest(sizes)
        place = self.place(tied, sizes, "sigma_max")
        sheet.show(sheet.calculate("sigma_max", sizes[tied[0]].name, STRESS))
        sheet.also("sigma_max", rule_of_largest := _largest(list(sizes.values())))
        sheet.steps.trace("sigma_max", rule_of_largest, work=1)
        largest = max(self.stress(end, {name: symbol(name) for name in shaft.names}) for end in state.ends("M"))
        sheet.confirm("sigma_max", sheet.values["sigma_max"], largest, _AGREEMENT)
        sheet.pose("stress", [*place, sheet.answer("sigma_max", weight=3, unit=STRESS)], place=bool(place))

    def offer_checkpoints(self) -> None:
        """Offers the moments whose size has no box, and the moduli of a stepped shaft."""
        sheet, state = self.sheet, self.state
        boxes = [each.exact for part in sheet.parts for each in part.answers]
        state.offer([end for end in self.ends() if self.magnitude(end) not in boxes])
        for name in self.shaft.names if len(self.shaft.names) > 1 else ():
            modulus = f"W{self.suffix(name)}"
            sheet.offer(modulus, "cm^3", sheet.posing("required_modulus", label=Sym(modulus), diameter=Sym(name)))

    def figure(self, size: float) -> Scene:
        """The shaft with its loads and diameters. The thicker stretch is drawn thicker."""
        sheet, shaft = self.sheet, self.shaft
        sizes = {name: sheet.givens.sample(sheet.values.get(name, symbol(name))) for name in shaft.names}
        runs = {tuple(member for member, own in shaft.diameters.items() if own == name): name for name in shaft.names}
        thick = [member for run, name in runs.items() for member in run if sizes[name] > min(sizes.values())]
        drawing = system_drawing(sheet, size, thick)
        drawing.member_labels({run: row(sheet.lead("diameter"), name_box(name)) for run, name in runs.items()})
        return dimensioned(drawing)


def design_problem(shaft: Shaft, *, sketches: bool = False) -> Problem:
    reactions = tuple(ask for ask in shaft.structure.reactions if ask.quantity != "Rx")
    sheet = FrameSheet("bending-design", shaft.structure, Brief(reactions, sketches=sketches))
    work, has_diameters = _Work(shaft, _statics(sheet)), shaft.names[0] in sheet.givens.names
    for name in (name for name in shaft.names if not work.ends(name)):
        where = f"the stretch with the diameter {name}" if len(shaft.names) > 1 else "the shaft"
        raise ModelError(f"the loads cause no bending moment in {where}", "loads")
    if has_diameters:
        work.check()
    else:
        work.design()
    work.offer_checkpoints()
    work.state.record_detours()
    facts = sheet.posing(
        "shaft",
        shoulder=shaft.shoulder,
        names=list(map(Sym, shaft.names)),
        hollow=bool(shaft.bore),
        known=has_diameters,
        **work.hollow,
    )
    return finish(
        sheet,
        with_room(work.figure),
        (*description(sheet, "shaft", before_facts=True), " ", *facts),
        task="stress" if has_diameters else "shaft",
    )
