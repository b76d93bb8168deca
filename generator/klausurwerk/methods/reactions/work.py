"""Works a determinate structure for its reactions, its bar and rope forces, and the forces in its hinges."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.document.tree import Heading, Text
from klausurwerk.mechanics.member_asks import END_FORCES, MemberAsk
from klausurwerk.mechanics.member_lines import MemberLines
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.reactions.determinacy import Stiffening, show_determinacy
from klausurwerk.methods.reactions.equations import BodiesState, end_of
from klausurwerk.methods.reactions.order import BodiesStatics
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import TURNED, between, member_phrase, notes_name_the_fibre, sign_of, title_of
from klausurwerk.working.components import has_odd_angles
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.counting import show_slopes
from klausurwerk.working.frame.figures import dimensioned, system_drawing, with_room
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, unit_of
from klausurwerk.working.problem import Answer, Problem
from klausurwerk.working.statics.bodies import HINGE_FORCES, LINK_FORCES
from klausurwerk.working.statics.exploded import blank_bodies, free_bodies
from klausurwerk.working.statics.resultants import Resultants
from klausurwerk.working.worksheet import sketch

_BOX_WEIGHT, _SKETCH_WEIGHT = 2, 3


def _is_passed_on(structure: Structure, ask: Ask) -> bool:
    """Whether it is a section force that a release of N or Q passes on."""
    if ask.side is None or ask.quantity not in ("N", "Q", "M"):
        return False
    freed = structure.members[ask.owner].freed(ask.side)
    return bool({"N", "Q"} & set(freed)) and ask.quantity not in freed


def _check_asks(structure: Structure, brief: Brief) -> None:
    for ask in brief.asks:
        is_bar_force = ask.quantity == "N" and ask.side is not None and structure.members[ask.owner].bar
        if not (ask.is_reaction or is_bar_force or _is_passed_on(structure, ask)):
            raise MisfitError(f"{ask} is no reaction, bar force or hinge force", "ask")
    for other in brief.member_asks:
        if other.quantity not in END_FORCES:
            raise MisfitError(f"{other} is no reaction, bar force or hinge force", "ask")


def _as_rigid(structure: Structure) -> Structure:
    """The structure without its stiffnesses, on which no force of a determinate one depends."""
    members = {name: replace(each, EI=None, EA=None, area=None) for name, each in structure.members.items()}
    return replace(structure, members=members)


class _Work:
    def __init__(self, structure: Structure, brief: Brief) -> None:
        _check_asks(structure, brief)
        self.sheet = sheet = FrameSheet("support-reactions", _as_rigid(structure), brief, scaled=False)
        _check_asks(sheet.posed, brief)  # a bar with a load on it is a beam by now
        if sheet.exact.degree:
            raise MisfitError("the structure is statically indeterminate", "supports")
        sheet.rounds = has_odd_angles(sheet.structure)
        self.statics, self.ends = BodiesStatics(sheet.structure), brief.member_asks
        asked_ends = (end_of(sheet.structure, ask) for ask in self.ends)
        apart = {sheet.structure.members[piece].nodes[side] for piece, side in asked_ends}
        self.loads = Resultants(sheet, self.statics, apart)
        self.state = BodiesState(sheet, self.statics, self.loads)
        self._passed_on = [ask for ask in brief.asks if _is_passed_on(sheet.posed, ask)]
        self._reactions = [ask for ask in brief.asks if ask not in self._passed_on]  # with the bar forces
        self.wanted = [*brief.asks, *(force for ask in self.ends for force in self.state.end_needs(ask))]

    def free_bodies(self) -> None:
        sheet, statics, posed = self.sheet, self.statics, self.sheet.posed
        anchors = {ask.owner for ask in self.state.needs(self.wanted) if ask.is_reaction}
        has_beams, bars = bool(self.state.ends("M")), [posed.members[name] for name in bars_of(posed)]
        words: dict[str, Any] = {
            "several": any(force.quantity in LINK_FORCES for force in statics.forces),
            "ropes": has_beams and any(bar.rope for bar in bars),
            "bars": has_beams and any(not bar.rope for bar in bars),
        }
        sheet.heading("free_bodies", answer="sketch", **words)
        sheet.say("drawn", **words)
        sheet.draw(free_bodies(posed, statics, self.state.name, anchors))
        if sheet.brief.sketches:
            criteria = "free_bodies" if words["several"] else "free_body"
            sheet.pose(
                "free_bodies", sketch(_SKETCH_WEIGHT, canvas=blank_bodies(posed, statics), criteria=criteria), **words
            )

    def equations(self) -> None:
        sheet, state, structure = self.sheet, self.state, self.sheet.structure
        boxes = {state.name(ask): unit_of(ask) for ask in sheet.brief.asks} | dict.fromkeys(
            map(state.end_name, self.ends), "kN"
        )
        steps, first_link = state.steps_to(self.wanted), self._first_link_step()
        sheet.blocks.append(Heading(self._reactions_title() if self._reactions else self._links_title()))
        if structure.imposed_loads:
            sheet.say("unstressed", heated=bool(structure.heatings), moved=bool(structure.settlements))
        sheet.say("units", bare=sheet.in_plain_numbers)
        needed = [ask.owner for ask in state.needs(self.wanted) if ask.quantity in ("N", "GN", "GQ")]
        show_slopes(sheet, needed)
        named = [*self.loads.components, *self.loads.of_line_loads]
        sheet.say("named_loads", components=bool(self.loads.components), resultants=len(self.loads.of_line_loads))
        sheet.run_on()
        sheet.show(*(each.line for each in named))
        sheet.has_components = True
        kinds = {balance.whole for step in steps for balance in step.balances}
        sheet.say(
            "balances",
            several=kinds == {True, False} and any(force.quantity in LINK_FORCES for force in self.statics.forces),
        )
        if not named:
            sheet.run_on()
        state.show_steps(steps[:first_link], boxes)
        rest = [ask for ask in sheet.brief.asks if state.name(ask) not in state.shown and ask.is_reaction]
        sheet.show(*(state.part_line(ask, boxes) for ask in rest))
        if self._reactions and (self._passed_on or self.ends) and not self.are_mixed():
            sheet.blocks.append(Heading(self._links_title()))
        state.show_steps(steps[first_link:], boxes)
        sheet.show(*(state.end_line(ask, boxes) for ask in self.ends if not state.hinge_force(ask)))

    def _first_link_step(self) -> int:
        """The number of steps that lead to the reactions and bar forces."""
        last = self.state.steps_to(self._reactions)[-1:]
        return self.state.steps_to(self.wanted).index(last[0]) + 1 if last else 0

    def are_mixed(self) -> bool:
        """Whether an asked hinge force is found before the last reaction."""
        links = {self.state.plain(ask) for ask in self._passed_on} | set(map(self.state.hinge_force, self.ends))
        steps = self.state.steps_to(self.wanted)[: self._first_link_step()]
        return any(force in links for step in steps for force in step.forces)

    def _reactions_title(self) -> Text:
        members = self.sheet.posed.members
        ropes = [members[ask.owner].rope for ask in self._reactions if not ask.is_reaction]
        return self.sheet.wording("reactions", reactions=len(ropes) < len(self._reactions), bars=ropes)

    def _links_title(self) -> Text:
        return self.sheet.wording("links", hinges=not self._passed_on and all(map(self._is_at_hinge, self.ends)))

    def _is_at_hinge(self, end: MemberAsk) -> bool:
        posed, (piece, side) = self.sheet.posed, end_of(self.sheet.posed, end)
        node = posed.members[piece].nodes[side]
        return posed.members[piece].hinged(side) or len(posed.rigid_at(node)) < min(2, len(posed.beams_at(node)))

    def _in_order_found(self, boxes: Sequence[Answer]) -> list[Answer]:
        found = [self.state.name(force) for step in self.statics.steps for force in step.forces]
        return sorted(boxes, key=lambda box: found.index(box.name) if box.name in found else len(found))

    def _end_box(self, ask: MemberAsk) -> Answer:
        sheet, name = self.sheet, self.state.end_name(ask)
        sheet.confirm(str(ask), sheet.values[name], MemberLines(sheet.exact, ask.owner).result(ask))
        return sheet.answer(name, _BOX_WEIGHT, "kN", of_member=ask)

    def pose_reactions(self) -> None:
        sheet, members = self.sheet, self.sheet.posed.members
        asks = self._reactions
        labels = {ask: Sym(self.state.name(ask)) for ask in asks}
        bars = sorted(
            (ask for ask in asks if not ask.is_reaction), key=lambda ask: int(title_of(sheet.posed, ask.owner))
        )
        sheet.pose(
            "reactions",
            self._in_order_found([sheet.box(labels[ask].name, ask, _BOX_WEIGHT) for ask in asks]),
            title=self._reactions_title(),
            reactions=[labels[ask] for ask in asks if ask.is_reaction],
            ropes=list(dict.fromkeys(labels[ask] for ask in bars if members[ask.owner].rope)),
            bars=list(dict.fromkeys(labels[ask] for ask in bars if not members[ask.owner].rope)),
            turned=[(labels[ask], ask.owner, ask.quantity) for ask in asks if ask.quantity in TURNED],
        )

    def pose_links(self) -> bool:
        """Asks for the forces in hinges and other releases. Returns whether there are any."""
        sheet, posed = self.sheet, self.sheet.posed
        groups: dict[tuple[str, str, str], list[Formula]] = {}  # the labels by kind, node and member
        boxes = []
        for ask in self._passed_on:
            member, side = posed.members[ask.owner], ask.side or 0
            boxes.append(sheet.box(self.state.name(ask), ask, _BOX_WEIGHT))
            key = "".join(member.freed(side)), member.nodes[side], between(posed, ask.owner)
            groups.setdefault(key, []).append(Sym(boxes[-1].name))
        for end in self.ends:
            piece, side = end_of(posed, end)
            member, node = posed.members[piece], posed.members[piece].nodes[side]
            boxes.append(self._end_box(end))
            kind = "rope" if member.rope else "bar" if member.bar else "hinge" if self._is_at_hinge(end) else "end"
            groups.setdefault((kind, node, title_of(posed, piece)), []).append(Sym(boxes[-1].name))
        sheet.pose(
            "links",
            self._in_order_found(boxes),
            signs=[Ask("", "Fx")] if self.ends else [],
            title=self._links_title(),
            groups=[(*key, labels) for key, labels in sorted(groups.items(), key=lambda each: each[0][1])],
        )
        return bool(boxes)

    def offer_checkpoints(self) -> None:
        """Offers the forces on the way that have no box."""
        sheet, state = self.sheet, self.state
        forces = [force for force in state.needs(self.wanted) if force in self.statics.forces]
        state.offer(force for force in forces if force.quantity not in LINK_FORCES)
        for force in (each for each in forces if each.quantity in HINGE_FORCES and state.value(each) != 0):
            end = MemberAsk(force.owner, f"F{force.quantity[1]}", Fraction(force.side or 0))
            words = member_phrase(sheet.posed, end, [Sym(state.name(force))])
            sheet.offer(state.name(force), "kN", words, [sign_of(end)])


def reactions_problem(structure: Structure, brief: Brief, stiffening: Stiffening | None = None) -> Problem:
    """With a `stiffening`, the first part asks for the degree of indeterminacy after that change."""
    work = _Work(structure, brief)
    sheet = work.sheet
    show_determinacy(sheet, stiffening)
    work.free_bodies()
    work.equations()
    work.pose_reactions()
    has_links = work.pose_links()
    work.offer_checkpoints()
    work.state.record_detours()
    has_fibre = any(ask.quantity == "M" for ask in brief.asks) or notes_name_the_fibre(structure)
    figure = with_room(lambda size: dimensioned(system_drawing(sheet, size, fibre=has_fibre)))
    return finish(
        sheet,
        figure,
        statics=True,
        own_order=work.are_mixed(),
        links=has_links,
        reactions=any(ask.is_reaction for ask in brief.asks),
        bars=any(ask.quantity == "N" and structure.members[ask.owner].bar for ask in brief.asks),
    )
