"""Influence lines by the kinematic method.

The line of a force is the deflection of the load path when the movement on which that force works is made −1. That
case is solved by the force method, with all forces in multiples of the reference stiffness.
"""

from functools import partial
from itertools import combinations_with_replacement
from typing import Any

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.document.tree import with_lines
from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.force_method import ForceMethod, Style
from klausurwerk.methods.influence_line import InfluenceLine
from klausurwerk.methods.influence_notation import with_quotients
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.asking import sign_of
from klausurwerk.working.beam_line import BeamLine, level_beam
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.counting import show_counting
from klausurwerk.working.frame.posing import finish, is_level
from klausurwerk.working.frame.sharing import show_idle
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.notation import roman
from klausurwerk.working.problem import Problem
from klausurwerk.working.runs import runs_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.terms import elastic_work
from klausurwerk.working.worksheet import sketch

_MOST_LINES = 6


def _path(structure: Structure) -> BeamLine:
    """The level beam that carries the loads, or without loads the highest."""
    level = [name for name, member in structure.members.items() if not member.bar and is_level(structure, name)]
    starts = {name: member.start for name, member in structure.members.items()}
    loaded = [*(load.node for load in structure.node_loads), *(starts[load.member] for load in structure.line_loads)]
    heights = [structure.points[node].imag for node in loaded[:1] or (starts[name] for name in level)]
    on_path = (name for name in level if abs(structure.points[starts[name]].imag - min(heights)) < 1e-9)
    path = level_beam(structure, on_path)
    all_vertical = all(load.direction in ("z", "n") for load in structure.force_loads)
    if structure.imposed_loads or not all_vertical or not path.carries_all_forces:
        raise MisfitError("an influence line is for vertical loads on one level beam, and there is another", "loads")
    return path


def influence_problem(structure: Structure, brief: Brief) -> Problem:
    if any(map(is_movement, brief.asks)) or len(brief.asks) > _MOST_LINES:
        raise MisfitError(f"ask for at most {_MOST_LINES} reactions or section forces, and no movement", "ask")
    sheet = FrameSheet("influence-line", structure, brief)
    path, method = _path(sheet.structure), ForceMethod(sheet, Style(determinate=True), ())
    shared = {ask[:2] for ask in sheet.exact.stressed(rigid=True)}
    if (method.names and sheet.stiffness != "EI") or any(ask[:2] in shared for ask in brief.asks):
        raise MisfitError("a line would depend on how rigid members share a load; give them an EA or EI", "members")
    if method.names:
        method.choose()
        sheet.primary_notes = (*(each.text for each in method.definitions()), *map(sign_of, method.redundants))
        method.unit_states()
        method.explain_deltas([term for state in method.units for term in elastic_work(state, state)])
        sheet.show(*method.flexibilities())
        method.pose_deltas(method.delta_boxes(combinations_with_replacement(method.numbers, 2)))
    else:
        show_counting(sheet)
        show_idle(sheet, method.statics)
    virtuals: dict[str, State] = {}
    omegas: dict[Formula, Formula] = {}
    for number, ask in enumerate(brief.asks):
        line = InfluenceLine(method, path, ask, roman(number) if len(brief.asks) > 1 else "", virtuals)
        if not sheet.first(("line", line.name)):
            continue
        final = line.solve()
        wanted = line.wanted(sheet.asker)
        facts: dict[str, Any] = {"wanted": wanted, "name": Sym(line.name), "quantity": ask.quantity} | sheet.scale
        sheet.pose(
            "impose",
            line.boxes,
            title=sheet.wording("influence", name=Sym(line.name)),
            definitions=line.definitions,
            **facts,
        )
        for note in sheet.primary_notes:
            sheet.rest_on(note, [box.name for box in line.boxes])
        lines = line.ordinates(final)
        line.evaluate(lines, () if line.boxes else wanted)
        drawn = line.plot(lines)
        canvas = blank_beam(sheet.posed, path.nodes, ["eta"], arms=False)
        omegas |= dict(line.omegas)
        sheet.pose(
            "plot",
            sketch(weight=3, name=f"sketch{line.suffix}", canvas=canvas, criteria="influence")
            if drawn and brief.sketches
            else (),
            name=Sym(line.name),
        )
    sheet.blocks[:] = [
        with_lines(each, partial(with_quotients, stiffness=sheet.reference_name)) for each in sheet.blocks
    ]
    runs = (run for run in runs_of(sheet.structure) if run.members[0] in path.members)
    fields = [run.label for run in sorted(runs, key=lambda run: path.nodes.index(run.nodes[0]))]
    more = sheet.posing("path", start=path.nodes[0], end=path.nodes[-1], omegas=list(omegas.items()), fields=fields)
    return finish(sheet, more=more)
