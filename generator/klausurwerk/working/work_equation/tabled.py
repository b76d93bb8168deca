"""The terms of work equations as tables, so that each has the name of its member."""

from collections.abc import Sequence
from typing import NamedTuple

from klausurwerk.algebra.formula import Formula, Frac, Sym, add, multiply
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Equation, Line, Table
from klausurwerk.drawing.diagrams import icon
from klausurwerk.mechanics.structure import Ask
from klausurwerk.working.asking import between, title_of
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.statics.state import State
from klausurwerk.working.tables import fits, in_pieces, side_by_side
from klausurwerk.working.work_equation.lines import bar_number, weighted
from klausurwerk.working.work_equation.terms import Work, pair, total

_ICON = 11 + 3.5j
Column = tuple[Cell, list[Cell]]


class WorkSum(NamedTuple):
    """The terms that add up to the quantity `name`."""

    name: str
    real: State
    virtual: State
    terms: Sequence[Work]


def _term(sheet: FrameSheet, term: Work) -> Formula:
    """A term with its numbers: times its weight, or over its stiffness if the work is not scaled."""
    if sheet.reference_name or term.weight == 1:
        return weighted(sheet, term.weight, term.formula)
    return Frac(term.formula, sheet.formula(1 / term.weight))


def _show_rows(sheet: FrameSheet, terms: Sequence[Work], diagrams: Sequence[Cell], names: Column | None) -> None:
    """One row a term. Without a column of `names`, the terms make one sum."""
    beams = len(bars_of(sheet.structure)) < len(sheet.structure.members)
    places = [
        {"kind": each.kind, "place": each.place, "beams": beams, "bar": bar_number(sheet, each)} for each in terms
    ]
    claims = [Equation((_term(sheet, term), sheet.number(term.rule)), rounded=sheet.in_plain_numbers) for term in terms]
    first: list[Column] = [*filter(None, [names])]
    first.append((sheet.wording("column_place"), [sheet.wording("place", **place) for place in places]))
    optional: list[Column] = []
    factor: Cell = ()
    if sheet.reference_name and any(term.weight != 1 for term in terms):
        only = {term.kind for term in terms} == {"bending"}
        factor = Frac(Sym("I_c"), Sym("I")) if only else sheet.wording("column_weight")
        optional.append((factor, [sheet.formula(term.weight) for term in terms]))
    for index, diagram in enumerate(diagrams) if any(term.shapes for term in terms) else ():
        optional.append((diagram, [icon(term.shapes[index], _ICON) if term.shapes else () for term in terms]))
    last: list[Column] = [
        (sheet.wording(head), [claim.sides[side] for claim in claims])
        for side, head in enumerate(("column_term", "column_value"))
    ]
    # Where the factors have no room for a column, the head of the terms names them.
    named = [(sheet.wording("column_term", factor=factor, ratio=isinstance(factor, Frac)), last[0][1]), last[1]]
    choices = ([*first, *optional, *last], [*first, *optional[bool(factor) :], *named], [*first, *named])
    columns = next((each for each in choices if fits([[head, *cells] for head, cells in each], TEXT_WIDTH)), None)
    if columns is None:
        owners = names[1] if names else [()] * len(terms)
        leads = (
            sheet.lead("term_of", name=name, place=sheet.wording("place", **place))
            for name, place in zip(owners, places, strict=True)
        )
        sheet.show(*(Line((claim,), lead) for claim, lead in zip(claims, leads, strict=True)))
        return
    foot: tuple[Cell, ...] = ()
    if not names and len(terms) > 1:
        whole = sheet.number(total(terms))
        foot = (sheet.wording("total"), *[()] * (len(columns) - 2), whole)
        claims.append(Equation((add(claim.sides[1] for claim in claims), whole), rounded=True))
    rows = tuple(zip(*(cells for _, cells in columns), strict=True))
    layout = "l" * len(first) + "c" * (len(columns) - len(first) - len(last)) + "lr"
    pieces = in_pieces(Table(layout, tuple(head for head, _ in columns), rows, foot, claims=tuple(claims)))
    bending = [index for index, term in enumerate(terms) if term.shapes]
    if names and len(pieces) > 1 and 0 < len(bending) < len(terms):  # too long for one: bending, then the rest
        for group in (bending, [index for index in range(len(terms)) if index not in bending]):
            _show_rows(sheet, [terms[each] for each in group], diagrams, (names[0], [names[1][each] for each in group]))
    else:
        sheet.blocks += pieces


def show_table(real: State, virtual: State, terms: Sequence[Work]) -> None:
    """One row a term, with the two shapes that it couples, and their sum."""
    _show_rows(real.sheet, terms, [Sym(state.mark.on("M")) for state in (real, virtual)], None)


def show_sums(sheet: FrameSheet, sums: Sequence[WorkSum]) -> None:
    """The terms of several sums in one table."""
    names: list[Cell] = [Sym(each.name) for each in sums for _ in each.terms]
    heads: list[Cell] = []
    for index, states in (("i", [each.real for each in sums]), ("k", [each.virtual for each in sums])):
        moments = list(dict.fromkeys(Sym(state.mark.on("M")) for state in states))
        heads.append(sheet.wording("column_states", names=moments if len(moments) < 3 else [Sym(f"M__{index}")]))
    if names:
        _show_rows(sheet, [term for each in sums for term in each.terms], heads, ((), names))


def show_bars(sheet: FrameSheet, sums: Sequence[WorkSum]) -> None:
    """For a truss: one row a bar, with its force in each state and its elastic term in each sum."""
    structure, number = sheet.structure, sheet.number
    bars = [bar for bar in bars_of(structure) if structure.members[bar].EA is not None]
    if not bars:
        return
    weights = [sheet.resolve(sheet.reference / structure.members[bar].EA) for bar in bars]
    ratio = [Frac(Sym("A_c"), Sym("A"))] if any(weight != 1 for weight in weights) else []
    columns: list[Column] = [
        (sheet.wording("column_bar"), [(title_of(structure, bar),) for bar in bars]),
        (Sym("l"), [number(structure.lengths[bar]) for bar in bars]),
    ]
    if ratio:
        columns.append((ratio[0], list(map(number, weights))))
    for state in dict.fromkeys(state for each in sums for state in (each.real, each.virtual)):
        columns.append((Sym(state.mark.on("S")), [number(state.value(Ask(bar, "N", 0))) for bar in bars]))
    foot: list[Cell] = [sheet.wording("total"), *[()] * (len(columns) - 1)]
    claims = []
    for each in sums:
        terms = {term.place: term for term in each.terms if term.kind == "axial"}
        rules = [total(filter(None, [terms.get(between(structure, bar))])) for bar in bars]
        forces = pair(*(Sym(state.mark.on("S")) for state in (each.real, each.virtual)))
        columns.append((multiply([*ratio, *forces, Sym("l")]), list(map(number, rules))))
        foot.append(whole := number(total(terms.values())))
        claims.append(Equation((add(map(number, rules)), whole), rounded=True))
    rows = tuple(zip(*(cells for _, cells in columns), strict=True))
    heads = tuple(head for head, _ in columns)
    table = Table("c" + "r" * (len(columns) - 1), heads, rows, tuple(foot), claims=tuple(claims))
    sheet.blocks += [piece for part in side_by_side(table, TEXT_WIDTH) for piece in in_pieces(part)]
