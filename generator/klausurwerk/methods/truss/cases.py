"""Writes down the statics of one load case of a truss, with the forces by name."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby, takewhile

from klausurwerk.algebra.formula import Sym
from klausurwerk.document.tree import TEXT_WIDTH, Beside, Display, Paragraph, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.truss import figures
from klausurwerk.methods.truss.equations import CaseEquations, fits
from klausurwerk.methods.truss.model import bar_force
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.frame.naming import PLAIN, StateMark, force_name
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Definition
from klausurwerk.working.statics.by_cuts import JointsAndCuts
from klausurwerk.working.statics.by_joints import JointByJoint
from klausurwerk.working.statics.load_case import ZERO_BAR_RULES, LoadCase, Step
from klausurwerk.working.statics.ritter import RitterCuts, is_cut
from klausurwerk.working.worksheet import Worksheet

_JOINT_WIDTH, _JOINT_GAP = 34.0, 2.0  # mm


@dataclass(frozen=True)
class Naming:
    """The names of the forces of a load case, such as A_z and S_3, with its mark."""

    truss: Structure = field(compare=False)
    mark: StateMark = PLAIN

    def __call__(self, force: Ask) -> str:
        return force_name(self.truss, force, self.mark)

    def box(self, force: Ask) -> Box:
        return name_box(self(force))

    @property
    def any_bar(self) -> str:
        """The name S_i with the mark."""
        return self.mark.on("S", "i")


class WrittenCase(CaseEquations):
    """Solves a load case by joints and cuts, and defines its forces on the sheet.

    The way is printed by `show_body`, `show_reactions` and `show_bars`. The `asked` forces also get their numbers.
    A unit case names its load `unit_label`. Without `statics` that have found just some forces, it finds all.
    """

    name: Naming

    def __init__(
        self,
        sheet: Worksheet,
        case: LoadCase,
        name: Naming,
        tracing: TrussTracing,
        asked: Sequence[Ask],
        unit_label: Box | None = None,
        statics: JointByJoint | None = None,
    ) -> None:
        statics = statics or JointsAndCuts(case)
        balances = [balance for step in statics.steps for balance in step.balances]
        cuts = RitterCuts(sheet, statics.case, balances, name, lambda *load: unit_label or size_label(*load))
        super().__init__(sheet, statics, name, cuts, asked, unit="" if unit_label else "kN")
        self.case, self.unit_label = case, unit_label
        for force, value in case.preset.items():
            sheet.define(name(force), value)
        for defined, rule in self.rules.items():
            sheet.define(defined, rule)
        tracing.trace(statics, name)

    @property
    def bar_names(self) -> list[str]:
        """The names of the bar forces, in the order in which they were found."""
        return [self.name(force) for force in self.statics.order if not force.is_reaction]

    @property
    def first_steps(self) -> list[Step]:
        """Those on the whole truss with which the work starts."""
        return list(takewhile(lambda step: step.kind == "body", self.statics.steps))

    @property
    def later_steps(self) -> list[Step]:
        """Those after the first steps and the zero bars, without the check."""
        steps = self.statics.steps[len(self.first_steps) :]
        return [step for step in steps if step.kind not in (*ZERO_BAR_RULES, "check")]

    @property
    def starts_with_all_reactions(self) -> bool:
        return not any(force.is_reaction for step in self.later_steps for force in step.forces)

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

    def _steps(self, *kinds: str) -> list[Step]:
        return [step for step in self.statics.steps if step.kind in kinds]

    def show_body(self, *, numbered: bool = True) -> None:
        self.sheet.draw(figures.case_figure(self.case, self.name.box, self.unit_label, numbered=numbered))

    def show_reactions(self) -> None:
        if self.case.preset and not self.case.system.loads:
            inner = len(self.case.system.restraints) == 3
            self.sheet.say("self_stress", force=Sym(self.name(next(iter(self.case.preset)))), inner=inner)
        else:
            self.show_steps(self.first_steps)

    def show_zero_bars(self) -> None:
        steps = self._steps(*ZERO_BAR_RULES)
        text: Text = self.sheet.wording("zero_bars", found=len(self.statics.zero_bars))
        for index, step in enumerate(steps):
            forces = [Sym(self.name(force)) for force in step.forces]
            last = step is steps[-1]
            rule = self.sheet.wording("rule", kind=step.kind, node=step.node, later=index > 0, forces=forces, last=last)
            text += (" ", *rule)
        if text:
            self.sheet.blocks.append(Paragraph(text))
        self.sheet.show(*(self.result(force) for force in self.statics.zero_bars if force in self.asked))

    def show_bars(self, *, with_figures: bool = False) -> None:
        """The zero bars, then the joints and cuts. `with_figures` draws the joints too, and ends with a check."""
        self.show_zero_bars()
        self.show_steps(self.later_steps, with_figures=with_figures)
        for step in self._steps("check") if with_figures else ():
            if fits([line := self.check_line(step)], TEXT_WIDTH):
                self.sheet.blocks.append(Display((line,)))

    def show_steps(self, steps: Sequence[Step], *, with_figures: bool = False) -> None:
        """Prints steps that have balances. A cut is drawn before its first one."""
        for kind, group in groupby(steps, key=lambda step: step.kind):
            if kind == "joint":
                self._show_joints(list(group), with_figures)
                continue
            for index, step in enumerate(group):
                for balance in step.balances:
                    self.cuts.introduce(balance)
                if kind == "chain":
                    self.sheet.say("chain", force=Sym(self.name(step.forces[0])))
                elif kind == "body" and not index:
                    self.sheet.say("whole")
                is_placed = kind == "chain" or (is_cut(step.balances[0]) and len(self.cuts.regions) > 1)
                self.sheet.show(*self.lines(step, placed=is_placed))

    def _show_joints(self, steps: Sequence[Step], with_figures: bool) -> None:
        """The figures stand beside the sums, or above if a sum would break."""
        sheet = self.sheet
        sheet.say("joints", figures=with_figures, single=len(steps) == 1, reactions=not self.starts_with_all_reactions)
        scenes = {step: scene for step in steps if with_figures and (scene := self._joint_figure(step))}
        width = max([_JOINT_WIDTH, *(scene.size.real + _JOINT_GAP for scene in scenes.values())])
        beside = {step: self.lines(step, width=TEXT_WIDTH - width) for step in scenes}
        if not all(fits(lines, TEXT_WIDTH - width) for lines in beside.values()):
            sheet.draw(*scenes.values())
            beside = {}
        for step in steps:
            if step in beside:
                sheet.blocks.append(Beside(scenes[step], (Display(tuple(beside[step])),), width))
            else:
                sheet.show(*self.lines(step, placed=True))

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
