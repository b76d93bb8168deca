"""Forces that stress only members which do not stretch, as in a beam between two pins.

No deformation decides them, so they are taken as the limit for equal and growing stiffness, as the solver does.
"""

import sympy

from klausurwerk.algebra.formula import ZERO, Sym, add
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import equations
from klausurwerk.working.frame.naming import StateMark, force_name
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.by_bodies import Statics
from klausurwerk.working.statics.load_case import LoadCase
from klausurwerk.working.statics.state import State


def is_shared(sheet: FrameSheet, statics: Statics) -> bool:
    """Whether the rigid redundants carry anything."""
    if all(sheet.exact[ask] == 0 for ask in statics.rigid_redundants):
        return False
    if bent := sorted(ask for ask in sheet.exact.stressed(rigid=True) if ask.quantity == "M"):
        raise MisfitError(f"{bent[0]} depends on how rigid members share a load; give them an EI", "members")
    return True


def show_idle(sheet: FrameSheet, statics: Statics) -> None:
    for ask in statics.rigid_redundants:
        sheet.say("idle", force=Sym(force_name(sheet.structure, ask, StateMark())), shared=is_shared(sheet, statics))


def _mean(state: State, name: str) -> Expr:
    """The mean of the normal force along a member."""
    return sum(state.value(Ask(name, "N", side)) for side in (0, 1)) / 2 + state.bow(name)


def shared_forces(base: State) -> dict[str, State]:
    """Finds what the rigid redundants add to a state in which they carry nothing: each with its unit state."""
    sheet, statics, structure = base.sheet, base.statics, base.sheet.structure
    if not is_shared(sheet, statics):
        return {}
    sheet.first("shared")
    units = {
        f"Z_{number}": State(sheet, statics, structure.under(), StateMark("", f"Z{number}"), {force: sympy.S.One})
        for number, force in enumerate(statics.rigid_redundants, 1)
    }
    sheet.say(
        "sharing",
        forces=[
            (Sym(name), Sym(force_name(structure, ask, StateMark())))
            for name, ask in zip(units, statics.rigid_redundants, strict=True)
        ],
    )
    rows, names = [], list(units)
    for unit in units.values():
        stressed = [(name, _mean(unit, name)) for name in structure.members if _mean(unit, name) != 0]
        products = [
            [(_mean(state, name), force, structure.lengths[name]) for name, force in stressed]
            for state in (*units.values(), base)
        ]
        sums = [add(sheet.product(*factors) for factors in terms) for terms in products]
        written = add([*(sheet.product(total, Sym(name)) for total, name in zip(sums, names, strict=False)), sums[-1]])
        sheet.show(Line((equation(written, ZERO),)))
        rows.append([sympy.Add(*(sympy.Mul(*factors) for factors in terms)) for terms in products])
    sheet.show(
        *equations.solve(sheet, [row[:-1] for row in rows], [row[-1] for row in rows], names, [None] * len(names))
    )
    return units


def with_shared(state: State) -> State:
    """The same state, with the forces of its rigid redundants."""
    found = dict(zip(state.statics.rigid_redundants, map(symbol, shared_forces(state)), strict=False))
    if not found:
        return state
    twin = LoadCase(state.statics, state.twin.system, state.twin.preset | found, resolve=sympy.S)
    return State(state.sheet, state.statics, state.system, state.mark, state.preset | found, traced=twin)
