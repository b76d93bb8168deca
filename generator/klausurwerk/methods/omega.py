"""The deflection line of a straight beam from the displacements at the ends of its fields and the ω numbers."""

from dataclasses import replace
from itertools import compress

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.deformation import is_determinate, real_state
from klausurwerk.methods.force_method import Style, analyse
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame import analysis
from klausurwerk.working.frame.curves import level_diagrams
from klausurwerk.working.frame.naming import movement_name
from klausurwerk.working.frame.ordinate_tables import ordinate_tables
from klausurwerk.working.frame.ordinates import XI, Bend, Ordinates, bends, misread_sag, omega_definitions, table_unit
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.problem import Problem
from klausurwerk.working.steps import work_of
from klausurwerk.working.worksheet import sketch

_X = symbol("x")


def _ordinate_line(line: Ordinates, name: str, node: int) -> Line:
    """The deflection at an inner node of the run. Where the run's numbers are in mm, so is the sum."""
    sheet = line.sheet
    if sheet.in_plain_numbers and sheet.numeric:
        return replace(sheet.result(name, *line.steps(node, node, "mm"), unit="mm"), lead=line.lead(node))
    return sheet.line(name, *line.steps(node, node), unit="mm", lead=line.lead(node))


def omega_problem(structure: Structure, brief: Brief) -> Problem:
    sheet = FrameSheet("omega-deflection", structure, brief)
    structure = sheet.structure
    beam = level_beam(structure, structure.members)
    if sheet.stiffness != "EI" or not structure.loads:
        raise MisfitError("nothing bends", "members")
    real = real_state(sheet) if is_determinate(sheet) else analyse(sheet, Style(), "M")

    def same_curvature(node: str) -> bool:
        before, after = (
            (structure.heating(n).difference, structure.members[n].alpha, structure.members[n].depth)
            for n, _ in structure.rigid_at(node)
        )
        return before == after or before[0] == after[0] == 0

    runs = sorted(analysis.even_runs(structure, same_curvature), key=lambda run: beam.nodes.index(run.nodes[0]))
    ends: dict[str, Expr] = {}
    for node in dict.fromkeys(node for run in runs for node in (run.nodes[0], run.nodes[-1])):
        ask, held = Ask(node, "uz"), node in structure.supports and "z" in structure.supports[node].fixed
        ends[node] = structure.settlement(node, "z")
        if not held or ask in brief.asks:
            boxes = analysis.movement(real, ask)
            ends[node] = symbol(boxes[0].name)
            sheet.pose("end", boxes if ask in brief.asks else ())
    sheet.heading("ordinates")
    explanation, lines, boxes, used = len(sheet.blocks), list[Ordinates](), [], list[Bend]()
    found = [list(bends(real, run, sheet.reference, unit="mm" if sheet.in_plain_numbers else None)) for run in runs]
    for run, pairs in zip(runs, found, strict=True):
        used += [bend for bend, _ in pairs]
        lines.append(Ordinates(sheet, "w", run, (ends[run.nodes[0]], ends[run.nodes[-1]]), [bend for bend, _ in pairs]))
    size = table_unit(sheet, lines, sympy.Rational(1, 1000))
    sheet.say(
        "omega_method", omegas=omega_definitions(sheet, used), unit=None if sheet.numeric else sheet.symbolic(size)
    )
    sheet.blocks.insert(explanation, sheet.blocks.pop())
    for line, pairs in zip(lines, found, strict=True):
        sheet.say("field", place=line.run.label, straight=not pairs)
        sheet.show(*(shown for _, shown in pairs))
    for line in lines:
        for index, node in enumerate(line.run.nodes[1:-1], 1):
            if (ask := Ask(node, "uz")) in brief.asks:
                rule = line.rule(index, index)
                sheet.define(name := movement_name(structure, ask), rule)
                misread = (
                    (sheet.traced.settlement(end, "z") - structure.settlement(end, "z")) * share
                    for end, share in (
                        (line.run.nodes[0], 1 - line.share(index)),
                        (line.run.nodes[-1], line.share(index)),
                    )
                    if not ends[end].is_Symbol
                )
                sheet.steps.trace(name, rule + sum(misread) + misread_sag(real, line.run, index), work=work_of(rule))
                sheet.show(_ordinate_line(line, name, index))
                boxes.append(sheet.box(name, ask, weight=2))
            sheet.confirm(f"w at {node}", sheet.resolve(line.rule(index, index)), sheet.exact[Ask(node, "uz")])
        for side in (0, 1):
            slope = sheet.resolve(sympy.diff(line.polynomial(0), XI).xreplace({XI: side}) / line.run.length)
            sheet.confirm(f"the slope of {line.run.label}", -slope, sheet.exact[line.run.end(side, "phi")])
    sheet.pose("ordinates", boxes)
    pieces = [
        sheet.resolve(
            line.polynomial(0).xreplace({XI: (_X - beam.places[beam.nodes.index(line.run.nodes[0])]) / line.run.length})
        )
        for line in lines
        for _ in line.run.members
    ]
    worked = (movement_name(structure, Ask(node, "uz")) in sheet.values for node in beam.nodes)
    scenes = level_diagrams(sheet, beam, {"w": pieces}, _X, known=list(compress(beam.places, worked)) or None)
    if scenes:
        sheet.heading("line", answer="line")
    if tables := ordinate_tables(lines, size):
        sheet.say("tabled", unit=None if sheet.numeric else sheet.symbolic(size))
        sheet.blocks += tables
    if scenes:
        sheet.draw(*scenes)
        canvas = blank_beam(sheet.posed, beam.nodes, ["w"])
        sheet.pose(
            "line", sketch(weight=3, name="line", canvas=canvas, criteria="deflection") if brief.sketches else ()
        )
    for ask in brief.asks:
        if is_movement(ask) and ask.quantity != "uz":
            sheet.pose("forces", analysis.movement(real, ask))
    if not real.is_reduced:
        real.record_detours()
    return finish(
        sheet,
        more=sheet.posing("omegas", places=[run.label for run in runs], omegas=omega_definitions(sheet, used)),
    )
