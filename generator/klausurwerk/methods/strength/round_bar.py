"""The strongest rectangle that can be cut from a round bar."""

from dataclasses import replace

import numpy as np
import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import ZERO, At, Formula, Sym, substitute, undotted
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import symbol, to_sympy
from klausurwerk.algebra.units import LENGTH
from klausurwerk.document.tree import Figures, Line, Paragraph
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import DASHED, DOWN, LEFT, UP, Pen, Scene
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.methods.section.girder import PLANE, beam_figure
from klausurwerk.typeset.boxes import Box, words
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import equation, size_label
from klausurwerk.working.problem import Part, Problem
from klausurwerk.working.worksheet import Worksheet

_TRIED_RECTANGLES = 200_001  # by the second route


def _beam_figure(bar: RoundBar, girder: Girder, caption: Box) -> Scene:
    """The beam in the plane of the load. Under a line load nothing happens at mid-span, so no dimension ends there."""
    structure, canvas = girder.structure(bar.givens), Canvas()
    if girder.supports == "simple" and girder.distributed:
        supports = dict(zip("ab", structure.supports.values(), strict=True))
        structure = replace(replace(girder, supports="cantilever").structure(bar.givens), supports=supports)
    canvas.shapes += beam_figure(structure, "z" if bar.axis == "y" else "y").shapes
    return titled(canvas, caption)


def _section_figure(bar: RoundBar, caption: Box) -> Scene:
    """The round bar with the rectangle in it, drawn as a square so that its shape gives nothing away."""
    canvas, radius = Canvas(), 17.0
    half = radius / 2**0.5
    canvas.circle(0, radius, DASHED)
    canvas.polygon(*(half * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j)), pen=Pen(0.4, fill=14))
    symbols.axis(canvas, 0, 8 * LEFT, "y")
    symbols.axis(canvas, 0, 7 * DOWN, "z")
    for ends, text, side in (
        ([-half + 22.5j, half + 22.5j], name_box("b"), UP),
        ([-21 - half * 1j, -21 + half * 1j], name_box("h"), LEFT),
        ([-radius + 29j, radius + 29j], size_label(bar.diameter, LENGTH), UP),
    ):
        dimensions.chain(canvas, ends, [text], side)
    if not bar.girder:
        return canvas.scene()
    way = DOWN if bar.axis == "y" else LEFT
    symbols.force(canvas, -way * half, way, name_box(bar.girder.load.name), pulling=False, gap=0.4, length=12)
    return titled(canvas, caption)


def round_bar_problem(bar: RoundBar) -> Problem:
    sheet = Worksheet("bending-design", bar.givens)
    flat, high = ("b", "h") if bar.axis == "y" else ("h", "b")
    names = {"u": Sym(flat), "v": Sym(high), "D": arrange(bar.diameter), "sigma": arrange(bar.stress)}

    def rule(text: str) -> Formula:
        return undotted(substitute(notation(text), names))

    def caption(axis: str) -> Box:
        return words(sheet.posing.plain("view", axis=axis))

    sheet.rounds, width = True, sheet.reserve(flat)
    sheet.define_function("W", width, width * (bar.diameter**2 - width**2) / 6)
    sheet.heading("best_shape")
    sheet.say("corners_on_circle", flat=names["u"], high=names["v"], circle=rule("D^2 - u^2"), axis=Sym(bar.axis))
    sheet.show(
        Line((equation(At("W", 0, names["u"]), rule("u v^2/6"), rule("(D^2 u - u^3)/6")),)),
        Line((equation(At("W", 1, names["u"]), rule("(D^2 - 3 u^2)/6"), ZERO),)),
    )
    sheet.say("maximum", flat=names["u"])
    sheet.show(sheet.calculate(flat, rule("D/sqrt(3)"), "mm"), sheet.calculate(high, rule("sqrt(D^2 - u^2)"), "mm"))
    sheet.also("h", sympy.sqrt(bar.diameter**2 - symbol("b") ** 2))
    sheet.heading("comparison")
    sheet.say("same_stress")
    change = notation("(W_R - W_K)/W_K")
    sheet.show(
        sheet.calculate("W_R", rule("u v^2/6"), "cm^3"),
        sheet.calculate("W_K", rule("pi D^3/32"), "cm^3"),
    )
    if sheet.numeric:
        sheet.show(sheet.calculate("p", change, "%"))
    else:
        sheet.show(sheet.derive("p", to_sympy(change), change, notation("32 sqrt(3)/(27 pi) - 1"), unit="%"))
    for name in ("W_R", "W_K"):
        sheet.offer(name, "cm^3", sheet.posing("section_modulus", label=Sym(name), round=name == "W_K"))
    # The second route tries out all rectangles.
    angles, size = np.linspace(0, np.pi / 2, _TRIED_RECTANGLES), float(bar.givens.sample(bar.diameter))
    moduli = size**3 * np.cos(angles) * np.sin(angles) ** 2 / 6
    sheet.confirm(flat, sheet.values[flat], size * np.cos(angles[moduli.argmax()]), tolerance=1e-4)
    sheet.confirm("W_R", sheet.values["W_R"], moduli.max(), tolerance=1e-8)
    sheet.heading("capacity")
    sheet.show(sheet.calculate("M_max", rule("sigma W_R"), "kNm"))
    last, figures, girder = (
        [sheet.answer("M_max", weight=2, unit="kNm")],
        [_section_figure(bar, caption(""))],
        bar.girder,
    )
    if girder:
        name, unit = girder.load.name, "kN/m" if girder.distributed else "kN"
        lever = to_sympy(
            notation(PLANE[girder.supports, girder.distributed][1].lstrip("-")), {"P": 1, "l": girder.length}
        )
        sheet.say("largest_moment", simple=girder.supports == "simple", moment=arrange(lever * girder.load))
        sheet.show(sheet.calculate(name, arrange(symbol("M_max") / lever), unit))
        sheet.confirm(
            name,
            sheet.values["M_max"],
            abs(girder.largest(bar.givens)[1].xreplace({girder.load: sheet.values[name]})),
            tolerance=1e-12,
        )
        last.append(sheet.answer(name, weight=1, unit=unit))
        figures.insert(0, _beam_figure(bar, girder, caption(bar.axis)))
    parts = [
        Part(
            sheet.posing("rectangle"), (sheet.answer("b", weight=2, unit="mm"), sheet.answer("h", weight=2, unit="mm"))
        ),
        Part(sheet.posing("change"), (sheet.answer("p", weight=2, unit="%"),)),
        Part(sheet.posing("capacity", labels=[each.label for each in last], stress=names["sigma"]), tuple(last)),
    ]
    text = sheet.posing(
        "round_bar",
        diameter=names["D"],
        axis=Sym(bar.axis),
        plane=girder and Sym("yz".replace(bar.axis, "")),
        upright=bar.axis == "y",
    )
    return sheet.problem([Figures(tuple(figures)), Paragraph(text)], parts, task="rectangle")
