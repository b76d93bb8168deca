"""Euler's four cases side by side, and the check of one column."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Sym, multiply, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, rational, symbol, to_sympy
from klausurwerk.algebra.units import LENGTH
from klausurwerk.document.tree import Block, Figures, Line, Paragraph
from klausurwerk.drawing import dimensions, symbols
from klausurwerk.drawing.canvas import Canvas
from klausurwerk.drawing.scene import DASHED, DOWN, LEFT, RIGHT, THICK, UP, Pen, Scene, side_by_side
from klausurwerk.mechanics.buckling import End, buckled
from klausurwerk.mechanics.section import Section
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.own_values import show_pieces
from klausurwerk.methods.section.sheet import SectionSheet
from klausurwerk.typeset.boxes import Box, words
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.working.notation import equation, in_decimals, size_label
from klausurwerk.working.problem import Choice, Definition, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

_BARS = "ABCD"
# By the two ends: the number of Euler's case, and the factor of its buckling length
_CASES: dict[tuple[End, End], tuple[int, int | str]] = {
    ("clamp", "free"): (1, 2),
    ("pin", "pin"): (2, 1),
    ("clamp", "pin"): (3, "0.7"),
    ("clamp", "clamp"): (4, "0.5"),
}
_ROUNDED = 3e-3  # the tolerance towards the second route, since 0.7 stands for 0.6992
_ROUNDED_CASE = 3
_TALLEST = 38  # mm, of a column in a figure
_ABOVE_COLUMN = 16  # mm that its sleeve and its force take
_SKETCHED = 28  # mm, of the buckled column in a solution
_LARGEST_SWAY = 5.5  # mm, of a buckled shape
_SLEEVE = 4.5  # mm that a force stands above a clamped head
_BETWEEN_COLUMNS = 9  # mm
_BESIDE_COLUMN = 9  # mm, from a column to its dimension
# The work of the steps that the problem is about. It outweighs the many small steps towards the second moments.
_CASE_WORK, _EULER_WORK, _LIMIT_WORK, _SAFETY_WORK = 3, 4.5, 3, 2.5


class Column(NamedTuple):
    foot: End
    head: End
    length: Expr
    stiffness: Expr = symbol("EI")

    @property
    def case(self) -> int:
        return _CASES[min(self.foot, self.head), max(self.foot, self.head)][0]

    @property
    def factor(self) -> Expr:
        """The buckling length divided by the length."""
        return rational(_CASES[min(self.foot, self.head), max(self.foot, self.head)][1])

    def second_route(self, givens: Givens, stiffness: Expr) -> float:
        """The buckling load by finite elements."""
        return buckled(self.foot, self.head)[0] * float(givens.sample(stiffness / self.length**2))


def _mark_buckling_length(canvas: Canvas, column: Column, top: complex) -> None:
    """Dimensions the half wave between hinges and points of inflection. A cantilever holds only half of it."""
    share = min(float(column.factor), 1)
    start = 0 if column.foot == "pin" else (1 - share) / (2 if column.head == "clamp" else 1)
    ends = [_BESIDE_COLUMN + top * each for each in (start, start + share)]
    dimensions.chain(canvas, ends, [lower(notation("l_k/2" if column.factor > 1 else "l_k"), slash=True)], RIGHT)


def _figure(
    column: Column, height: float, title: Box | None, *, bent: bool = False, pushed: bool = True, labelled: bool = False
) -> Scene:
    """A column that is `height` mm tall, straight or `bent`. If `labelled`, it has its stiffness or buckling length.

    A head that is not `pushed` by a force is held along the bar too.
    """
    canvas, top = Canvas(), height * UP
    canvas.line(0, top, pen=DASHED if bent else THICK)
    tip = top
    if bent:
        shape = _LARGEST_SWAY * buckled(column.foot, column.head)[1]
        tip += float(shape[-1])
        canvas.line(*map(complex, shape + np.linspace(0, top, len(shape))), pen=Pen(0.6))
    for point, end, way in ((0j, column.foot, DOWN), (top, column.head, UP)):
        slides = way == UP and pushed
        if end == "clamp" and slides:
            symbols.sleeve(canvas, point, way)
        elif end == "clamp":
            symbols.ground(canvas, point, way, half=5)
        elif end == "pin":
            symbols.pin(canvas, point, LEFT if slides else way, sliding=slides)
            symbols.hinge(canvas, point)
    if pushed:
        if column.head == "clamp":
            tip += _SLEEVE * UP
        symbols.force(canvas, tip, DOWN, name_box("F"), pulling=False, gap=1.3, length=8)
    if not bent:
        ends = [complex(_BESIDE_COLUMN), _BESIDE_COLUMN + top]
        dimensions.chain(canvas, ends, [size_label(column.length, LENGTH)], RIGHT)
    elif labelled:
        _mark_buckling_length(canvas, column, top)
    if not bent and (labelled or not pushed):
        canvas.label(lower(arrange(column.stiffness)) if pushed else name_box("DeltaT"), top / 2, LEFT, gap=1.5)
    if not title:
        return canvas.scene()
    canvas.label(title, 8 * DOWN, DOWN)
    return canvas.scene(
        complex(-8, -_TALLEST - _ABOVE_COLUMN), complex(10, 8)
    )  # so that all bars of a row stand on one level


def _row(sheet: Worksheet, columns: Sequence[Column], **style: bool) -> list[Scene]:
    longest = max(float(sheet.givens.sample(column.length)) for column in columns)
    return [
        _figure(
            column,
            _TALLEST * float(sheet.givens.sample(column.length)) / longest,
            sheet.lead("bar", name=name),
            **style,
        )
        for name, column in zip(_BARS, columns, strict=True)
    ]


def _buckling_length(
    sheet: Worksheet, column: Column, name: str, lead: Box | None = None, work: float | None = None
) -> tuple[Line, Formula]:
    """The line that works out the buckling length, and its value with a decimal factor, as the tables give it."""
    factors = [arrange(column.factor, decimals=True)] if column.factor != 1 else []
    rule = multiply([*factors, in_decimals(column.length)], dotted=not column.length.is_Symbol)
    others = (
        float(rational(factor) / column.factor) for _, factor in _CASES.values() if rational(factor) != column.factor
    )
    slips = [("table-entry", factor) for factor in others]
    sheet.steps.trace(name, column.factor * column.length, work=work, slips=slips)
    if sheet.numeric:
        return sheet.calculate(name, rule, "m", lead), sheet.printed(name)
    value = arrange(sheet.define(name, column.factor * column.length), decimals=True)
    return Line((equation(Sym(name), rule, value),), lead, answer=name), value


def cases_problem(
    columns: Sequence[Column], givens: Givens, conditions: Sequence[str], *, sketches: bool = False
) -> Problem:
    """Asks which of four columns has the highest buckling load, that load, and the column's boundary conditions.

    `conditions` are the kinds of end in the order in which the sheet lists their boundary conditions.
    """
    sheet, bars = Worksheet("euler-buckling", givens), dict(zip(_BARS, columns, strict=True))
    sheet.rounds = True
    sheet.heading("shapes", answer="sketch")
    sheet.draw(*_row(sheet, columns, bent=True))
    sheet.heading("loads")
    sheet.say("euler")
    for name, column in bars.items():
        length, own = _buckling_length(sheet, column, f"l_k_{name}", sheet.lead("case_of", name=name, case=column.case))
        rule = notation("pi^2 EI/l^2")
        general = substitute(rule, {"EI": arrange(column.stiffness), "l": Sym(f"l_k_{name}")})
        filled = substitute(rule, {"EI": sheet.given(column.stiffness), "l": own})
        steps = [general] if own == Sym("l") else [general, filled]
        sheet.show(length, sheet.derive(f"F_{name}", to_sympy(general), *steps, unit="kN", lead=words("")))
        sheet.confirm(f"F_{name}", sheet.values[f"F_{name}"], column.second_route(givens, column.stiffness), _ROUNDED)
    best = max(bars, key=lambda name: givens.sample(sheet.values[f"F_{name}"]))
    boxes = [
        sheet.choice(
            "bar",
            Choice(sheet.posing.plain("bar"), tuple(bars), best),
            weight=2,
            text=sheet.wording("highest", name=best),
        )
    ]
    sheet.show(sheet.calculate("F_krit", f"F_{best}", "kN"))
    sheet.heading("conditions", name=best)
    options, ends = tuple(map(str, range(1, len(conditions) + 1))), []
    for end in ("foot", "head"):
        numbers = {name: options[conditions.index(getattr(column, end))] for name, column in bars.items()}
        kind = getattr(bars[best], end)
        text = sheet.wording(
            "end", end=end, kind=kind, number=numbers[best], conditions=sheet.posing("pair", kind=kind)
        )
        ends.append(sheet.choice(end, Choice(sheet.posing.plain(end), options, numbers[best]), weight=1, text=text))
        for name in (name for name in bars if name != best):
            sheet.case(end, expr=1, after=("bar", name), option=numbers[name])
    for name in (name for name in bars if name != best):
        sheet.case("F_krit", symbol(f"F_{name}"), after=("bar", name))
    pairs = [(number, sheet.posing("pair", kind=kind)) for number, kind in zip(options, conditions, strict=True)]
    shapes = (
        sketch(weight=4, canvas=side_by_side(_row(sheet, columns), _BETWEEN_COLUMNS), criteria="buckled")
        if sketches
        else ()
    )
    parts = [
        Part(sheet.posing("shapes"), shapes),
        Part(sheet.posing("highest"), (*boxes, sheet.answer("F_krit", weight=2, unit="kN"))),
        Part((*sheet.posing("conditions"), " ", *sheet.posing("pairs", pairs=pairs)), tuple(ends)),
    ]
    sleeves = [name for name, column in bars.items() if column.head == "clamp"]
    statement: list[Block] = [
        Figures(tuple(_row(sheet, columns, labelled=True))),
        Paragraph(sheet.posing("four_bars", sleeves=sleeves)),
    ]
    return sheet.problem(statement, parts, four=True)


def _from_critical(sheet: Worksheet, name: str, rule: str, unit: str, work: float) -> Line:
    """Calculates a quantity from F_krit. If that is printed rounded, the result does not turn exact again."""
    line = sheet.calculate(name, rule, unit)
    sheet.steps.trace(name, to_sympy(notation(rule)), work=work)
    if sheet.numeric or not sheet.is_rough(sheet.values["F_krit"]):
        return line
    sides = (*line.equations[0].sides[:-1], arrange(sheet.values[name], decimals=True))
    return replace(line, equations=(equation(*sides, rounded=True),))


def column_problem(column: Column, section: Section, *, heated: bool, sketches: bool = False) -> Problem:
    """Asks the weak axis, the buckling load and the safety of one column.

    The section is symmetric about y and z. The givens hold E, and F or else α_T and ΔT.
    """
    sheet, names = SectionSheet("euler-buckling", section), ("I_y", "I_z")
    sheet.heading("steiner")
    pieces = show_pieces(sheet, names)
    inertia.show_area(sheet, pieces)
    inertia.show_steiner(sheet, pieces, section.properties.centroid, names)
    weak = min(names, key=lambda name: section.number(sheet.values[name]))
    axis = Choice(sheet.posing.plain("axis"), ("y", "z"), weak[-1])
    sheet.pose(
        "weak_axis",
        [
            *sheet.boxes(*names, weight=2),
            sheet.choice("axis", axis, weight=1, text=sheet.wording("weak", axis=weak[-1], name=Sym(weak))),
        ],
    )
    shape = _figure(column, height=_SKETCHED, title=None, bent=True, pushed=not heated, labelled=True)
    sheet.heading("critical")
    if not sketches:
        sheet.draw(shape)
    sheet.say("case", case=column.case)
    length, own = _buckling_length(sheet, column, "l_k", work=_CASE_WORK)
    own = sheet.recall("l_k", section.unit) if sheet.numeric else own
    general = notation(f"pi^2 E {weak}/l_k^2")
    filled = substitute(general, {"E": sheet.given(symbol("E")), weak: sheet.printed(weak), "l_k": own})
    filled = filled if sheet.numeric else unstacked(filled)
    sheet.show(length, sheet.derive("F_krit", to_sympy(general), general, filled, unit="kN"))
    sheet.steps.trace("F_krit", to_sympy(general), work=_EULER_WORK)
    sheet.confirm(
        "F_krit",
        sheet.values["F_krit"],
        column.second_route(section.givens, symbol("E") * rational(repr(sheet.second["I_2"]))),
        _ROUNDED,
    )
    for name in names:
        sheet.case("axis", 1 / symbol(name), option=name[-1])
        if name != weak:
            sheet.case("F_krit", to_sympy(notation(f"pi^2 E {name}/l_k^2")), after=("axis", name[-1]))
    name, rule, unit = ("DeltaT_krit", "F_krit/(E A alpha_T)", "K") if heated else ("sigma_krit", "F_krit/A", "N/mm^2")
    is_rounded = column.case == _ROUNDED_CASE
    sheet.pose(
        "critical",
        [sheet.answer("l_k", weight=1, unit="m"), sheet.answer("F_krit", weight=2, unit="kN")],
        rounded=is_rounded,
        definitions=(Definition(sheet.posing("rounding"), frozenset({name, "S_k"})),) if is_rounded else (),
    )
    sheet.heading("safety", heated=heated)
    sheet.say("limit", heated=heated)
    with sheet.putting_in({"F_krit": "N"}):
        sheet.show(_from_critical(sheet, name, rule, unit, _LIMIT_WORK))
    sheet.say("compare", heated=heated)
    sheet.show(_from_critical(sheet, "S_k", "DeltaT_krit/DeltaT" if heated else "F_krit/F", "", _SAFETY_WORK))
    sheet.pose("safety", [sheet.answer(name, weight=1, unit=unit), sheet.answer("S_k", weight=1)], heated=heated)
    if sketches:
        sheet.heading("shape", answer="sketch")
        sheet.draw(shape)
        sheet.pose(
            "shape",
            sketch(weight=2, canvas=_figure(column, height=40, title=None, pushed=not heated), criteria="buckled"),
        )
    drawing = sheet.drawing(size=44 + 38j)
    drawing.frame_of_reference(section.properties.centroid, "S", {})
    figures = Figures((_figure(column, height=_TALLEST, title=None, pushed=not heated), sheet.dimensioned(drawing)))
    text = sheet.posing("column", foot=column.foot, head=column.head, heated=heated)
    return sheet.problem([figures, Paragraph(text)], sheet.parts, four=False)
