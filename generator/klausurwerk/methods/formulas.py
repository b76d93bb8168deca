"""Poses and works a chain of formulas: for each step the formula, the values put in, and the result."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from string import ascii_lowercase

import numpy as np

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.floats import Approximation, real_at, seeded
from klausurwerk.algebra.formula import Sym, symbol_names
from klausurwerk.algebra.symbolic import rational
from klausurwerk.document.tree import Heading, Paragraph, Picture
from klausurwerk.errors import ModelError
from klausurwerk.problem_files.brief import Brief
from klausurwerk.problem_files.chain_file import ChainPart, FormulaChain
from klausurwerk.working.problem import Answer, Part, Problem, shares
from klausurwerk.working.worksheet import Worksheet

_WEIGHT = 2  # of an answer whose part states no points
_FEWEST_POINTS = 5  # of the seeded values of the symbols, at which the formulas must be real
_AGREEMENT = 1e-9  # angle functions are worked in floating point


def _answers(sheet: Worksheet, chain: FormulaChain, part: ChainPart, letter: str) -> Iterator[Answer]:
    count, units = len(part.asks) or 1, {step.name: step.unit for step in chain.steps}
    for index, weight in enumerate(shares(part.points or Fraction(_WEIGHT * count), [1] * count)):
        if part.asks:
            yield sheet.answer(part.asks[index], weight, units[part.asks[index]], stated=part.points is not None)
        else:
            yield Answer(f"part {letter}", None, None, weight)


def _leading_to(chain: FormulaChain, asks: tuple[str, ...]) -> set[str]:
    """The names of the asked steps, and of all that they follow from."""
    needed = set(asks)
    for step in reversed(chain.steps):
        if step.name in needed:
            needed |= set(symbol_names(step.formula))
    return needed


def _check_symbols(sheet: Worksheet, asks: Sequence[str]) -> None:
    """Raises `ModelError` if the answers are real for too few values of their symbols.

    Formulas are compared at seeded positive values of their symbols, so they must be real at enough of those.
    """
    points = {name: seeded(name) for name in sheet.givens.names}
    formulas = [Approximation(arrange(sheet.values[name])) for name in asks]
    for count, name in enumerate(asks, 1):
        with np.errstate(all="ignore"):
            real = real_at(points, formulas[:count])
        if real.sum() < _FEWEST_POINTS:
            cause = f"{name} is real for too few sizes of its symbols to be graded as a formula; use 'mode: numeric'"
            raise ModelError(cause, "steps", name)


def chain_problem(chain: FormulaChain, picture: Picture | None, *, symbolic: bool = False) -> Problem:
    """Poses and works the chain. Each part has the steps that lead to its answers.

    Steps that lead to none come last.
    """
    sheet = Worksheet(
        "formulas", chain.givens.as_typical() if symbolic else chain.givens, brief=Brief(title=chain.title)
    )
    sheet.rounds = True
    for item in chain.givens.items:
        if symbolic and item.value is not None and item.value <= 0:
            cause = f"a symbol counts as positive, but {item.name} is not; put its sign into the formulas"
            raise ModelError(cause, "parameters", item.name)
    names = tuple(step.name for step in chain.steps)
    parts = chain.parts or (ChainPart((), names, None, ()),)
    remaining, largest, posed = list(chain.steps), dict[str, Fraction](), list[Part]()
    for letter, part in zip(ascii_lowercase, parts, strict=False):
        needed = set(names) if part is parts[-1] else _leading_to(chain, part.asks)
        due = [step for step in remaining if step.name in needed]
        for step in due:
            remaining.remove(step)
            if step.title:
                sheet.blocks.append(Heading(step.title))
            if step.text:
                sheet.blocks.append(Paragraph(step.text, leads_on=True))
            sheet.show(sheet.calculate(step.name, step.formula, step.unit))
            if step.title:
                sheet.offer_named(step.name, step.unit, "titled", title=step.title)
            number = chain.givens.value(sheet.values[step.name])
            scale = float(max((largest.get(name, 0) for name in symbol_names(step.formula)), default=0))
            sheet.confirm(step.name, number, rational(step.value), _AGREEMENT, scale=1e-6 * (scale or 1))
            largest[step.name] = abs(step.value)
        if not part.asks:
            sheet.blocks.append(Heading(sheet.wording("part", letter=letter) or part.text, answer=f"part {letter}"))
            sheet.blocks.append(Paragraph(part.solution or sheet.wording("by_hand")))
        remark = part.solution or (() if due else sheet.wording("above"))
        posed.append(
            Part(
                part.text or sheet.posing("all", names=list(map(Sym, names))),
                tuple(_answers(sheet, chain, part, letter)),
                title=sheet.wording("part", letter=letter),
                remark=remark if part.asks else (),
            )
        )
    if symbolic:
        _check_symbols(sheet, [name for part in parts for name in part.asks])
    return sheet.problem([*filter(None, [picture]), *map(Paragraph, chain.paragraphs)], posed, own_order=True)
