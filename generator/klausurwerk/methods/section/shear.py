"""Poses the shear centre: as a choice among marked points, and as a distance that follows from the shear flow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import Block, Figures, Paragraph
from klausurwerk.drawing.scene import DOWN, HAIR, Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Section, turned
from klausurwerk.mechanics.section_flow import stretches_of
from klausurwerk.mechanics.section_numerics import is_symmetric, shear_centre
from klausurwerk.mechanics.section_walls import runs_of
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.flow import Flow
from klausurwerk.methods.section.flow_figures import centre_figure, coordinates_figure, flow_figure
from klausurwerk.methods.section.profiles import Kind, profile
from klausurwerk.methods.section.sheet import AGREEMENT, ORIGIN, PROPERTIES, SectionSheet
from klausurwerk.methods.section.thin import pose_properties
from klausurwerk.typeset.boxes import words
from klausurwerk.typeset.lower import lower
from klausurwerk.working.problem import Choice, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

_FRAME, _LOW_FRAME = 48 + 46j, 48 + 37j  # mm, width + i·height; the second is for more than one row
_FRAMES_IN_A_ROW = 3
_MARGIN = 14 + 12j  # mm, by which a profile is smaller than its frame
_OPTIONS = "ABCDE"


@dataclass(frozen=True)
class Question:
    """A profile as it is turned on the page. `order` gives each option its point, with 0 for the shear centre."""

    kind: Kind
    width: Expr
    height: Expr
    quarters: int
    mirrored: bool
    order: tuple[int, ...]


def _framed(drawing: SectionDrawing, caption: str, size: complex) -> Scene:
    """The profile in a captioned frame, so that no point can be taken for one of the next profile."""
    canvas = drawing.canvas
    canvas.place_labels()
    corner = canvas.bounds.centre - size / 2
    corners = corner, corner + size.real, corner + size, corner + size.imag * DOWN
    inwards = 1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j
    canvas.label_among(words(caption), zip(corners, inwards, strict=True), gap=1.4)
    canvas.polygon(*corners, pen=HAIR)
    return canvas.scene()


def _positions(
    sheet: Worksheet, questions: Sequence[Question], size: complex, *, repeated: bool = False
) -> tuple[list[Block], list[Part]]:
    """Works the choices among marked points. Returns their figures for the statement, and their part.

    If `repeated`, the figures also stand above the answers.
    """
    posed, boxes = list[Scene](), []
    sheet.heading("positions")
    sheet.say("rules")
    above_answers = len(sheet.blocks)
    for number, each in enumerate(questions, 1):
        shapes, *_ = known = profile(each.kind, each.width, each.height, sympy.Rational(1, 100))
        section = Section(shapes).turned(each.quarters, each.mirrored)
        points = [turned((known.centre, *known.decoys)[index], each.quarters, each.mirrored) for index in each.order]
        right = each.order.index(0)
        off = abs(section.place(points[right]) - shear_centre(section, runs_of(section)))
        sheet.confirm(f"the shear centre of profile {number}", off, 0, AGREEMENT, scale=section.number(each.height))
        drawing = SectionDrawing(section, size - _MARGIN, lambda length: lower(arrange(length)), points)
        drawing.body()
        is_unambiguous = drawing.options(dict(zip(_OPTIONS, points, strict=True)))
        scene = _framed(drawing, sheet.posing.plain("profile", number=number), size)
        posed.append(replace(scene, crowded=scene.crowded or not is_unambiguous))
        choice = Choice(sheet.posing.plain("profile", number=number) + ":", tuple(_OPTIONS), _OPTIONS[right])
        boxes.append(
            sheet.choice(
                f"profile_{number}",
                choice,
                weight=1,
                text=sheet.wording("reason", number=number, kind=each.kind, point=choice.right),
            )
        )
    if repeated:
        sheet.blocks.insert(above_answers, Figures(tuple(posed)))
    slit = any(each.kind == "slit-tube" for each in questions)
    return [Figures(tuple(posed))], [Part(sheet.posing("positions", count=len(questions), slit=slit), tuple(boxes))]


def _distance(sheet: SectionSheet, axes: str, *, sketches: bool, alone: bool) -> list[Block]:
    """Works out and asks the shear centre, under a shear force along each of the `axes`. Returns figure and text."""
    section = sheet.section
    if set(sheet.asks) & set(PROPERTIES):
        inertia.pose_properties(sheet)
    else:
        pose_properties(sheet, axes)
    centre, names = {"y_M": section.properties.y_S, "z_M": section.properties.z_S}, []
    stretches = stretches_of(section, sheet.reserve)
    flows = [Flow(sheet, stretches, axis, mark="__II" if index == 1 else "") for index, axis in enumerate(axes)]
    for flow in flows:
        sheet.heading("flow", axis=Sym(flow.axis))
        if flow is flows[0]:
            sheet.draw(coordinates_figure(flow))
        flow.show_rule()
        flow.show_static_moments()
        if flow is flows[0] and not sheet.asks and flow.show_largest():
            sheet.pose("largest", [sheet.answer("T_max", weight=2, unit="N/mm")])
        sheet.heading("centre", name=Sym(f"{flow.across}_M"))
        names.append(flow.show_centre())
        centre[names[-1]] = sheet.values[names[-1]]
    second = shear_centre(section, runs_of(section))
    for name, value in zip(centre, (second.real, second.imag), strict=True):
        sheet.confirm(name, centre[name], value, AGREEMENT, scale=sheet.size(1))
    rest = [(Sym(name), sheet.amount(value, sheet.unit(1))) for name, value in centre.items() if name not in names]
    sheet.say("on_the_axis", names=rest)
    on_the_axis = [name for name in centre if name not in names and name in sheet.asks]
    for name in on_the_axis:
        sheet.show(
            sheet.derive(
                name, symbol(f"{name[0]}_S") if f"{name[0]}_S" in sheet.values else centre[name], unit=sheet.unit(1)
            )
        )
    boxes = [sheet.answer(name, weight=4 if name in names else 1, unit=sheet.unit(1)) for name in names + on_the_axis]
    sheet.pose("some" if on_the_axis else "centre", boxes)
    if scene := flow_figure(flows[0]):
        sheet.heading("diagram", answer="sketch")
        sheet.draw(scene, centre_figure(flows[0], (centre["y_M"], centre["z_M"])))
        if sketches:
            sheet.pose(
                "sketch", sketch(weight=2, canvas=sheet.blank(ORIGIN, "O", {}, margin=16), criteria="shear_flow")
            )
    drawing = sheet.drawing(size=54 + 44j if alone else 50 + 30j, more=[ORIGIN])
    drawing.frame_of_reference(ORIGIN, "O", {})
    figure = sheet.dimensioned(drawing, ORIGIN)
    return [Figures((figure,)), Paragraph(sheet.posing("statement", axis=Sym(axes[0]), alone=alone, **sheet.facts()))]


def shear_problem(
    section: Section | None, questions: Sequence[Question] = (), *, sketches: bool = False, asks: Sequence[str] = ()
) -> Problem:
    """Asks the shear centre of the `section` under the given shear force Q, and then the `questions`.

    The work is in symbols where it stays short: for a section with an axis of symmetry and no plain lengths.
    """
    if section is None:
        plain = Worksheet("shear-centre", Givens(), shared=("section",))
        return plain.problem(*_positions(plain, questions, _FRAME))
    runs_of(section)  # refuses a section that is not open and thin-walled
    if "Q" not in section.givens.names:
        force = Given("Q", sympy.S.One if section.givens.numeric else None, "kN")
        section = replace(section, givens=section.givens.adding(force))
    axes = "".join(axis for axis in "zy" if not is_symmetric(section, axis)) or "z"
    is_unsymmetric = len(axes) > 1
    has_tables = bool(set(asks) & set(PROPERTIES))  # which are in numbers
    in_numbers = section.givens.numeric and (is_unsymmetric or section.has_plain_lengths or has_tables)
    sheet = SectionSheet(
        "shear-centre", section, decimals=is_unsymmetric and section.is_determined, in_numbers=in_numbers, asks=asks
    )
    sheet.rounds = False
    figure, statement = _distance(sheet, axes, sketches=sketches, alone=not questions)
    size = _FRAME if len(questions) <= _FRAMES_IN_A_ROW else _LOW_FRAME
    figures, parts = _positions(sheet, questions, size, repeated=True) if questions else ([], [])
    further = sheet.posing("further", count=len(questions)) if questions else ()
    more = [Paragraph(further, leads_on=True)] if further else []
    parts = [replace(part, shown_for_it=(*more, *figures)) for part in parts]
    return sheet.problem([figure, statement, *more, *figures], [*sheet.parts, *parts])
