"""A worked problem with only some of its parts asked."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace

import sympy

from klausurwerk.algebra.symbolic import derivative, symbol
from klausurwerk.document.tree import Block, Heading, Items, Text, lines_of
from klausurwerk.working.problem import Answer, Part, Problem, Route, Use

_REQUEST = re.compile(r" ?Geben Sie [^.]*\san\.")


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


def _answers_in(block: Block) -> set[str | None]:
    marked = block.items if isinstance(block, Items) else [block] if isinstance(block, Heading) else lines_of([block])
    return {each.answer for each in marked}


def _without_requests(text: Text) -> Text:
    """The text without the sentences that call for a box."""
    others = [each for each in text if not isinstance(each, str)]
    flat = "".join(each if isinstance(each, str) else f"\0{others.index(each)}\0" for each in text)
    pieces = _REQUEST.sub("", flat).split("\0")
    return tuple(others[int(piece)] if index % 2 else piece for index, piece in enumerate(pieces) if piece)


def only_parts(problem: Problem, numbers: Collection[int]) -> Problem:
    """The problem with only the parts of those numbers. Its solution ends with the section of the last answer.

    A part that is left out before an asked one leads into that one, because it may define its symbols and signs.
    """
    dropped = {each.name: each for n, part in enumerate(problem.parts) if n not in numbers for each in part.answers}
    parts: list[Part] = []
    lead: Text = ()
    for number, part in enumerate(problem.parts):
        if number in numbers:
            parts.append(Part((*lead, *part.text), tuple(_rerouted(each, dropped) for each in part.answers)))
        lead = () if number in numbers else (*lead, *_without_requests(part.text), " ")
    asked, blocks = {each.name for part in parts for each in part.answers}, problem.solution
    last = max(index for index, block in enumerate(blocks) if asked & _answers_in(block))
    end = next((index for index in range(last + 1, len(blocks)) if isinstance(blocks[index], Heading)), len(blocks))
    return replace(problem, parts=tuple(parts), solution=blocks[:end])
