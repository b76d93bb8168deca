"""What the adjoint beams of all actions share: their supports, and the way back to the real quantities."""

from collections.abc import Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.formula import Formula, Frac, StandsFor, Sym, negate
from klausurwerk.algebra.parser import notation
from klausurwerk.mechanics.directions import Direction
from klausurwerk.mechanics.structure import KINK, Ask, Structure
from klausurwerk.mechanics.supports import Support
from klausurwerk.working.frame.sheet import is_movement
from klausurwerk.working.runs import Run
from klausurwerk.working.statics.state import State


def _counterpart(adjoint: Structure, real: Structure, ask: Ask) -> tuple[Ask, int]:
    """The quantity of the adjoint beam that stands for one of the real one, and its sign."""
    if ask.quantity in (KINK, "Rx"):
        return Ask(ask.owner, "Rz"), 1
    end = (ask.owner, ask.side) if ask.side is not None else (real.rigid_at(ask.owner) or real.beams_at(ask.owner))[0]
    return Ask(end[0], "M" if ask.quantity in ("ux", "uz") else "Q", end[1]), -1 if ask.quantity == "phi" else 1


def translate(state: State, names: dict[Ask, str], units: dict[Ask, str], more: Sequence[Ask] = ()) -> None:
    """Finds the counterparts and `more` forces of the adjoint beam, and from the counterparts the named quantities."""
    sheet = state.sheet
    pairs = {ask: _counterpart(state.system, sheet.structure, ask) for ask in names}
    shown = [*more, *(ask for ask, _ in pairs.values())]
    if sheet.first("adjoint_forces"):
        sheet.heading("adjoint_forces")
        sheet.say("adjoint_signs")
    sheet.show(*state.force_lines(shown), *state.section_lines(shown))
    if names:
        sheet.say("meaning")
    for ask, (other, sign) in pairs.items():
        if sheet.first(names[ask]):
            moves, source = is_movement(ask), state.symbol(other)
            sheet.define(names[ask], sign * source / (sheet.reference if moves else 1))
            sheet.steps.trace(names[ask], sign * state.traced(other) / (sheet.posed_reference if moves else 1))
            step: Formula = Frac(Sym(source.name), Sym(sheet.reference_name)) if moves else Sym(source.name)
            step = step if sign > 0 else negate(step)
            filled = sheet.with_numbers(step) if moves else []
            jump = Frac(notation("Qstar_li - Qstar_re"), Sym(sheet.reference_name))
            kink = [StandsFor(each, step) for each in (notation("phi_re - phi_li"), jump) if ask.quantity == KINK]
            sheet.show(sheet.line(names[ask], *kink, step, *filled, unit=units[ask]))


def with_supports(
    structure: Structure, beam: Run, held: dict[str, tuple[Direction, ...]], hinges: set[str]
) -> Structure:
    """The unloaded beam with other supports and hinges. The first support also holds it lengthwise."""
    members = {
        name: replace(
            structure.members[name], EI=sympy.S.One, EA=None, hinges=(False, structure.members[name].end in hinges)
        )
        for name in beam.members
    }
    held = {node: ways for node, ways in held.items() if ways}
    first = min(held, key=lambda node: "phi" not in held[node])
    supports = {node: Support(("x", *ways) if node == first else ways) for node, ways in held.items()}
    return replace(structure, members=members, supports=supports, loads=(), reactions_up=False)
