"""The diagrams of a general structure: section forces, and the deformed shape."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import sympy

from klausurwerk.algebra.givens import unit_size
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.symbolic import Expr, derivative, fraction, integral, is_unwieldy, tidy
from klausurwerk.course import shown_unit
from klausurwerk.drawing import symbols
from klausurwerk.drawing.canvas import AROUND, Canvas, unit
from klausurwerk.drawing.diagrams import Curve, deflected_shape, diagram, labelled_only_at, scale_for, shade, titled
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.members import clearance
from klausurwerk.drawing.scene import DASHED, MEDIUM, THIN, Pen, Scene
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.beam_line import BeamLine
from klausurwerk.working.blanks import level_nodes
from klausurwerk.working.frame.figures import placed, with_room
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import size_label
from klausurwerk.working.plots import Plot, PlotPiece, support_kinds
from klausurwerk.working.polynomials import coefficients
from klausurwerk.working.runs import moment_along, runs_of

Forces = Callable[[Ask], Expr]
_S = sympy.Dummy("s")
_SHARES = np.linspace(0, 1, 17)
_LEVEL_LENGTH = 96  # mm, of a straight beam in its diagrams
_BY_NODE = 5.0  # mm from a node within which a curve is in the way of its name


def _along(system: Structure, forces: Forces, quantity: str, member: str, distance: Expr) -> Expr:
    if quantity == "N":
        force = forces(Ask(member, "N", 0)) - integral(system.load_along(member, _S / system.lengths[member])[0], _S)
    else:
        force = moment_along(system, member, (forces(Ask(member, "M", 0)), forces(Ask(member, "M", 1))), _S)
        force = derivative(force, _S) if quantity == "Q" else force
    return tidy(sympy.S(force).xreplace({_S: distance}))


def joined(pieces: Sequence[PlotPiece]) -> list[PlotPiece]:
    """Pieces in a row, of which those with one polynomial become one."""
    groups = (list(group) for _, group in groupby(pieces, key=lambda piece: piece.polynomial))
    return [
        group[0]._replace(span=(group[0].span[0], group[-1].span[1]), line=(group[0].line[0], group[-1].line[1]))
        for group in groups
    ]


def plot_of(
    sheet: FrameSheet, name: str, unit: str, pieces: list[PlotPiece], *, in_numbers: bool = False
) -> Plot | None:
    """The plot of the pieces: in the given symbols if they fix the shape, or else in numbers if there are any."""
    if all(piece.polynomial == 0 for piece in pieces):
        return None
    if any(is_unwieldy(piece.polynomial) for piece in pieces):
        if not sheet.numeric:
            return None
        pieces, in_numbers = [piece._replace(polynomial=sheet.givens.value(piece.polynomial)) for piece in pieces], True
    in_symbols = [] if sheet.in_plain_numbers or in_numbers else [sheet.givens.without_values()]
    for givens in [*in_symbols, sheet.givens]:
        if (plot := Plot(givens, name, unit, pieces)).to_scale:
            return plot
    return None


def _beams_of(system: Structure) -> Structure:
    """The bare beams, so that they alone fill the room of a diagram."""
    nodes = {node: place for node, place in system.nodes.items() if system.beams_at(node)}
    members = {name: member for name, member in system.members.items() if not member.bar}
    return replace(system, nodes=nodes, members=members, supports={}, loads=())


def _in_numbers(sheet: FrameSheet, system: Structure, values: Mapping[Ask, Expr]) -> tuple[Structure, dict[Ask, Expr]]:
    return system.mapped(sheet.givens.value), {ask: tidy(sheet.givens.value(each)) for ask, each in values.items()}


def force_diagram(
    sheet: FrameSheet, system: Structure, forces: Forces, quantity: str, name: str, unit: str, width: float = 52
) -> Scene | None:
    """The diagram of N, Q or M, or None if it is zero or the givens leave its shape open.

    Positive values lie on the side of the dashed fibre. Only the N diagram has the bars, with their forces.
    A final diagram of beams names their nodes.
    """
    beams = [member for member in system.members if member not in bars_of(system)]
    ends = [Ask(member, "N" if quantity == "N" else "M", side) for member in beams for side in (0, 1)]
    values = {ask: forces(ask) for ask in (*ends, *(Ask(bar, "N", 0) for bar in bars_of(system) if quantity == "N"))}
    is_final = name == quantity  # a marker compares it with the numbers in the boxes
    in_numbers = any(map(is_unwieldy, values.values())) or (is_final and sheet.numeric)
    if in_numbers and not sheet.numeric:
        return None
    if in_numbers:
        system, values = _in_numbers(sheet, system, values)
    curves = {
        run: [
            _along(system, values.__getitem__, quantity, *pair)
            for pair in zip(run.members, (_S - at for at in run.places), strict=False)
        ]
        for run in runs_of(system)
    }

    shown = _beams_of(system) if beams and is_final and quantity != "N" else system

    def drawn(size: float) -> Scene | None:
        points, canvas, pieces = placed(shown, size * width, size * width / 2, size), Canvas(), list[PlotPiece]()
        for run, polynomials in curves.items():
            spans = zip(pairwise(run.places), pairwise(points[node] for node in run.nodes), strict=True)
            pieces += joined([PlotPiece(each, _S, *span) for each, span in zip(polynomials, spans, strict=True)])
        plot = plot_of(sheet, name, unit, pieces, in_numbers=in_numbers)
        if plot is None and beams:
            return None
        bars = {bar: [points[node] for node in system.members[bar].nodes] for bar in bars_of(system) if quantity == "N"}
        for line in bars.values():
            canvas.line(*line, pen=THIN if beams else MEDIUM)
        if plot:
            shade(canvas, plot.curves, scale := scale_for(plot.curves, 7.5 if width <= 60 else 10))
            if is_final:
                _name_nodes(canvas, system, points, plot.curves, scale)
        for bar, (start, end) in bars.items():
            force = values[Ask(bar, "N", 0)]
            text = decimal(fraction(force / unit_size(shown_unit(unit)))) if in_numbers else sheet.formula(force)
            _label_bar(canvas, start, end, lower(text, slash=True))
        return titled(canvas, plot.title if plot else name_box(name))

    scene = with_room(drawn)
    return None if scene and scene.crowded and not beams else scene


def section_diagrams(sheet: FrameSheet, system: Structure, forces: Forces, width: float) -> dict[str, Scene]:
    """Those diagrams of N, Q and M that are not zero and whose shape the givens fix.

    Those of a level beam line up below each other, and those of a frame have the `width`.
    """
    units = {letter: sheet.small_units.get(unit, unit) for letter, unit in (("N", "kN"), ("Q", "kN"), ("M", "kNm"))}
    if bars_of(system) or not (nodes := level_nodes(system)):
        found = {each: force_diagram(sheet, system, forces, each, each, unit, width) for each, unit in units.items()}
        return {letter: scene for letter, scene in found.items() if scene}
    places, scenes = {node: system.nodes[node][0] for node in nodes}, dict[str, Scene]()
    start, end = (system.points[node].real for node in (nodes[0], nodes[-1]))
    points = {node: complex(_LEVEL_LENGTH * (system.points[node].real - start) / (end - start)) for node in nodes}
    members = sorted(system.members.items(), key=lambda item: nodes.index(item[1].start))
    for letter, unit_name in units.items():
        pieces = [
            PlotPiece(
                _along(system, forces, letter, name, _S - places[member.start]),
                _S,
                (places[member.start], places[member.end]),
                (points[member.start], points[member.end]),
            )
            for name, member in members
        ]
        if plot := plot_of(sheet, letter, unit_name, joined(pieces), in_numbers=sheet.numeric):
            scenes[letter] = diagram(plot.curves, plot.title, {} if scenes else points)
    return scenes


def _name_nodes(
    canvas: Canvas, system: Structure, points: Mapping[str, complex], curves: Sequence[Curve], scale: float
) -> None:
    """Names the nodes of the beams, each on the side that is furthest from the members and the shaded areas."""
    for node, point in points.items():
        others = [points[system.members[name].nodes[1 - side]] for name, side in system.beams_at(node)]
        tips = [
            curve.point(share, value * scale)
            for curve in curves
            for piece in curve.pieces
            for share, value in piece
            if abs(curve.point(share) - point) < _BY_NODE
        ]
        taken = [each - point for each in (*others, *tips) if abs(each - point) > 1e-6]
        if others:
            canvas.name(node, point, *sorted(AROUND, key=lambda way: -round(clearance(way, taken), 1)))


def _label_bar(canvas: Canvas, start: complex, end: complex, text: Box) -> None:
    normal = unit(end - start) * 1j
    normal *= 1 if normal.imag < 0 or (abs(normal.imag) < 1e-9 and normal.real > 0) else -1
    spots = [(start + (end - start) * share, way) for share in (0.5, 0.35, 0.65, 0.25) for way in (normal, -normal)]
    canvas.label_among(text, spots, gap=0.5)


def _carried(system: Structure, node: str, shifts: Mapping[str, complex]) -> complex:
    """How far a support's symbol moves: a rigid one goes along with its node, and a spring stays behind."""
    return shifts[node] if node in system.supports and not system.supports[node].springs else 0


def deformed_shape(
    sheet: FrameSheet,
    system: Structure,
    shifts: Mapping[str, complex],
    moments: Forces,
    title: Box,
    width: float = 52,
) -> Scene:
    """The structure, displaced and bent as its end moments and loads say, over its dashed first position."""
    sample, points = sheet.givens.sample, placed(system, width, width / 2)
    lines = {}
    for name, member in system.members.items():
        heating, length = system.heating(name), system.lengths[name]
        curvature = sympy.S.Zero if member.EI is None else _along(system, moments, "M", name, _S) / member.EI
        curvature += member.alpha * heating.difference / member.depth if heating.difference != 0 else 0
        bent = -integral(integral(curvature, _S), _S)
        factors = [float(sample(factor * length**n)) for n, factor in enumerate(coefficients(bent, _S))]
        shape = np.polynomial.Polynomial(factors or [0.0])
        first, last = (shifts[node] for node in member.nodes)
        normal = unit(points[member.end] - points[member.start]) * 1j
        lines[name] = first + (last - first) * _SHARES + normal * (shape(_SHARES) - shape(1) * _SHARES)
    scale = 5 / (max(abs(line).max() for line in lines.values()) or 1)
    drawing = FrameDrawing(
        system, {node: point + _carried(system, node, shifts) * scale for node, point in points.items()}, size_label
    )
    drawing.supports()
    canvas = drawing.canvas
    for name, member in system.members.items():
        start, end = (points[node] for node in member.nodes)
        canvas.line(start, end, pen=DASHED)
        canvas.line(
            *map(complex, start + (end - start) * _SHARES + lines[name] * scale), pen=Pen(0.3 if member.bar else 0.55)
        )
    for node, point in points.items():
        if len(system.rigid_at(node)) < min(2, len(system.ends_at(node))):
            symbols.hinge(canvas, point + shifts[node] * scale)
    return titled(canvas, title)


def level_diagrams(
    sheet: FrameSheet, beam: BeamLine, lines: Mapping[str, Sequence[Expr]], x: Expr, known: Sequence[Expr] | None = None
) -> list[Scene]:
    """The diagrams of a straight beam, one below the other.

    `lines` has Q, M or w as a polynomial in x for each member. With `known`, w has ordinates only at those places.
    """
    scenes: list[Scene] = []
    points = {
        node: complex(_LEVEL_LENGTH * float(sheet.givens.sample(at / beam.length)))
        for node, at in zip(beam.nodes, beam.places, strict=True)
    }
    spans = list(zip(pairwise(beam.places), pairwise(points.values()), strict=True))
    for letter, polynomials in lines.items():
        pieces = [PlotPiece(each, x, span, line) for each, (span, line) in zip(polynomials, spans, strict=True)]
        usual = {"Q": "kN", "M": "kNm", "w": "mm"}[letter]
        unit = sheet.small_units.get(usual, usual)
        plot = plot_of(sheet, letter, unit, pieces if letter == "w" else joined(pieces), in_numbers=sheet.numeric)
        if plot and letter != "w":
            scenes.append(diagram(plot.curves, plot.title, {} if scenes else points))
        elif plot:
            hinges, held = [points[node] for node in beam.hinges], support_kinds(beam, points)
            spots = [points[beam.nodes[-1]] * float(sheet.givens.sample(at / beam.length)) for at in known or ()]
            curves = plot.curves if known is None else labelled_only_at(plot.curves, spots)
            scenes.append(
                deflected_shape(curves, [0] * len(pieces), hinges, held, plot.title, {} if scenes else points)
            )
    return scenes
