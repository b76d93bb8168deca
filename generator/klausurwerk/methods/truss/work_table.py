"""The sums over the bars that combine two load cases of a truss, as a table."""

from collections.abc import Sequence

from klausurwerk.algebra.formula import Formula, Frac, Series, Sym, add, multiply
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.document.tree import TEXT_WIDTH, Equation, Table
from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.truss.cases import Naming
from klausurwerk.methods.truss.model import bar_force, reduced_lengths
from klausurwerk.methods.truss.tracing import TrussTracing
from klausurwerk.working.asking import between
from klausurwerk.working.tables import side_by_side
from klausurwerk.working.worksheet import Worksheet

_ROW_WORK = 0.5


def work_sums(
    sheet: Worksheet, truss: Structure, tracing: TrussTracing, sums: Sequence[tuple[str, Naming, Naming, str]]
) -> None:
    """Table and result of each sum Σ S S̄ l/EA. A sum is its name, the namings of its two factors, and its unit."""
    length, lengths = reduced_lengths(truss)
    namings = list(dict.fromkeys(naming for _, first, second, _ in sums for naming in (first, second)))
    general = [
        notation(f"{a.any_bar} {b.any_bar} {length}" if a != b else f"{a.any_bar}^2 {length}") for _, a, b, _ in sums
    ]
    products = [
        [
            symbol(first(bar_force(member))) * symbol(second(bar_force(member))) * lengths[member]
            for member in truss.members
        ]
        for _, first, second, _ in sums
    ]

    def cell(value: Expr) -> Formula:
        return sheet.formula(sheet.resolve(value))

    head = [Sym("i"), Sym(length), *(Sym(naming.any_bar) for naming in namings), *general]
    rows = tuple(
        (
            (str(index + 1),),
            cell(lengths[member]),
            *(cell(symbol(naming(bar_force(member)))) for naming in namings),
            *(cell(column[index]) for column in products),
        )
        for index, member in enumerate(truss.members)
        if any(sheet.resolve(column[index]) != 0 for column in products)
    )
    totals = [cell(sum(column)) for column in products]
    foot = (sheet.wording("total"), *[()] * (len(namings) + 1), *totals)
    claims = tuple(Equation((add(map(cell, column)), total)) for column, total in zip(products, totals, strict=True))
    sheet.say("table", uniform=length == "l_i", complete=len(rows) == len(truss.members), empty=not rows)
    if rows:
        sheet.blocks += side_by_side(Table("c" * len(head), tuple(head), rows, foot, claims=claims), TEXT_WIDTH)
    lines = []
    for (name, first, second, unit), term, column in zip(sums, general, products, strict=True):
        sheet.define(name, sum(column) / symbol("EA"))
        traced = []
        for member, product in zip(truss.members, column, strict=True):
            rule = (
                symbol(first(bar_force(member)))
                * symbol(second(bar_force(member)))
                * tracing.length_over_stiffness(member)
            )
            kind, work = ("integral", _ROW_WORK) if sheet.resolve(product) != 0 else ("", 0)
            traced.append(sheet.steps.add(rule, kind, work=work, about=between(truss, member)))
        sheet.steps.trace(name, sum(traced), work=1)
        series = Series(term, tuple(sheet.formula(sheet.resolve(product)) for product in column))
        lines.append(sheet.result(name, multiply([Frac(notation("1"), Sym("EA")), series]), unit=unit))
    sheet.show(*lines)
