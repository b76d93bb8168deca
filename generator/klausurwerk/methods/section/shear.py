"""Poses the shear centre: as a choice among marked points, and as a distance that follows from the shear flow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Frac, Integral, Series, Stands, Sym, add, negate, substitute
from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, tidy
from klausurwerk.document.tree import Block, Figures, Paragraph
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.drawing.section import SectionDrawing
from klausurwerk.mechanics.section import Arc, Point, Section, Wall, turned
from klausurwerk.mechanics.section_numerics import is_symmetric, shear_centre
from klausurwerk.mechanics.section_walls import runs_of
from klausurwerk.methods.problem import Choice, Part, Problem
from klausurwerk.methods.section.flow import Flow
from klausurwerk.methods.section.flow_figures import coordinates_figure, flow_figure
from klausurwerk.methods.section.inertia import blank_section
from klausurwerk.methods.section.pieces import FORMULAS, pieces_of
from klausurwerk.methods.section.profiles import Kind, profile
from klausurwerk.methods.section.sheet import AGREEMENT, ORIGIN, SectionSheet
from klausurwerk.methods.worksheet import Worksheet, sketch
from klausurwerk.typeset.boxes import words
from klausurwerk.typeset.lower import lower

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


def _positions(sheet: Worksheet, questions: Sequence[Question]) -> tuple[list[Block], list[Part]]:
    posed, solved, boxes = list[Scene](), list[Scene](), []
    sheet.heading("positions")
    sheet.say("rules")
    for number, each in enumerate(questions, 1):
        shapes, *_ = known = profile(each.kind, each.width, each.height, sympy.Rational(1, 100))
        section = Section(shapes).turned(each.quarters, each.mirrored)
        points = [turned((known.centre, *known.decoys)[index], each.quarters, each.mirrored) for index in each.order]
        right = each.order.index(0)
        off = abs(section.place(points[right]) - shear_centre(section, runs_of(section)))
        sheet.confirm(f"the shear centre of profile {number}", off, 0, AGREEMENT, section.number(each.height))
        for scenes, marks in ((posed, zip(points, _OPTIONS, strict=True)), (solved, [(points[right], "M")])):
            drawing = SectionDrawing(section, 36 + 33j, lambda length: lower(arrange(length)), points)
            drawing.body()
            for point, name in marks:
                drawing.mark(point, name)
            scenes.append(titled(drawing.canvas, words(sheet.posing.plain("profile", number=number))))
        choice = Choice(sheet.posing.plain("profile", number=number) + ":", tuple(_OPTIONS), _OPTIONS[right])
        boxes.append(
            sheet.choice(
                f"profile_{number}",
                choice,
                1,
                sheet.wording("reason", number=number, kind=each.kind, point=choice.right),
            )
        )
    sheet.draw(*solved)
    slit = any(each.kind == "slit-tube" for each in questions)
    return [Figures(tuple(posed))], [Part(sheet.posing("positions", count=len(questions), slit=slit), tuple(boxes))]


def _in_symbols(section: Section) -> Section:
    """Plain measures become multiples of a and t, so that the flow is a short formula. The shear force is Q."""
    items = list(section.givens.items)

    def unit_for(name: str, values: list[Expr]) -> Expr:
        plain = [value for value in values if not value.free_symbols and value != 0]
        if not plain or not all(value.is_Rational for value in plain):
            return sympy.S.One
        name = next(each for each in (name, f"{name}_0", f"{name}_00") if each not in section.givens.names)
        items.append(Given(name, size := abs(reduce(sympy.gcd, plain)), section.unit))
        return symbol(name) / size

    walls = section.walls
    measures = [[*each.start, *each.end] if isinstance(each, Wall) else [*each.centre, each.radius] for each in walls]
    long, thin = (
        unit_for("a", [value for each in measures for value in each]),
        unit_for("t", [each.t for each in walls]),
    )

    def scaled(value: Expr, unit: Expr = long) -> Expr:
        return value if value.free_symbols else value * unit

    def point(values: Point) -> Point:
        return scaled(values[0]), scaled(values[1])

    shapes = (
        Wall(point(each.start), point(each.end), scaled(each.t, thin))
        if isinstance(each, Wall)
        else replace(each, centre=point(each.centre), radius=scaled(each.radius), t=scaled(each.t, thin))
        for each in walls
    )
    return replace(section, shapes=tuple(shapes), givens=Givens(tuple(items)))


def _second_moment(sheet: SectionSheet, name: str) -> None:
    exact, terms = sheet.section.properties, list[Formula]()
    index, square = {"I_y": (1, "z^2"), "I_z": (2, "y^2"), "I_yz": (3, "y z")}[name]
    for piece in pieces_of(sheet.section):
        sizes, own = {letter: sheet.formula(size) for letter, size in piece.sizes.items()}, getattr(piece.own, name)
        arms = {"y": tidy(piece.own.y_S - exact.y_S), "z": tidy(piece.own.z_S - exact.z_S)}
        if piece.kind == "arc":
            whole = own + piece.own.A * {1: arms["z"] ** 2, 2: arms["y"] ** 2, 3: -arms["y"] * arms["z"]}[index]
            terms.append(sheet.formula(tidy(whole)))
            continue
        if own != 0:
            term = substitute(notation(FORMULAS[piece.kind][index]), sizes)
            terms.append(term if sheet.section.number(own) > 0 else negate(term))
        if all(arms[axis] != 0 for axis in "yz" if axis in square):
            term = substitute(
                notation(f"{FORMULAS[piece.kind][0]} {square}"),
                sizes | {axis: sheet.formula(arm) for axis, arm in arms.items()},
            )
            terms.append(negate(term) if name == "I_yz" else term)
    sheet.define(name, getattr(exact, name))
    sheet.confirm_property(name)
    general = Integral(notation(f"{square.replace('y', 'ybar').replace('z', 'zbar')} t"), "s")
    sheet.show(
        sheet.result(
            name, Stands(negate(general) if name == "I_yz" else general, add(terms)), add(terms), unit=sheet.unit(4)
        )
    )


def _properties(sheet: SectionSheet, axes: str) -> list[str]:
    """Those that the flows under shear forces along these axes need. Returns the second moments."""
    exact, pieces = sheet.section.properties, pieces_of(sheet.section)
    skew = exact.I_yz != 0
    names = ["I_y", "I_z", "I_yz"] if skew else [{"z": "I_y", "y": "I_z"}[axis] for axis in axes]
    sheet.heading("properties")
    for axis in "yz" if skew else axes:
        centre, index = getattr(exact, f"{axis}_S"), "yz".index(axis) + 1
        sheet.say("centroid", axis=Sym(f"{axis}_S"), zero=centre == 0)
        if centre != 0:
            sheet.define(f"{axis}_S", centre)
            sheet.confirm_property(f"{axis}_S")
            top = add(sheet.formula(tidy(piece.own[index] * piece.own.A)) for piece in pieces)
            bottom = add(sheet.formula(piece.own.A) for piece in pieces)
            general = Frac(Series(notation(f"{axis}_i A_i"), (top,)), Series(Sym("A_i"), (bottom,)))
            sheet.show(sheet.result(f"{axis}_S", general, Frac(top, bottom), unit=sheet.unit(1)))
    sheet.say("thin_moments", kinds={piece.kind for piece in pieces})
    for name in names:
        _second_moment(sheet, name)
    return names


def _distance(sheet: SectionSheet, load: Expr, sketches: bool) -> list[Block]:
    section, runs = sheet.section, runs_of(sheet.section)
    axes = "".join(axis for axis in "zy" if not is_symmetric(section, axis)) or "z"
    sheet.pose("inertia", sheet.boxes(2, *_properties(sheet, axes)), skew="I_yz" in sheet.values)
    centre, second, names = (
        {"y_M": section.properties.y_S, "z_M": section.properties.z_S},
        shear_centre(section, runs),
        [],
    )
    flows: list[Flow] = []
    for axis in axes:
        own, other = ("I_y", "I_z") if axis == "z" else ("I_z", "I_y")
        sheet.heading("flow", axis=Sym(axis))
        if skew := "I_yz" in sheet.values:
            own = f"Istar_{own[-1]}"
            sheet.define(own, symbol(f"I_{own[-1]}") - symbol("I_yz") ** 2 / symbol(other))
        across = "y" if axis == "z" else "z"
        arm = f"({axis}bar + I_yz/{other} {across}bar)" if skew else f"{axis}bar"
        sheet.say(
            "static_moments",
            first=Integral(notation(f"{arm} t"), "s"),
            axis=axis,
            load=arrange(load),
            inertia=Sym(own),
            skew=skew,
            curved=any(isinstance(run.wall, Arc) for run in runs),
        )
        if skew:
            sheet.show(sheet.result(own, f"I_{own[-1]} - I_yz^2/{other}", unit=sheet.unit(4)))
        flows.append(flow := Flow(sheet, runs, axis, load, own, "__II" * bool(flows)))
        if len(flows) == 1:
            sheet.draw(coordinates_figure(flow))
        flow.show_static_moments()
        if len(flows) == 1 and flow.show_largest():
            sheet.pose("largest", [sheet.answer("T_max", 2, "N/mm")], axis=Sym(axis), load=arrange(load))
        sheet.heading("centre", name=Sym("y_M" if axis == "z" else "z_M"))
        names.append(flow.show_centre())
        centre[names[-1]] = sheet.values[names[-1]]
    for name, value in zip(centre, (second.real, second.imag), strict=True):
        sheet.confirm(name, centre[name], value, AGREEMENT, sheet.size(1))
    sheet.say(
        "on_the_axis", names=[(Sym(name), sheet.formula(value)) for name, value in centre.items() if name not in names]
    )
    sheet.pose("centre", [sheet.answer(name, 4, sheet.unit(1)) for name in names])
    if scene := flow_figure(flows[0], (centre["y_M"], centre["z_M"])):
        sheet.heading("diagram", answer="sketch")
        sheet.draw(scene)
        sheet.pose("sketch", sketch(2, canvas=blank_section(sheet)) * sketches)
    drawing = sheet.drawing(44 + 34j, [ORIGIN])
    drawing.axes(ORIGIN)
    drawing.mark(ORIGIN, "O")
    return [Figures((sheet.dimensioned(drawing, ORIGIN),)), Paragraph(sheet.posing("statement", **sheet.facts()))]


def shear_problem(section: Section | None, questions: Sequence[Question] = (), *, sketches: bool = False) -> Problem:
    """The `questions` follow the section's own parts. Its shear force is the given Q."""
    if section is None:
        plain = Worksheet("shear-centre", Givens(), shared=("section",))
        return plain.problem(*_positions(plain, questions))
    runs_of(section)
    section = _in_symbols(section)
    if "Q" not in section.givens.names:
        force = Given("Q", sympy.S.One if section.givens.numeric else None, "kN")
        section = replace(section, givens=Givens((*section.givens.items, force)))
    sheet = SectionSheet("shear-centre", section)
    sheet.rounds = False
    statement = _distance(sheet, symbol("Q"), sketches)
    figures, parts = _positions(sheet, questions) if questions else ([], [])
    more = [Paragraph(sheet.posing("further", letter="abcdefgh"[len(sheet.parts)]), leads_on=True)] * bool(questions)
    return sheet.problem([*statement, *more, *figures], [*sheet.parts, *parts])
