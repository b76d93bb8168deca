"""A chain of equal slats that hang on two ropes, with a weight on the lowest: the ropes, then one slat's line."""

from klausurwerk.algebra.formula import Frac, Sym, add, integer, negate
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.document.tree import Line
from klausurwerk.drawing import symbols
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import DOWN, MEDIUM, RIGHT, THIN, UP, Scene
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.foeppl.figures import beam_figure, show_free_body
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.methods.foeppl.work import results
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Atom
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.elimination import solve_in_order
from klausurwerk.working.frame.posing import finish
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation, size_label
from klausurwerk.working.problem import Problem

_PITCH = 8.5  # mm between two slats


def _figure(sheet: FrameSheet, count: int, number: int) -> Scene:
    slat = sheet.posed
    drawing = FrameDrawing(slat.under(), fitted(slat, 90, 26, 90), size_label)
    drawing.conventions = conventions_of(slat, sheet.parts)
    canvas, points = drawing.canvas, list(drawing.points.values())
    top, bottom = UP * _PITCH * number, DOWN * _PITCH * (count - number)
    for node in slat.supports:
        rope = drawing.points[node]
        canvas.line(rope + top, rope + bottom, pen=THIN)
        symbols.ground(canvas, rope + top, UP)
        drawing.taken[node] += [UP, DOWN]
    for index in range(1, count + 1):
        level = top + DOWN * _PITCH * index
        canvas.line(points[0] + level, points[-1] + level, pen=MEDIUM)
        canvas.label_among(Atom("number", str(index)), [(points[-1] + level + 5, RIGHT)], circled=True)
    drawing.members(fibre=True)
    drawing.ticks()
    symbols.force(canvas, (points[0] + points[-1]) / 2 + bottom, DOWN, name_box("G"), pulling=True, gap=0, length=8)
    drawing.names()
    return beam_figure(drawing, next(iter(slat.nodes)))


def slats_problem(slat: Structure, brief: Brief, count: int, number: int) -> Problem:
    """`slat` is one of them on its two ropes under its own weight; `number` counts from the top, and G is a given."""
    sheet = FrameSheet("foeppl-beam", slat, brief, scaled=False)
    sheet.small_units = {"kN": "N", "kNm": "Nm", "kNm^2": "Nm^2", "kNm^3": "Nm^3"}
    line = FoepplLine(sheet, level_beam(sheet.structure, slat.members))
    own = sheet.structure.line_loads[0].start
    weight, names = own * line.beam.length, [f"S_{number}", f"S_{number + 1}"]
    sheet.heading("ropes")
    sheet.say("cut_ropes", number=number, count=count)
    for name, below in zip(names, (count - number + 1, count - number), strict=True):
        sheet.define(name, (below * weight + symbol("G")) / 2)
        sheet.steps.trace(
            name, (below * sheet.traced.line_loads[0].start * line.beam.length + symbol("G")) / 2, "equilibrium"
        )
        load = add([sheet.product(integer(below), own, line.beam.length), Sym("G")])
        sheet.show(sheet.line(name, Frac(load, integer(2)), unit="N"))
    sheet.also(names[1], symbol(names[0]) - weight / 2)
    sheet.pose("ropes", [sheet.answer(name, weight=2, unit="N") for name in names], number=number)
    held = [Sym(unknown.name) for unknown in line.unknowns.values()]
    plus, minus = map(symbol, names if sheet.structure.reactions_up else reversed(names))
    line.define_unknowns()
    sheet.heading("slat", number=number)
    sheet.say("net_force", number=number, held=held)
    show_free_body(line, sheet.posed)
    difference = add([Sym(plus.name), negate(Sym(minus.name))])
    sheet.show(Line((equation(*held, difference, sheet.number(plus - minus)),)))
    for ask, unknown in line.unknowns.items():
        sheet.confirm(unknown.name, sheet.resolve(plus - minus), sheet.exact[ask])
        line.solve(unknown - sheet.resolve(plus - minus))
    middle = len(line.beam.nodes) // 2
    results(line, brief.asks, zeros=[("slope", middle), line.held[0]])
    net = dict.fromkeys((each.name for each in held), plus - minus)
    constants = solve_in_order([each.left for each in line.conditions[2:]], line.constants)
    sheet.detour(net | {constant.name: rule for constant, rule in constants.items()})
    text = sheet.posing("slats", count=count, number=number, load=sheet.symbolic(sheet.posed.line_loads[0].start))
    return finish(sheet, _figure(sheet, count, number), text)
