"""A rigid body or a joint on elastic rods: the order of the steps, and what the sheet asks."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.algebra.symbolic import Expr, symbol, symbols_of
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.directions import SHIFTS
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.member_lines import MemberLines
from klausurwerk.mechanics.structure import KINK, Structure
from klausurwerk.methods.rigid_beam.equations import result_line
from klausurwerk.methods.rigid_beam.equilibrium import BodyBalances
from klausurwerk.methods.rigid_beam.figures import free_body_figure, system_figure
from klausurwerk.methods.rigid_beam.kinematics import Kinematics
from klausurwerk.methods.rigid_beam.model import PHI, HeldBody, Rod, body_nodes
from klausurwerk.methods.rigid_beam.plan import DisplacementPlan
from klausurwerk.methods.rigid_beam.rod_law import STRESS_UNIT, RodLaw, traced_way
from klausurwerk.methods.rigid_beam.statement import common_words, statement
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import sign_of
from klausurwerk.working.elimination import sum_of
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.problem import Answer, Problem
from klausurwerk.working.worksheet import sketch

# For what may be asked of a rod: the letter of its name, and its unit
_OF_A_ROD = {"sigma": ("sigma", STRESS_UNIT), "dl": ("Deltal", "mm"), "epsilon": ("epsilon", "")}


def _check_asks(structure: Structure, brief: Brief) -> None:
    bars = bars_of(structure)
    for ask in brief.asks:
        is_of_rod = ask.owner in bars and ask.quantity == "N"
        is_rotation = ask.owner not in bars and ask.quantity == "phi"
        if ask.quantity == KINK or not (ask.side is None or is_of_rod or is_rotation):
            raise MisfitError(f"{ask} is no bar force, reaction, displacement or rotation", "ask")
        if ask.side is None and is_rotation and not structure.beams_at(ask.owner):
            raise MisfitError(f"node {ask.owner} is not on the rigid body", "ask")
    for each in brief.member_asks:
        if each.owner not in bars or each.quantity not in _OF_A_ROD or each.point:
            raise MisfitError(f"{each} is not the stress, strain or elongation of a bar", "ask")


def _without_idle_alphas(structure: Structure) -> Structure:
    members = {
        name: replace(member, alpha=None) if structure.heating(name).is_zero else member
        for name, member in structure.members.items()
    }
    return replace(structure, members=members)


class _RigidBeamWork:
    def __init__(self, structure: Structure, brief: Brief) -> None:
        # With `alphas`, the sheet keeps both E and A as symbols.
        self.sheet = sheet = FrameSheet(
            "rods-and-rigid-beam", _without_idle_alphas(structure), brief, scaled=False, alphas=True
        )
        if sheet.exact.self_stresses(rigid=True):
            raise MisfitError("equilibrium leaves forces open that stretch no elastic bar", "supports")
        self.body = body = HeldBody(sheet.structure)
        sheet.confirm("the degree of indeterminacy", len(body.redundant), sheet.exact.degree)
        self.forces = [ask for ask in brief.asks if not is_movement(ask)]
        self.movements = [ask for ask in brief.asks if is_movement(ask)]
        for ask in self.movements:
            _ = sheet.exact[ask]  # raises an error if the structure can swing that way
        ways = {rod: traced_way(sheet, rod) for rod in body.rods}
        self.laws = {rod: RodLaw(sheet, body, rod) for rod in body.rods}
        self.equilibrium, self.plan = BodyBalances(sheet, body, ways), DisplacementPlan(sheet, body)
        self.kinematics = Kinematics(sheet, body, ways, clockwise=self.plan.motion.turn < 0)
        self.words = common_words(sheet, body)
        self._elongations: dict[Rod, Line] = {}

    def _slopes(self) -> list[tuple[list[int], tuple[Formula, ...]]]:
        """The numbers of inclined rods that are alike, with their length, cosine and sine."""
        sheet, found = self.sheet, dict[tuple[Formula, ...], list[int]]()
        for rod in (rod for rod in self.body.rods if rod.is_inclined):
            parts = (part if sheet.givens.sample(part) > 0 else -part for part in rod.way)
            found.setdefault(tuple(map(sheet.number, (sheet.structure.lengths[rod.name], *parts))), []).append(
                rod.number
            )
        return [(numbers, sizes) for sizes, numbers in found.items()]

    def show_equilibrium(self) -> None:
        sheet, body = self.sheet, self.body
        sheet.heading("equilibrium")
        sheet.say("cut_free", slopes=self._slopes(), bare=sheet.in_plain_numbers, **self.words)
        sheet.say("determinacy", forces=len(body.rods), equations=len(body.coordinates), **self.words)
        sheet.run_on()
        sheet.draw(free_body_figure(sheet, body))
        self.equilibrium.show([rod.force for rod in body.rods])

    def show_plan(self) -> None:
        """The plan is a section of its own, so that it can be a part that a person marks."""
        sheet, body, kinematics = self.sheet, self.body, self.kinematics
        sheet.heading("plan", answer="sketch")
        angle = Sym(kinematics.angle.name) if kinematics.angle in kinematics.coordinates else None
        turn, sways = self.plan.motion.turn, sheet.exact.sways
        sheet.say("motion", pivot=body.pivot, angle=angle, turn=turn, sways=sways, **self.words)
        own = zip(SHIFTS, body.shift(body.origin), strict=True)
        shifts = [(body.origin, way) for way, part in own if part.is_Symbol]
        shifts += [(ask.owner, ask.direction) for ask in self.movements if ask.quantity != "phi"]
        stretches = {rod: kinematics.written(rod) for rod in body.rods}
        sheet.draw(self.plan.figure(stretches, kinematics.angle.name, shifts))
        if sheet.brief.sketches:
            drawn = sketch(3, canvas=self.plan.blank(), criteria="displacement_plan")
            sheet.pose("draw_plan", drawn, assumed=bool(body.redundant), **self.words)

    def show_relations(self) -> None:
        sheet = self.sheet
        unfit = [
            (rod.number, self.kinematics.written(rod)) for rod in self.body.rods if sheet.posed.excess(rod.name) != 0
        ]
        sheet.say("read_off", unfit=unfit, **self.words)
        sheet.show(*self.kinematics.relations())

    def show_compatibility(self) -> None:
        """Finds the forces of an indeterminate structure."""
        sheet, kinematics = self.sheet, self.kinematics
        sheet.heading("law")
        sheet.said.add("rod law")
        sheet.say("rod_law", **self.words)
        sheet.show(*(law.stated() for law in self.laws.values()))
        for law in self.laws.values():
            law.offer_flexibility()
        self.show_plan()
        sheet.heading("compatibility")
        self.show_relations()
        sheet.show(*map(kinematics.compatibility, kinematics.dependent))
        for rod in kinematics.dependent:
            is_last = rod == kinematics.dependent[-1]
            condition = kinematics.in_forces(rod, self.laws)
            self.equilibrium.equations.use(condition, "compatibility" if is_last else "formula")

    def ask_forces(self) -> None:
        sheet, name_of = self.sheet, self.equilibrium.equations.symbol
        reactions = {ask: sheet.structure.reaction_parts(ask) for ask in self.forces if ask.is_reaction}
        self.equilibrium.show([own for parts in reactions.values() for own in parts])
        for ask, parts in reactions.items():
            if ask not in parts:
                sheet.show(result_line(sheet, name_of(ask).name, sum_of(parts, name_of), unit_of(ask)))
        self.equilibrium.record_detours()
        rods = [sheet.box(name_of(ask).name, ask, weight=3) for ask in self.forces if not ask.is_reaction]
        supports = [sheet.box(name_of(ask).name, ask, weight=3) for ask in reactions]
        title = sheet.wording("forces", reactions=bool(reactions), **self.words)
        labels, others = list(dict.fromkeys(each.label for each in rods)), sheet.asker.phrases(supports)
        sheet.pose("rod_forces", [*rods, *supports], title=title, rods=labels, others=others, **self.words)

    def _asked_of_rods(self, *quantities: str) -> dict[MemberAsk, Rod]:
        rods = {rod.name: rod for rod in self.body.rods}
        return {ask: rods[ask.owner] for ask in self.sheet.brief.member_asks if ask.quantity in quantities}

    def _boxes_of_rods(self, asked: dict[MemberAsk, Rod]) -> Iterator[Answer]:
        sheet = self.sheet
        for ask, rod in asked.items():
            letter, unit = _OF_A_ROD[ask.quantity]
            name = f"{letter}_{rod.number}"
            sheet.confirm(str(ask), sheet.values[name], MemberLines(sheet.exact, rod.name).result(ask))
            yield sheet.answer(name, 1, unit, of_member=ask)

    def ask_stresses(self) -> None:
        if asked := self._asked_of_rods("sigma"):
            self.sheet.heading("stresses", several=len(asked) > 1)
            self.sheet.show(*(self.laws[rod].stress() for rod in dict.fromkeys(asked.values())))
            self.sheet.pose("stresses", self._boxes_of_rods(asked))

    def _needed_coordinates(self) -> list[Expr]:
        """Those that are asked, or lead to a movement that is not simply a rod's elongation."""
        kinematics, used = self.kinematics, set[Expr]()
        for ask in self.movements:
            if not kinematics.along(ask) or symbol(kinematics.name(ask)) in kinematics.coordinates:
                used |= symbols_of(kinematics.in_coordinates(ask))
        return [each for each in kinematics.coordinates if each in used]

    def _needed_rods(self) -> list[Rod]:
        """Those whose elongations lead to the asked movements."""
        rods = [rod for each in self._needed_coordinates() for rod in self.kinematics.rods_for(each)]
        return [*rods, *filter(None, map(self.kinematics.along, self.movements))]

    def _show_elongations(self, rods: Collection[Rod]) -> None:
        """Prints those that are not printed yet."""
        sheet = self.sheet
        new = [rod for rod in self.body.rods if rod in rods and sheet.first(rod)]
        if new and sheet.first("rod law"):
            sheet.say("rod_law", **self.words)
        sheet.show(*(self._elongations[rod] for rod in new))

    def ask_elongations(self) -> None:
        if asked := self._asked_of_rods("dl", "epsilon"):
            self.sheet.heading("elongations", several=len(set(asked.values())) > 1)
            self._show_elongations(asked.values())
            strained = dict.fromkeys(self._asked_of_rods("epsilon").values())
            self.sheet.show(*(self.laws[rod].strain() for rod in strained))
            self.sheet.pose("elongations", self._boxes_of_rods(asked), **self.words)

    def _offer_elongations(self, rods: Iterable[Rod]) -> None:
        sheet = self.sheet
        notes = [sign_of(MemberAsk("", "dl")), sheet.posing("whole_elongation", **self.words)]
        for rod in (rod for rod in rods if sheet.values[rod.elongation.name] != 0):
            label, rope = Sym(rod.elongation.name), sheet.posed.members[rod.name].rope
            sheet.offer(label.name, "mm", sheet.posing("elongation", label=label, number=rod.number, rope=rope), notes)

    def ask_movements(self, coordinates: dict[Expr, Line]) -> None:
        sheet, boxes = self.sheet, list[Answer]()
        if not self.body.redundant:
            self.show_plan()
        sheet.heading("movements", quantities=[ask.quantity for ask in self.movements])
        if not self.body.redundant:
            self.show_relations()
        self._show_elongations(self._needed_rods())
        self._offer_elongations(self._needed_rods())
        sheet.show(*(coordinates[each] for each in self._needed_coordinates()))
        for ask in self.movements:
            if (name := self.kinematics.name(ask)) not in sheet.values:
                sheet.show(self.kinematics.movement(ask))
            boxes.append(sheet.box(name, ask, weight=3))
        wanted = sheet.asker.phrases(box for box in boxes if box.name != PHI.name)
        if any(box.name == PHI.name for box in boxes):
            wanted.append(sheet.posing("rotation", label=Sym(PHI.name), **self.words))
        sheet.pose("movements", boxes, wanted=wanted)
        self.kinematics.record_detours()

    def problem(self) -> Problem:
        sheet, body, kinematics = self.sheet, self.body, self.kinematics
        self.show_equilibrium()
        if body.redundant:
            self.show_compatibility()
        for rod in body.rods:
            sheet.confirm(str(rod.force), sheet.values[self.laws[rod].force.name], sheet.exact[rod.force])
        self.ask_forces()
        self.ask_stresses()
        # All are defined, since the equations above name them, but only those are printed that lead to a box.
        self._elongations = {rod: law.elongation() for rod, law in self.laws.items()}
        coordinates = {each: kinematics.coordinate(each) for each in kinematics.coordinates}
        self.ask_elongations()
        if self.movements:
            self.ask_movements(coordinates)
        return finish(sheet, system_figure(sheet, body), statement(sheet, body), **self.words)


def rigid_beam_problem(structure: Structure, brief: Brief) -> Problem:
    """Poses and works one rigid body, or one joint, that elastic bars or ropes tie to fixed pins.

    It gives a box to each of the brief's bar forces, reactions, displacements and rotations, and to `sigma`, `epsilon`
    and `dl` of a bar. Raises `MisfitError` for another structure or ask.
    """
    body_nodes(structure)
    _check_asks(structure, brief)
    return _RigidBeamWork(structure, brief).problem()
