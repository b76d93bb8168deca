"""Writes down the statics of one load case, and the sums over the bars that combine two of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import sympy

from klausurwerk.algebra.formula import ZERO, Formula, Frac, Series, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import TEXT_WIDTH, Beside, Display, Item, Items, Line, Table, Text
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.model import LoadCase, bar_force, stiffness_ratio
from klausurwerk.methods.truss.statics import Balance, Found, Statics, Step
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.notation import equation
from klausurwerk.working.tables import side_by_side
from klausurwerk.working.worksheet import Worksheet

_JOINT_WIDTH = 50.0


@dataclass(frozen=True)
class Naming:
    """How the forces of a load case are marked: with a bar, a superscript, or both."""

    truss: Structure = field(compare=False)
    barred: bool = False
    mark: str = ""

    def of(self, letter: str, index: str) -> str:
        return f"{letter}{'bar' * self.barred}_{index}" + f"__{self.mark}" * bool(self.mark)

    def __call__(self, force: Ask) -> str:
        if force.is_reaction:
            return self.of(force.owner, force.direction)
        return self.of("S", str(list(self.truss.members).index(force.owner) + 1))

    def box(self, force: Ask) -> Box:
        return name_box(self(force))


class State:
    """One load case, worked out on the sheet. The `asked` forces also get their numbers."""

    def __init__(
        self,
        sheet: Worksheet,
        case: LoadCase,
        name: Naming,
        asked: Sequence[Ask],
        unit_label: Box | None = None,
        *,
        figures_of_joints: bool = True,
    ) -> None:
        self.sheet, self.name, self.asked = sheet, name, asked
        self.statics = Statics(case)
        self.unit = "" if unit_label else "kN"
        for force, value in case.preset.items():
            sheet.define(name(force), value)
        for step in self.statics.steps:
            for found in step.found:
                sheet.define(name(found.force), self.rule(found))
        other = Statics(case, other_way=True)
        self.detour = {name(found.force): self.rule(found) for step in other.steps for found in step.found}
        sheet.draw(figures.case_figure(case, name.box, unit_label))
        self._reactions()
        self._zero_bars()
        self._joints(with_figures=figures_of_joints and unit_label is None)

    def rule(self, found: Found) -> Expr:
        return sympy.S(found.rest + sum(factor * symbol(self.name(force)) for force, factor in found.factors.items()))

    def _steps(self, *kinds: str) -> list[Step]:
        return [step for step in self.statics.steps if step.kind in kinds]

    def _sum(self, balance: Balance) -> Formula:
        terms = [factor * symbol(self.name(force)) for force, factor in balance.factors.items()]
        return add(self.sheet.formula(term) for term in [*terms, *balance.loads])

    def _result(self, found: Found) -> Line:
        sheet, name = self.sheet, self.name(found.force)
        rule = sheet.formula(self.rule(found))
        if found.force in self.asked:
            return sheet.result(name, rule, unit=self.unit)
        return Line((equation(Sym(name), rule, sheet.formula(sheet.values[name])),))

    def _lines(self, step: Step, named: bool = False) -> list[Line]:
        def lead(balance: Balance) -> Box:
            return self.sheet.lead(
                "sum", direction=balance.direction, node=step.node * named, moment=Sym(f"M__{balance.node}")
            )

        sums = [Line((equation(self._sum(balance), ZERO),), lead(balance)) for balance in step.balances]
        results = [self._result(found) for found in step.found]
        if len(step.found) == 2 and step.found[1].force in step.balances[0].factors:
            return [*sums, replace(results[0], lead=self.sheet.lead("solved")), results[1]]
        joined = [
            replace(
                result,
                equations=(*line.equations * (len(balance.factors) + len(balance.loads) > 1), *result.equations),
                lead=line.lead,
            )
            for balance, line, result in zip(step.balances, sums, results, strict=False)
        ]
        return joined or sums

    def _reactions(self) -> None:
        if not self.statics.structure.loads:
            inner = len(self.statics.structure.restraints) == 3
            self.sheet.say("self_stress", force=Sym(self.name(next(iter(self.statics.case.preset)))), inner=inner)
        elif steps := self._steps("whole"):
            self.sheet.say("whole")
            self.sheet.show(*(line for step in steps for line in self._lines(step)))

    def _zero_bars(self) -> None:
        steps = self._steps("corner", "along", "through")
        self.sheet.say("zero_bars", found=bool(steps))
        texts = (
            self.sheet.wording(
                "rule",
                kind=step.kind,
                node=step.node,
                later=index > 0,
                forces=[Sym(self.name(each.force)) for each in step.found],
            )
            for index, step in enumerate(steps)
        )
        if steps:
            self.sheet.blocks.append(Items(tuple(Item("•", text) for text in texts)))
        self.sheet.show(*(self._result(each) for step in steps for each in step.found if each.force in self.asked))

    def _joints(self, with_figures: bool) -> None:
        sheet, steps = self.sheet, self._steps("joint")
        if steps:
            sheet.say(
                "joints",
                figures=with_figures,
                reactions=any(found.force.is_reaction for step in steps for found in step.found),
            )
        if not with_figures:
            sheet.show(*(line for step in steps for line in self._lines(step, named=True)))
            return
        for step in steps:
            known_zero = {
                force
                for force in self.statics.order[: self.statics.order.index(step.found[0].force)]
                if self.statics.values[force] == 0
            }
            at_node = {bar_force(name) for name, _ in self.statics.structure.ends_at(step.node)}
            at_node |= {force for force in self.statics.structure.reactions if force.owner == step.node}
            acting = at_node - known_zero - {force for force, value in self.statics.case.preset.items() if value == 0}
            if all(force.is_reaction for force in acting):
                sheet.show(*self._lines(step, named=True))
                continue
            scene = figures.joint_figure(self.statics, step.node, self.name.box, acting)
            sheet.blocks.append(
                Beside(scene, Display(tuple(self._lines(step, named=True))), max(_JOINT_WIDTH, scene.size.real + 2))
            )
        for step in self._steps("check"):
            sheet.say("check", node=step.node)
            lines = self._lines(step)
            for index, balance in enumerate(step.balances):
                terms = [
                    *(factor * self.statics.values[force] for force, factor in balance.factors.items()),
                    *balance.loads,
                ]
                values = add(sheet.formula(sheet.resolve(term)) for term in terms)
                lines[index] = replace(lines[index], equations=(equation(self._sum(balance), values, ZERO),))
            sheet.show(*lines)


def work_sums(sheet: Worksheet, truss: Structure, sums: Sequence[tuple[str, Naming, Naming, str]]) -> None:
    """Table and result of each sum Σ S S̄ l/EA. A sum is its name, the namings of its two factors, and its unit."""
    ratios = {member: stiffness_ratio(truss, member) for member in truss.members}
    uniform = set(ratios.values()) == {1}
    lengths = {member: truss.givens.reduce(truss.lengths[member] / ratios[member]) for member in truss.members}
    namings = list(dict.fromkeys(naming for _, first, second, _ in sums for naming in (first, second)))
    length = "l_i" if uniform else "l_i__c"
    general = [
        notation(f"{a.of('S', 'i')} {b.of('S', 'i')} {length}" if a != b else f"{a.of('S', 'i')}^2 {length}")
        for _, a, b, _ in sums
    ]
    products = [
        [
            symbol(first(bar_force(member))) * symbol(second(bar_force(member))) * lengths[member]
            for member in truss.members
        ]
        for _, first, second, _ in sums
    ]

    def cell(value: Expr) -> Text:
        return (lower(sheet.formula(sheet.resolve(value))),)

    head = [Sym("i"), Sym(length), *(Sym(naming.of("S", "i")) for naming in namings), *general]
    rows = tuple(
        (
            (str(index + 1),),
            cell(lengths[member]),
            *(cell(symbol(naming(bar_force(member)))) for naming in namings),
            *(cell(column[index]) for column in products),
        )
        for index, member in enumerate(truss.members)
    )
    foot = (sheet.wording("total"), *[()] * (len(namings) + 1), *(cell(sum(column)) for column in products))
    sheet.say("table", uniform=uniform)
    sheet.blocks += side_by_side(Table("c" * len(head), tuple((lower(each),) for each in head), rows, foot), TEXT_WIDTH)
    lines = []
    for (name, _, _, unit), term, column in zip(sums, general, products, strict=True):
        sheet.define(name, sum(column) / symbol("EA"))
        series = Series(term, tuple(sheet.formula(sheet.resolve(product)) for product in column))
        lines.append(sheet.result(name, multiply([Frac(notation("1"), Sym("EA")), series]), unit=unit))
    sheet.show(*lines)
