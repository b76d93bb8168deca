"""The line of a determinate beam in two stages: first the statics, then the integration with known reactions."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from klausurwerk.algebra.formula import ZERO, Sym
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Equation, Line
from klausurwerk.mechanics.structure import KINK, Ask
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.working.conditions import Condition, define_unknowns, eliminate, solved
from klausurwerk.working.frame.sheet import unit_of
from klausurwerk.working.notation import equation


def _reactions(line: FoepplLine) -> list[Expr]:
    return [unknown for ask, unknown in line.unknowns.items() if ask.is_reaction]


def _define(line: FoepplLine, conditions: Sequence[Condition], unknowns: Sequence[Expr]) -> None:
    define_unknowns(line.sheet, conditions, eliminate(conditions, unknowns))


def _solve(line: FoepplLine, conditions: Sequence[Condition], unknowns: Sequence[Expr], asked: Collection[Ask]) -> None:
    """One line for each condition, with what is known from the stage before put in."""
    sheet, units = line.sheet, {line.unknowns[ask]: unit_of(ask) for ask in asked if ask in line.unknowns}
    known = [replace(each, left=sheet.resolve(each.left)) for each in conditions]
    steps = eliminate(known, unknowns)
    values = solved(steps)
    _define(line, conditions, unknowns)

    def result(unknown: Expr, *before: Expr) -> Line:
        if unknown in units and sheet.first(unknown.name):
            return sheet.line(unknown.name, *map(sheet.formula, before), unit=units[unknown])
        return replace(sheet.line(unknown.name, *map(sheet.formula, before)), underlines=1)

    earlier: set[Expr] = set()
    for step in steps:
        condition, final = known[step.index], step.expression == values[step.unknown]
        own = equation(Sym(step.unknown.name), sheet.formula(step.expression))
        last = result(step.unknown) if final else Line((own,))
        put_in = any(values[each] != 0 for each in earlier & condition.left.free_symbols)
        stages = [condition.left, step.left] if put_in else [condition.left]
        first = [Equation((sheet.formula(each), ZERO)) for each in stages if each != step.unknown]
        earlier.add(step.unknown)
        lead = sheet.lead("condition", left=condition.stated[0])
        sheet.show(replace(last, equations=(*first, *last.equations), lead=lead))
    if pending := [step for step in reversed(steps) if step.expression != values[step.unknown]]:
        sheet.say("back")
        sheet.show(*(result(step.unknown, step.expression) for step in pending))


def statics(line: FoepplLine, asked: Collection[Ask] = ()) -> None:
    """The reactions, of which the `asked` ones get their marks, and M(x)."""
    line.sheet.say("equilibrium", first=line.sheet.first("equilibrium"), hinges=line.beam.hinges)
    _solve(line, line.conditions[: 2 + len(line.beam.hinges)], _reactions(line), asked)
    loaded = line.say_brackets("moment_line")
    line.show(*(["q"] if loaded else []), "M")


def same_statics(line: FoepplLine) -> None:
    """Defines the reactions without printing them, for a beam whose reactions and M(x) are on the sheet already."""
    _define(line, line.conditions[: 2 + len(line.beam.hinges)], _reactions(line))


def bending(line: FoepplLine) -> None:
    """Integrates M(x) twice, and finds the constants and kinks."""
    kinks = [line.unknowns[Ask(node, KINK)] for node in line.beam.hinges]
    line.integrate()
    line.sheet.say("supports", kinks=len(kinks))
    _solve(line, line.conditions[2 + len(line.beam.hinges) :], [*kinks, *line.constants], ())
