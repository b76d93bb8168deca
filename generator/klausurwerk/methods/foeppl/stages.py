"""Prints the way to a beam's line: first equilibrium, then the integration with all that is known put in.

Reactions that equilibrium leaves open are found with the constants, from the conditions at the supports.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import ZERO, Formula, Sym
from klausurwerk.algebra.symbolic import Expr, tidy
from klausurwerk.document.tree import Equation, Line
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.foeppl.equilibrium import balances
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.elimination import sum_of
from klausurwerk.working.frame.related_loads import related_loads
from klausurwerk.working.frame.sheet import unit_of
from klausurwerk.working.notation import equation


def _result(line: FoepplLine, unknown: Expr, asked: Collection[Ask], *steps: Formula) -> Line:
    """The value of an unknown, which has to agree with its definition. One that is `asked` gets its marks."""
    sheet, name = line.sheet, unknown.name
    sheet.confirm(name, sum_of(line.solving.rule(unknown)), sheet.values[name])
    ask = next((ask for ask in asked if line.unknowns.get(ask) == unknown), None)
    if ask and sheet.first(name):
        return sheet.line(name, *steps, unit=unit_of(ask))
    return sheet.line(name, *steps)


def _solved(line: FoepplLine, unknown: Expr, sums: Sequence[Formula], lead: Box, asked: Collection[Ask]) -> Line:
    """The sums that are zero, and the unknown that has just been found from them."""
    if line.is_open(unknown):
        line.pending.append(unknown)
        last = Line((equation(Sym(unknown.name), line.sheet.formula(sum_of(line.solving.found[unknown]))),))
    else:
        last = _result(line, unknown, asked)
    first = (Equation((each, ZERO)) for each in dict.fromkeys(sums) if each != Sym(unknown.name))
    return replace(last, equations=(*first, *last.equations), lead=lead)


def _put_back(line: FoepplLine, asked: Collection[Ask]) -> Iterator[Line]:
    """The values of those unknowns that were found in terms of others, as far as these are known by now."""
    for index, unknown in enumerate([each for each in reversed(line.pending) if not line.is_open(each)]):
        line.pending.remove(unknown)
        rule = line.sheet.formula(sum_of(line.solving.found[unknown]))
        yield replace(_result(line, unknown, asked, rule), lead=line.sheet.lead("back", further=index > 0))


def equilibrium_lines(line: FoepplLine, asked: Collection[Ask] = ()) -> list[Line]:
    """Finds the reactions, each from the sum that has the fewest unknowns left."""
    lines, sums = [], balances(line)
    while sums := [each for each in sums if line.open_in(each.residual)]:
        balance = min(sums, key=lambda each: len(line.open_in(each.residual)))
        unknown = line.solve(balance.residual)
        lines.append(_solved(line, unknown, [balance.written(line, unknown)], balance.lead, asked))
    return [*lines, *_put_back(line, asked)]


def statics(line: FoepplLine, asked: Collection[Ask] = ()) -> None:
    """Prints the reactions as far as equilibrium gives them. The `asked` ones get their marks."""
    sheet, degree = line.sheet, line.degree
    first = sheet.first("equilibrium")
    related = related_loads(sheet) if first else []
    sheet.say("equilibrium", first=first, hinges=line.beam.hinges, degree=degree, related=related)
    sheet.show(*equilibrium_lines(line, asked))


def bending(line: FoepplLine, asked: Collection[Ask] = (), zeros: Sequence[tuple[str, int]] = ()) -> None:
    """Integrates M(x) twice, and finds all that is still unknown.

    `zeros` are the levels and numbers of nodes at which the line vanishes, by default those of the supports.
    """
    sheet, left = line.sheet, list(zeros or line.held)
    line.integrate()
    sheet.say("supports", kinks=len(line.beam.hinges), symmetric=bool(zeros))
    while left:
        level, node = min(left, key=lambda each: len(line.open_in(line.at(*each))))
        left.remove((level, node))
        sums, residual = [line.filled(level, node)], line.so_far(line.at(level, node))
        if residual.has(*line.pending):
            rules = {each: sum_of(line.solving.rule(each)) for each in line.pending}
            sums.append(sheet.formula(tidy(residual.xreplace(rules))))
        lead = sheet.lead("condition", left=line.function(level, sheet.formula(line.beam.places[node])))
        sheet.show(_solved(line, line.solve(residual), sums, lead, asked))
    sheet.show(*_put_back(line, asked))
