"""A worked problem with only some of its parts asked."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.symbolic import derivative, symbol
from klausurwerk.document.tree import Block, Heading, answers_in
from klausurwerk.working.problem import Answer, Definition, Part, Problem, Route, Use


def _without(route: Route, dropped: Mapping[str, Answer]) -> Route:
    """The route with each answer that has no box any more replaced by the way to it."""
    uses: dict[str, Use] = {}
    steps = {}
    for name, use in route.uses.items():
        if (answer := dropped.get(use.answer)) is None:
            uses[name] = use
        elif answer.variable:
            variable = symbol(answer.variable)
            steps[symbol(name)] = derivative(answer.exact, variable, use.order).xreplace({variable: use.place})
        elif answer.routes:
            inner = _without(answer.routes[0], dropped)
            steps[symbol(name)] = inner.formula
            uses |= inner.uses
        else:
            steps[symbol(name)] = answer.exact
    formula = sympy.S(route.formula.xreplace(steps))
    return Route(formula, {name: use for name, use in uses.items() if formula.has(symbol(name))})


def _rerouted(answer: Answer, dropped: Mapping[str, Answer]) -> Answer:
    routes = (_without(route, dropped) for route in answer.routes)
    cases = (case for case in answer.cases if not case.after or case.after[0] not in dropped)
    return replace(
        answer,
        routes=tuple(route for route in routes if route.uses),
        cases=tuple(replace(case, route=_without(case.route, dropped)) for case in cases),
    )


def up_to_last(blocks: Sequence[Block], asked: set[str]) -> tuple[Block, ...]:
    """A solution up to the end of the section in which the last of the asked results is found."""
    last = max(index for index, block in enumerate(blocks) if asked & answers_in(block))
    end = next((index for index in range(last + 1, len(blocks)) if isinstance(blocks[index], Heading)), len(blocks))
    return tuple(blocks[:end])


def only_parts(problem: Problem, numbers: Collection[int]) -> Problem:
    """The problem with only the parts of those numbers. Its solution ends with the section of the last answer.

    Of a part that is left out, only the definitions stay, each in front of the first asked part that needs it.
    A checkpoint that would lack a definition is no longer on offer.
    """
    dropped = {each.name: each for n, part in enumerate(problem.parts) if n not in numbers for each in part.answers}
    parts: list[Part] = []
    unsaid: list[Definition] = []
    for number, part in enumerate(problem.parts):
        if number not in numbers:
            unsaid += part.definitions
            continue
        needed = [each for each in unsaid if any(map(each.serves, part.answers))]
        unsaid = [each for each in unsaid if each not in needed]
        text = (*(piece for each in needed for piece in (*each.text, " ")), *part.text)
        parts.append(replace(part, text=text, answers=tuple(_rerouted(each, dropped) for each in part.answers)))
    checkpoints = (each for each in problem.checkpoints if not any(other.serves(each.answer) for other in unsaid))
    solution = up_to_last(problem.solution, {each.name for part in parts for each in part.answers})
    idle = [block for n, part in enumerate(problem.parts) if n not in numbers for block in part.shown_for_it]
    statement = tuple(block for block in problem.statement if block not in idle)
    return replace(problem, statement=statement, parts=tuple(parts), solution=solution, checkpoints=tuple(checkpoints))
