"""Poses a beam for Föppl's brackets, and reads what is asked off its line."""

from collections.abc import Iterable, Mapping, Sequence

import sympy

from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.symbolic import Expr, expand
from klausurwerk.drawing import dimensions
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.conventions import draw_axes, draw_key
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DOWN, Path, Scene
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl.brackets import X
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.blanks import blank_beam
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame.curves import level_diagrams
from klausurwerk.working.frame.figures import system_drawing
from klausurwerk.working.frame.naming import StateMark, force_name, movement_name, twin_of
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement, unit_of
from klausurwerk.working.free_body import FreedForce, free_body
from klausurwerk.working.notation import size_label
from klausurwerk.working.problem import Answer, Problem
from klausurwerk.working.worksheet import sketch


def beam_figure(drawing: FrameDrawing, origin: str) -> Scene:
    """Finishes the drawing with its dimensions, and the axes below the beam's left end."""
    drawing.dimension(1)
    drawing.canvas.place_labels()
    corner = complex(drawing.points[origin].real, drawing.canvas.bounds.bottom + 3)
    draw_axes(drawing.canvas, corner, drawing.conventions._replace(movements=drawing.conventions.movements | {"uz"}))
    drawing.dimension(0, gap=4)
    draw_key(drawing.canvas, drawing.conventions, top=drawing.canvas.bounds.top)
    return drawing.canvas.scene()


def stiffer_members(line: FoepplLine) -> list[str]:
    return [name for name, ratio in zip(line.beam.members, line.ratios, strict=True) if ratio != 1]


def reactions_figure(shown: Structure, names: Mapping[Ask, str]) -> Scene:
    """The beam as a free body, with its named reactions in their positive directions."""
    drawing = FrameDrawing(shown, fitted(shown, 96, 26, 96), size_label)
    return free_body(drawing, (FreedForce(ask, name_box(name)) for ask, name in names.items())).scene()


def free_body_figure(line: FoepplLine, shown: Structure) -> Scene:
    return reactions_figure(shown, {ask: unknown.name for ask, unknown in line.unknowns.items() if ask.is_reaction})


def show_free_body(line: FoepplLine, shown: Structure) -> None:
    sheet = line.sheet
    sheet.heading("free_body")
    sheet.say("reactions_drawn", bare=sheet.in_plain_numbers)
    sheet.draw(free_body_figure(line, shown))


def read(line: FoepplLine, ask: Ask, weight: int, carried: Mapping[Expr, Expr] | None = None) -> Answer:
    """Prints one result. `carried` has the line's unknowns in terms of a force that was found after them."""
    sheet, system = line.sheet, line.system
    steps: list[Formula] = []
    if ask in line.unknowns:
        name = line.unknowns[ask].name
        steps = [sheet.formula(carried[line.unknowns[ask]])] if carried else []
    elif ask.is_reaction:
        holders = [each for each in system.reactions if each.quantity == "Rx"]
        pushes = [system.load_at(node, "x") for node in line.beam.nodes]
        lengthwise = any(load.direction == "x" for load in system.line_loads)
        if ask.quantity == "Rx" and (lengthwise or (len(holders) > 1 and any(pushes))):
            raise MisfitError(f"{ask} does not follow from the deflection line", "ask")
        name = force_name(system, ask, StateMark())
        sheet.define(name, -sympy.Add(*pushes) if ask in holders else sympy.S.Zero)
        if ask in holders:
            sheet.steps.trace(
                name, -sum(line.traced.system.load_at(node, "x") for node in line.beam.nodes), "equilibrium"
            )
    else:
        rule, steps = line.reading(ask)
        twin = None if is_movement(ask) else twin_of(system, ask)
        shared = (
            twin is not None and twin.owner in line.beam.members and sheet.resolve(line.reading(twin)[0] - rule) == 0
        )
        name = movement_name(system, ask) if is_movement(ask) else force_name(system, ask, StateMark(), shared=shared)
        steps[1:] = [sheet.formula(expand(rule.xreplace(carried)))] if carried else steps[1:]
        if name not in sheet.values:
            sheet.define(name, rule)
            line.trace(name, ask)
    if sheet.first(name):
        sheet.show(sheet.line(name, *steps, unit=unit_of(ask)))
    return sheet.box(name, ask, weight)


def confirm(line: FoepplLine, exact: Solution | None = None) -> None:
    """Checks the whole line against the solver."""
    sheet = line.sheet
    for ask in line.beam.end_values:
        place = line.beam.place_of(ask)
        value = place.sign * line.at(place.quantity, place.node, place.side)
        by_hand = sheet.resolve(value / line.stiffness if is_movement(ask) else value)
        sheet.confirm(str(ask), by_hand, (exact or sheet.exact)[ask])


def diagrams(line: FoepplLine, letters: Sequence[str] = ("Q", "M", "w"), place: Expr | None = None) -> None:
    """Draws the diagrams, and asks for them if the brief says so.

    `place` is the x_0 to be marked on the deflected shape.
    """
    sheet = line.sheet
    if scenes := level_diagrams(sheet, line.beam, {letter: line.pieces(letter) for letter in letters}, X):
        if place:
            scenes[-1] = _with_place(scenes[-1], float(sheet.givens.sample(place / line.beam.length)))
        sheet.heading("diagrams", answer="sketch")
        sheet.say("diagram_sides")
        sheet.draw(*scenes)
        if sheet.brief.sketches:
            sheet.pose(
                "sketch",
                sketch(weight=3, canvas=blank_beam(sheet.posed, line.beam.nodes, letters), criteria="with_deflection"),
            )


def _with_place(shape: Scene, share: float) -> Scene:
    """The deflected shape with x_0 dimensioned along its dashed line, which is the beam's axis."""
    canvas = Canvas()
    canvas.shapes += shape.shapes
    axis = [point.real for each in shape.shapes if isinstance(each, Path) and each.pen.dashed for point in each.points]
    ends = (axis[0], axis[0] + (axis[-1] - axis[0]) * share)
    dimensions.chain(canvas, [complex(x, canvas.bounds.bottom + 2.5) for x in ends], [name_box("x_0")], DOWN)
    return canvas.scene(0j, complex(shape.size.real, 0))


def results(line: FoepplLine, asks: Iterable[Ask]) -> None:
    """The rest of the problem, once the line is worked."""
    sheet, groups = line.sheet, {"reactions": list[Ask](), "sections": list[Ask](), "movements": list[Ask]()}
    for ask in asks:
        groups["reactions" if ask.is_reaction else "movements" if is_movement(ask) else "sections"].append(ask)
    line.define_functions()
    sheet.heading("results")
    for (block, group), weight in zip(groups.items(), (2, 1, 3), strict=True):
        sheet.pose("results", [read(line, ask, weight) for ask in group], group=block, first=not sheet.parts)
    confirm(line)
    line.record_routes([answer.name for part in sheet.parts for answer in part.answers])
    diagrams(line)


def foeppl_problem(structure: Structure, brief: Brief) -> Problem:
    require_plain(structure)
    sheet = FrameSheet("foeppl-beam", structure, brief, scaled=False)
    line = FoepplLine(sheet, level_beam(sheet.structure, structure.members))
    show_free_body(line, sheet.posed)
    line.work()
    results(line, brief.asks)
    line.offer_unknowns()
    return finish(sheet, beam_figure(system_drawing(sheet), line.beam.nodes[0]))
