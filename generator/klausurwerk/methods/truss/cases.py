"""Writes down the statics of one load case of a truss, with the forces by name."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from klausurwerk.algebra.formula import ZERO, Formula, Sym, add
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Beside, Display, Item, Items, Line
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.model import bar_force
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.elimination import Row, sum_of
from klausurwerk.working.frame.naming import PLAIN, StateMark
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.by_joints import JointByJoint, forces_in
from klausurwerk.working.statics.lines import step_lines
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Balance, LoadCase, Step, Term, as_row
from klausurwerk.working.worksheet import CHECKPOINTS, Worksheet

_JOINT_WIDTH = 50.0  # mm


@dataclass(frozen=True)
class Naming:
    """The names of the forces of a load case, such as A_z and S_3, with its mark."""

    truss: Structure = field(compare=False)
    mark: StateMark = PLAIN

    def __call__(self, force: Ask) -> str:
        if force.is_reaction:
            return self.mark.on(force.owner, self.truss.index_of(force))
        return self.mark.on("S", str(list(self.truss.members).index(force.owner) + 1))

    def box(self, force: Ask) -> Box:
        return name_box(self(force))


class WrittenCase:
    """Solves a load case joint by joint, defines its forces on the sheet, and prints the way.

    The `asked` forces also get their numbers. A unit case names its load `unit_label`.
    """

    def __init__(
        self,
        sheet: Worksheet,
        case: LoadCase,
        name: Naming,
        tracing: TrussTracing,
        asked: Sequence[Ask],
        unit_label: Box | None = None,
        *,
        figures_of_joints: bool = True,
    ) -> None:
        self.sheet, self.case, self.name, self.asked = sheet, case, name, asked
        self.statics = JointByJoint(case)
        self.unit = "" if unit_label else "kN"
        for force, value in case.preset.items():
            sheet.define(name(force), value)
        self._rules = self._rules_of(self.statics)
        for force, rule in self._rules.items():
            sheet.define(force, rule)
        tracing.trace(self.statics, name)
        self.detour = self._rules_of(JointByJoint(case, other_way=True))
        sheet.draw(figures.case_figure(case, name.box, unit_label))
        self._reactions()
        self._zero_bars()
        self._joints(with_figures=figures_of_joints and unit_label is None)

    def offer(self, state: str, cause: str = "") -> None:
        """Offers the bar forces as checkpoints. `state` is "given", "zero", "unit", or "virtual" for a `cause`."""
        for force in self.statics.order:
            if not force.is_reaction:
                words = CHECKPOINTS("bar_force", label=Sym(self.name(force)), state=state, cause=cause and Sym(cause))
                own = force if state == "given" else None
                self.sheet.offer(self.name(force), self.unit, words, ask=own, about=own)

    def in_names(self, row: Row) -> Expr:
        return sum_of(row, lambda force: symbol(self.name(force)))

    def _rules_of(self, statics: JointByJoint) -> dict[str, Expr]:
        return {
            self.name(force): self.in_names(statics.rule(step, force))
            for step in statics.steps
            for force in step.forces
        }

    def _steps(self, *kinds: str) -> list[Step]:
        return [step for step in self.statics.steps if step.kind in kinds]

    def _products(self, terms: Sequence[Term]) -> list[Expr]:
        return [self.in_names(as_row([term])) for term in terms]

    def _sum(self, terms: Sequence[Term]) -> Formula:
        return add(map(self.sheet.formula, self._products(terms)))

    def _result(self, force: Ask) -> Line:
        sheet, name = self.sheet, self.name(force)
        rule = sheet.formula(self._rules[name])
        if force in self.asked:
            return sheet.result(name, rule, unit=self.unit)
        return Line((equation(Sym(name), rule, sheet.formula(sheet.values[name])),))

    def _lead(self, balance: Balance, node: str = "") -> Box:
        return self.sheet.lead("sum", direction=balance.direction, node=node, moment=Sym(f"M__{balance.pivot}"))

    def _lines(self, step: Step) -> list[Line]:
        sums = self.statics.sums[step]
        written = [
            (self._lead(each, step.node), self._sum(terms)) for each, terms in zip(step.balances, sums, strict=True)
        ]
        together = len(forces_in(sums[0], among=step.forces)) > 1
        return step_lines(self.sheet, written, sums, list(map(self._result, step.forces)), together=together)

    def _reactions(self) -> None:
        if not self.case.system.loads:
            inner = len(self.case.system.restraints) == 3
            self.sheet.say("self_stress", force=Sym(self.name(next(iter(self.case.preset)))), inner=inner)
        elif steps := self._steps("body"):
            self.sheet.say("whole")
            self.sheet.show(*(line for step in steps for line in self._lines(step)))

    def _zero_bars(self) -> None:
        steps = self._steps(*ZERO_BAR_RULES)
        self.sheet.say("zero_bars", found=bool(steps))
        texts = (
            self.sheet.wording(
                "rule",
                kind=step.kind,
                node=step.node,
                later=index > 0,
                forces=[Sym(self.name(force)) for force in step.forces],
            )
            for index, step in enumerate(steps)
        )
        if steps:
            self.sheet.blocks.append(Items(tuple(Item("•", text) for text in texts)))
        self.sheet.show(*(self._result(force) for force in self.statics.zero_bars if force in self.asked))

    def _joints(self, with_figures: bool) -> None:
        sheet, steps = self.sheet, self._steps("joint")
        if steps:
            reactions = any(force.is_reaction for step in steps for force in step.forces)
            sheet.say("joints", figures=with_figures, reactions=reactions)
        if not with_figures:
            sheet.show(*(line for step in steps for line in self._lines(step)))
            return
        for step in steps:
            self._joint_with_figure(step)
        for step in self._steps("check"):
            self._check(step)

    def _joint_with_figure(self, step: Step) -> None:
        truss, order = self.case.system, self.statics.order
        known = [*self.case.preset, *order[: order.index(step.forces[0])]]
        at_node = {bar_force(name) for name, _ in truss.ends_at(step.node)}
        at_node |= {force for force in truss.reactions if force.owner == step.node}
        acting = at_node - {force for force in known if self.statics.values[force] == 0}
        if all(force.is_reaction for force in acting):
            self.sheet.show(*self._lines(step))
            return
        scene = figures.joint_figure(truss, step.node, self.name.box, acting)
        self.sheet.blocks.append(
            Beside(scene, (Display(tuple(self._lines(step))),), max(_JOINT_WIDTH, scene.size.real + 2))
        )

    def _check(self, step: Step) -> None:
        sheet, lines = self.sheet, []
        sheet.say("check", node=step.node)
        for balance, terms in zip(step.balances, self.statics.sums[step], strict=True):
            values = add(sheet.formula(sheet.resolve(product)) for product in self._products(terms))
            lines.append(Line((equation(self._sum(terms), values, ZERO),), self._lead(balance)))
        sheet.show(*lines)
