"""Euler's cases side by side."""

from collections.abc import Sequence

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.formula import Formula, Sym, multiply, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import rational, symbol, to_sympy
from klausurwerk.document.tree import Block, Figures, Line, Paragraph
from klausurwerk.drawing.scene import Scene, side_by_side
from klausurwerk.mechanics.buckling import EULER_CASES, Column
from klausurwerk.methods.strength.column_figure import TALLEST, column_figure
from klausurwerk.typeset.boxes import Box, words
from klausurwerk.working.notation import equation, in_decimals
from klausurwerk.working.problem import Choice, Part, Problem
from klausurwerk.working.worksheet import Worksheet, sketch

ROUNDING = 3e-3  # the tolerance towards the second route, since 0.7 stands for 0.6992
_BARS = "ABCD"
_BETWEEN_COLUMNS = 9  # mm


def _row(sheet: Worksheet, columns: Sequence[Column], **style: bool) -> list[Scene]:
    longest = max(float(sheet.givens.sample(column.length)) for column in columns)
    return [
        column_figure(
            column,
            TALLEST * float(sheet.givens.sample(column.length)) / longest,
            sheet.lead("bar", name=name),
            **style,
        )
        for name, column in zip(_BARS, columns, strict=False)
    ]


def buckling_length(
    sheet: Worksheet, column: Column, name: str, lead: Box | None = None, work: float | None = None
) -> tuple[Line, Formula]:
    """The line that works out the buckling length, and its value with a decimal factor, as the tables give it."""
    factors = [arrange(column.factor, decimals=True)] if column.factor != 1 else []
    rule = multiply([*factors, in_decimals(column.length)], dotted=not column.length.is_Symbol)
    others = (
        float(rational(factor) / column.factor)
        for _, factor in EULER_CASES.values()
        if rational(factor) != column.factor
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
    """Asks which of up to four columns has the highest buckling load, that load, and the column's boundary conditions.

    `conditions` are the kinds of end in the order in which the sheet lists their boundary conditions.
    """
    sheet, bars = Worksheet("euler-buckling", givens), dict(zip(_BARS, columns, strict=False))
    sheet.rounds = True
    sheet.heading("shapes", answer="sketch")
    sheet.draw(*_row(sheet, columns, bent=True))
    sheet.heading("loads")
    sheet.say("euler")
    for name, column in bars.items():
        length, own = buckling_length(sheet, column, f"l_k_{name}", sheet.lead("case_of", name=name, case=column.case))
        rule = notation("pi^2 EI/l^2")
        general = substitute(rule, {"EI": arrange(column.stiffness), "l": Sym(f"l_k_{name}")})
        filled = substitute(rule, {"EI": sheet.given(column.stiffness), "l": own})
        steps = [general] if own == Sym("l") else [general, filled]
        sheet.show(length, sheet.derive(f"F_{name}", to_sympy(general), *steps, unit="kN", lead=words("")))
        sheet.confirm(f"F_{name}", sheet.values[f"F_{name}"], column.second_route(givens, column.stiffness), ROUNDING)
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
        Part(sheet.posing("shapes", count=len(bars)), shapes),
        Part(sheet.posing("highest"), (*boxes, sheet.answer("F_krit", weight=2, unit="kN"))),
        Part((*sheet.posing("conditions"), " ", *sheet.posing("pairs", pairs=pairs)), tuple(ends)),
    ]
    sleeves = [name for name, column in bars.items() if column.head == "clamp"]
    statement: list[Block] = [
        Figures(tuple(_row(sheet, columns, labelled=True))),
        Paragraph(sheet.posing("four_bars", sleeves=sleeves, last=list(bars)[-1])),
    ]
    return sheet.problem(statement, parts, four=True)
