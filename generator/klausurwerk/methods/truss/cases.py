"""Writes down the statics of one load case of a truss, with the forces by name."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from klausurwerk.algebra.formula import ZERO, Formula, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import TEXT_WIDTH, Beside, Display, Line, Paragraph, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.model import bar_force, bar_number
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.render.equations import display_rows
from klausurwerk.typeset.boxes import WIDE, Box, row
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.elimination import Row, sum_of
from klausurwerk.working.frame.naming import PLAIN, StateMark
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Definition
from klausurwerk.working.statics.by_joints import JointByJoint, forces_in
from klausurwerk.working.statics.lines import step_lines
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, Balance, LoadCase, Step, Term, as_row
from klausurwerk.working.worksheet import Worksheet

_JOINT_WIDTH, _JOINT_GAP = 34.0, 2.0  # mm
_RESULT_ROOM = 12.0  # mm that a row keeps free for the decimal value of an awkward result


@dataclass(frozen=True)
class Naming:
    """The names of the forces of a load case, such as A_z and S_3, with its mark."""

    truss: Structure = field(compare=False)
    mark: StateMark = PLAIN

    def __call__(self, force: Ask) -> str:
        if force.is_reaction:
            return self.mark.on(force.owner, self.truss.index_of(force))
        return self.mark.on("S", str(bar_number(self.truss, force.owner)))

    def box(self, force: Ask) -> Box:
        return name_box(self(force))

    @property
    def any_bar(self) -> str:
        """The name S_i with the mark."""
        return self.mark.on("S", "i")


def _fits(lines: Sequence[Line], width: float) -> bool:
    """Whether each line takes one row."""
    return len(display_rows(Display(tuple(lines)), width)) == len(lines)


class WrittenCase:
    """Solves a load case joint by joint, and defines its forces on the sheet.

    The way is printed by `show_body`, `show_reactions` and `show_bars`. The `asked` forces also get their numbers.
    A unit case names its load `unit_label`.
    """

    def __init__(
        self,
        sheet: Worksheet,
        case: LoadCase,
        name: Naming,
        tracing: TrussTracing,
        asked: Sequence[Ask],
        unit_label: Box | None = None,
    ) -> None:
        self.sheet, self.case, self.name, self.asked = sheet, case, name, asked
        self.statics = JointByJoint(case)
        self.unit_label = unit_label
        self.unit = "" if unit_label else "kN"
        for force, value in case.preset.items():
            sheet.define(name(force), value)
        self._rules = self._rules_of(self.statics)
        for force, rule in self._rules.items():
            sheet.define(force, rule)
        tracing.trace(self.statics, name)
        self.detour = self._rules_of(JointByJoint(case, other_way=True))

    @property
    def bar_names(self) -> list[str]:
        """The names of the bar forces, in the order in which they were found."""
        return [self.name(force) for force in self.statics.order if not force.is_reaction]

    @property
    def starts_with_all_reactions(self) -> bool:
        return not any(force.is_reaction for step in self._steps("joint") for force in step.forces)

    def offer(self, state: str, *, in_a_part: bool = False, **where: object) -> tuple[Definition, ...]:
        """Offers the bar forces as checkpoints. `state` is "given", "zero", "unit", or "virtual" with its `where`.

        If the state is explained `in_a_part`, they do not say it again. Returns that part's definitions.
        """
        note = self.sheet.posing("bar_forces_are", general=Sym(self.name.any_bar), state=state, **where)
        for force in self.statics.order:
            if not force.is_reaction:
                own = force if state == "given" else None
                notes = [] if in_a_part else [note]
                self.sheet.offer(self.name(force), self.unit, (self.name.box(force),), notes, ask=own, about=own)
        return (Definition(note, frozenset(map(self.name, self.statics.order))),) if in_a_part else ()

    def in_names(self, rule: Row) -> Expr:
        return sum_of(rule, lambda force: symbol(self.name(force)))

    def _rules_of(self, statics: JointByJoint) -> dict[str, Expr]:
        return {
            self.name(force): self.in_names(statics.rule(step, force))
            for step in statics.steps
            for force in step.forces
        }

    def _steps(self, *kinds: str) -> list[Step]:
        return [step for step in self.statics.steps if step.kind in kinds]

    def _product(self, term: Term) -> Expr:
        return self.in_names(as_row([term]))

    def _is_negative(self, value: Expr) -> bool:
        return bool(self.sheet.givens.sample(value) < 0)

    def _moment(self, term: Term) -> Formula:
        """A moment as force times lever arm."""
        sizes = [self.sheet.formula(-each if self._is_negative(each) else each) for each in term.factors]
        moment = multiply([*([Sym(self.name(term.force))] if term.force else []), *sizes], dotted=True)
        return negate(moment) if sum(map(self._is_negative, term.factors)) % 2 else moment

    def _arranged(self, terms: Sequence[Term], sought: Sequence[Ask]) -> list[Term]:
        """The terms of a sum that is zero, with the sought force first and positive."""
        ordered = sorted(terms, key=lambda term: term.force not in sought)
        if sum(map(self._is_negative, ordered[0].factors)) % 2:
            return [Term(force, (*factors[:-1], -factors[-1])) for force, factors in ordered]
        return ordered

    def _sum(self, balance: Balance, terms: Sequence[Term]) -> Formula:
        if balance.direction == "phi":
            return add(map(self._moment, terms))
        return add(self.sheet.formula(self._product(term)) for term in terms)

    def _result(self, force: Ask, with_rule: bool = True) -> Line:
        sheet, name = self.sheet, self.name(force)
        rule = [sheet.formula(self._rules[name])] if with_rule else []
        if force in self.asked:
            return sheet.result(name, *rule, unit=self.unit)
        return Line((equation(Sym(name), *rule, sheet.formula(sheet.values[name])),))

    def _lead(self, balance: Balance, node: str = "") -> Box:
        return self.sheet.lead("sum", direction=balance.direction, node=node, moment=Sym(f"M__{balance.pivot}"))

    def _lines(self, step: Step, node: str = "", width: float = TEXT_WIDTH) -> list[Line]:
        """A step's sums and results. The rule for a force stands between them where it fits the row."""
        sums = self.statics.sums[step]
        together = len(forces_in(sums[0], among=step.forces)) > 1
        written = [
            (self._lead(each, node), self._sum(each, self._arranged(terms, step.forces if together else [force])))
            for each, terms, force in zip(step.balances, sums, step.forces, strict=True)
        ]

        def lines(with_rules: bool) -> list[Line]:
            results = [self._result(force, with_rules) for force in step.forces]
            return step_lines(self.sheet, written, sums, results, together=together)

        if together or step.kind == "body":
            return lines(together)
        return [
            full if _fits([full], width - (_RESULT_ROOM if full.answer else 0)) else short
            for full, short in zip(lines(True), lines(False), strict=True)
        ]

    def show_body(self) -> None:
        self.sheet.draw(figures.case_figure(self.case, self.name.box, self.unit_label))

    def show_reactions(self) -> None:
        if not self.case.system.loads:
            inner = len(self.case.system.restraints) == 3
            self.sheet.say("self_stress", force=Sym(self.name(next(iter(self.case.preset)))), inner=inner)
        elif steps := self._steps("body"):
            self.sheet.say("whole")
            self.sheet.show(*(line for step in steps for line in self._lines(step)))

    def _zero_bars(self) -> None:
        steps = self._steps(*ZERO_BAR_RULES)
        text: Text = self.sheet.wording("zero_bars", found=len(self.statics.zero_bars))
        for index, step in enumerate(steps):
            forces = [Sym(self.name(force)) for force in step.forces]
            last = step is steps[-1]
            rule = self.sheet.wording("rule", kind=step.kind, node=step.node, later=index > 0, forces=forces, last=last)
            text += (" ", *rule)
        if text:
            self.sheet.blocks.append(Paragraph(text))
        self.sheet.show(*(self._result(force) for force in self.statics.zero_bars if force in self.asked))

    def show_bars(self, *, with_figures: bool = False) -> None:
        """The zero bars, then the joints. Their figures stand beside the sums, or above if a sum would break."""
        sheet, steps = self.sheet, self._steps("joint")
        self._zero_bars()
        if steps:
            sheet.say("joints", figures=with_figures, reactions=not self.starts_with_all_reactions)
        scenes = {step: scene for step in steps if with_figures and (scene := self._joint_figure(step))}
        width = max([_JOINT_WIDTH, *(scene.size.real + _JOINT_GAP for scene in scenes.values())])
        beside = {step: self._lines(step, width=TEXT_WIDTH - width) for step in scenes}
        if not all(_fits(lines, TEXT_WIDTH - width) for lines in beside.values()):
            sheet.draw(*scenes.values())
            beside = {}
        for step in steps:
            if step in beside:
                sheet.blocks.append(Beside(scenes[step], (Display(tuple(beside[step])),), width))
            else:
                sheet.show(*self._lines(step, step.node))
        for step in self._steps("check") if with_figures else ():
            self._check(step)

    def _joint_figure(self, step: Step) -> Scene | None:
        """The joint without the forces that are known to be zero, or None if no bar is left."""
        truss, order = self.case.system, self.statics.order
        known = [*self.case.preset, *order[: order.index(step.forces[0])]]
        at_node = {bar_force(name) for name, _ in truss.ends_at(step.node)}
        at_node |= {force for force in truss.reactions if force.owner == step.node}
        acting = at_node - {force for force in known if self.statics.values[force] == 0}
        if all(force.is_reaction for force in acting):
            return None
        return figures.joint_figure(truss, step.node, self.name.box, acting)

    def _check(self, step: Step) -> None:
        """The first sum at a joint that was not needed, if it takes no more than a row."""
        sheet, balance = self.sheet, step.balances[0]
        terms = self._arranged(self.statics.sums[step][0], ())
        values = add(sheet.formula(sheet.resolve(self._product(term))) for term in terms)
        lead = row(sheet.lead("check", node=step.node), WIDE, self._lead(balance))
        line = Line((equation(self._sum(balance, terms), values, ZERO),), lead)
        if _fits([line], TEXT_WIDTH):
            sheet.blocks.append(Display((line,)))
