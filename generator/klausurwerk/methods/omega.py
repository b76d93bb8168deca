"""The deflection line of a straight beam from the displacements at the ends of its fields and the ω numbers."""

import sympy

from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.files.brief import Brief
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.core.problem import Problem
from klausurwerk.methods.core.worksheet import sketch
from klausurwerk.methods.deformation import is_determinate, real_state
from klausurwerk.methods.force_method import Style, analyse
from klausurwerk.methods.frame import analysis
from klausurwerk.methods.frame.chains import level_beam
from klausurwerk.methods.frame.curves import level_diagrams
from klausurwerk.methods.frame.fit import MisfitError
from klausurwerk.methods.frame.naming import movement_name
from klausurwerk.methods.frame.ordinates import XI, Bend, Ordinates, bends, omega_definitions, table_unit
from klausurwerk.methods.frame.posing import finish
from klausurwerk.methods.frame.sheet import FrameSheet, is_movement

_X = symbol("x")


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

    chains = sorted(analysis.even_chains(structure, same_curvature), key=lambda chain: beam.nodes.index(chain.nodes[0]))
    ends: dict[str, Expr] = {}
    for node in dict.fromkeys(node for chain in chains for node in (chain.nodes[0], chain.nodes[-1])):
        ask, held = Ask(node, "uz"), node in structure.supports and "z" in structure.supports[node].fixed
        ends[node] = structure.settlement(node, "z")
        if not held or ask in brief.asks:
            boxes = analysis.movement(real, ask)
            ends[node] = symbol(boxes[0].name)
            sheet.pose("end", boxes * (ask in brief.asks))
    sheet.heading("ordinates")
    explanation, lines, boxes, used = len(sheet.blocks), list[Ordinates](), [], list[Bend]()
    found = [list(bends(real, chain, sheet.reference, unit="mm" if sheet.bare else None)) for chain in chains]
    for chain, pairs in zip(chains, found, strict=True):
        used += [bend for bend, _ in pairs]
        lines.append(
            Ordinates(sheet, "w", chain, (ends[chain.nodes[0]], ends[chain.nodes[-1]]), [bend for bend, _ in pairs])
        )
    size = table_unit(sheet, lines, sympy.Rational(1, 1000))
    sheet.say(
        "omega_method", omegas=omega_definitions(sheet, used), unit=None if sheet.numeric else sheet.symbolic(size)
    )
    sheet.blocks.insert(explanation, sheet.blocks.pop())
    for line, pairs in zip(lines, found, strict=True):
        sheet.say("field", place=line.chain.label, straight=not pairs)
        sheet.show(*(shown for _, shown in pairs))
        line.show_table(size)
        for index, node in enumerate(line.chain.nodes[1:-1], 1):
            if (ask := Ask(node, "uz")) in brief.asks:
                rule, filled = line.at(index, index)
                sheet.define(name := movement_name(structure, ask), rule)
                sheet.show(sheet.line(name, filled, unit="mm"))
                boxes.append(sheet.box(name, ask, 2))
            sheet.confirm(f"w at {node}", sheet.resolve(line.at(index, index)[0]), sheet.exact[Ask(node, "uz")])
        for side in (0, 1):
            slope = sheet.resolve(sympy.diff(line.polynomial(0), XI).xreplace({XI: side}) / line.chain.length)
            sheet.confirm(f"the slope of {line.chain.label}", -slope, sheet.exact[line.chain.end(side, "phi")])
    sheet.pose("ordinates", boxes)
    pieces = [
        sheet.resolve(
            line.polynomial(0).xreplace(
                {XI: (_X - beam.places[beam.nodes.index(line.chain.nodes[0])]) / line.chain.length}
            )
        )
        for line in lines
        for _ in line.chain.members
    ]
    if scenes := level_diagrams(sheet, beam, {"w": pieces}, _X):
        sheet.heading("line", answer="line")
        sheet.draw(*scenes)
        sheet.pose("line", sketch(3, "line") * brief.sketches)
    for ask in brief.asks:
        if is_movement(ask) and ask.quantity != "uz":
            sheet.pose("forces", analysis.movement(real, ask))
    if not real.is_reduced:
        real.record_detours()
    return finish(
        sheet,
        more=sheet.posing("omegas", places=[chain.label for chain in chains], omegas=omega_definitions(sheet, used)),
    )
