"""Prints the work equation: in general terms, with its numbers, and as a table."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from klausurwerk.algebra.formula import (
    ONE,
    Formula,
    Frac,
    Integral,
    Neg,
    Power,
    Product,
    Series,
    StandsFor,
    Sum,
    Sym,
    add,
    integer,
    multiply,
    negate,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Equation, Line, Table
from klausurwerk.drawing.diagrams import icon
from klausurwerk.working.asking import between
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.runs import LoadShape, Run
from klausurwerk.working.statics.state import State
from klausurwerk.working.tables import fits, in_pieces
from klausurwerk.working.work_equation.terms import ELASTIC, Work, pair, total

_ICON = 11 + 4j


def _weighted(sheet: FrameSheet, weight: Expr, formula: Formula) -> Formula:
    factor = sheet.formula(weight)
    if factor == ONE or formula == ONE:
        return formula if factor == ONE else factor
    if isinstance(formula, Neg):
        return negate(_weighted(sheet, weight, formula.operand))
    if isinstance(formula, Product) and formula.dotted:
        return Product((factor, *formula.factors), dotted=True)
    return sheet.product(factor, formula)


def written(sheet: FrameSheet, terms: Sequence[Work]) -> Formula:
    """The sum with its numbers. A factor in symbols is pulled out of the terms that share it."""
    parts = []
    for weight, group in groupby(terms, key=lambda term: term.weight):
        formulas = [term.formula for term in group]
        pulled = [Sum(tuple(formulas))] if weight.free_symbols and len(formulas) > 1 else formulas
        parts += [_weighted(sheet, weight, formula) for formula in pulled]
    return add(parts)


def _general(real: State, virtual: State, terms: Sequence[Work]) -> Formula:
    """The integral or sum for terms of one kind."""
    sheet, kind, members = virtual.sheet, terms[0].kind, virtual.sheet.structure.members
    reference = [Sym(sheet.reference_name)] if sheet.reference_name else []
    in_bars = all(
        members[name].bar for name in members if between(sheet.structure, name) in {term.place for term in terms}
    )
    letter = {"bending": "M", "gradient": "M", "spring": "R", "settlement": "R"}.get(kind, "S" if in_bars else "N")
    ours, theirs = (Sym(state.mark.on(letter)) for state in (real, virtual))
    if kind not in ELASTIC:
        factors = {"warming": "alpha_T T_0 l", "gradient": "alpha_T (DeltaT/h)", "settlement": "s"}[kind]
        body = multiply([theirs, notation(factors)])
        scale = reference if terms[0].weight != 1 else []
        return multiply([*scale, Integral(body) if kind == "gradient" else Series(body)])
    over = {"bending": "EI", "axial": "EA", "spring": "k"}[kind]
    ratio = [Frac(multiply(reference), Sym(over))]
    if reference and over == sheet.stiffness:
        ratio = [Frac(Sym(f"{over[1]}_c"), Sym(over[1]))] if any(term.weight != 1 for term in terms) else []
    body = multiply([*ratio, *pair(ours, theirs), *([Sym("l")] if letter == "S" else [])])
    return Integral(body) if letter in "MN" else Series(body)


def general(real: State, virtual: State, terms: Sequence[Work]) -> Formula:
    """The work equation in general terms, with only the kinds of work that occur."""
    parts: list[Formula] = []
    for kind in dict.fromkeys(term.kind for term in terms):
        found = [term for term in terms if term.kind == kind]
        shown, value = _general(real, virtual, found), written(real.sheet, found)
        parts.append(negate(StandsFor(shown, negate(value))) if kind == "settlement" else StandsFor(shown, value))
    return add(parts)


def show_rises(sheet: FrameSheet, load_shapes: Iterable[tuple[Run, LoadShape]]) -> None:
    """Where the ordinates come from that a diagram does not show."""
    lines = []
    for run, load_shape in filter(sheet.first, load_shapes):
        length, number = sheet.formula(run.length), sheet.number
        if load_shape.kind == "peak":
            arms = (load_shape.at * run.length, (1 - load_shape.at) * run.length)
            rise = Frac(multiply(map(number, (load_shape.load, *arms)), dotted=True), length)
        else:
            top = multiply([number(load_shape.load), Power(length, integer(2))], dotted=True)
            rise = Frac(top, integer(8 if load_shape.kind == "parabola" else 16))
        chained = equation(
            StandsFor(Sym("M_f" if "f" in sheet.givens.names else "f"), rise),
            rise,
            sheet.formula(load_shape.rise),
            rounded=sheet.is_rounded(load_shape.rise),
        )
        lines.append(Line((chained,), sheet.lead("rise", kind=load_shape.kind, place=run.label)))
    if lines and sheet.first("rises"):
        sheet.say("rises", letter=Sym("M_f" if "f" in sheet.givens.names else "f"))
    sheet.show(*lines)


def show_weights(sheet: FrameSheet, terms: Iterable[Work]) -> None:
    """The ratios of stiffnesses that stand in front of the terms of bars and springs."""
    lines = []
    for term in terms:
        below = {"axial": "EA", "spring": "k"}.get(term.kind, sheet.stiffness)
        if (
            sheet.in_plain_numbers
            and sheet.reference_name
            and below != sheet.stiffness
            and sheet.first((below, term.weight))
        ):
            ratio = Frac(sheet.formula(sheet.reference), sheet.formula(sheet.reference / term.weight))
            named = StandsFor(Frac(Sym(sheet.reference_name), Sym(below)), ratio)
            chained = equation(named, ratio, sheet.formula(term.weight), rounded=sheet.is_rounded(term.weight))
            lines.append(Line((chained,), sheet.lead("weight", kind=term.kind, place=term.place)))
    sheet.show(*lines)


def show_table(real: State, virtual: State, terms: Sequence[Work]) -> None:
    """One row a term, with the two shapes that it couples."""
    sheet, beams = real.sheet, bool(real.ends("M"))
    claims = [
        Equation((_weighted(sheet, term.weight, term.formula), sheet.number(term.rule)), rounded=sheet.in_plain_numbers)
        for term in terms
    ]
    columns: list[tuple[Cell, list[Cell]]] = [
        (
            sheet.wording("column_place"),
            [sheet.wording("place", kind=term.kind, place=term.place, beams=beams) for term in terms],
        )
    ]
    if sheet.reference_name and any(term.weight != 1 for term in terms):
        only = {term.kind for term in terms} == {"bending"}
        head = Frac(Sym("I_c"), Sym("I")) if only else sheet.wording("column_weight")
        columns.append((head, [sheet.formula(term.weight) for term in terms]))
    if any(term.shapes for term in terms):
        for index, state in enumerate((real, virtual)):
            icons: list[Cell] = [icon(term.shapes[index], _ICON) if term.shapes else () for term in terms]
            columns.append((Sym(state.mark.on("M")), icons))
    columns.append((sheet.wording("column_term"), [claim.sides[0] for claim in claims]))
    columns.append((sheet.wording("column_value"), [claim.sides[1] for claim in claims]))
    while len(columns) > 3 and not fits([[head, *cells] for head, cells in columns], TEXT_WIDTH):
        del columns[1]
    if not fits([[head, *cells] for head, cells in columns], TEXT_WIDTH):
        leads = (sheet.lead("place", kind=term.kind, place=term.place, beams=beams) for term in terms)
        sheet.show(*(Line((claim,), lead) for claim, lead in zip(claims, leads, strict=True)))
        return
    whole = sheet.number(total(terms))
    foot = (sheet.wording("total"), *[()] * (len(columns) - 2), whole) if len(terms) > 1 else ()
    rows = tuple(zip(*(cells for _, cells in columns), strict=True))
    claims.append(Equation((add(claim.sides[1] for claim in claims), whole), rounded=True))
    table = Table(
        "l" + "c" * (len(columns) - 3) + "lr", tuple(head for head, _ in columns), rows, foot, claims=tuple(claims)
    )
    sheet.blocks += in_pieces(table)
