"""What must hold for every worked problem, drawn or fixed."""

import re
from fractions import Fraction
from functools import cache
from itertools import product

import numpy as np
import pytest
import sympy

import klausurwerk
from klausurwerk.algebra.evaluate import evaluate
from klausurwerk.algebra.formula import Bracket, Call, Integral, Num, children, has_unit, rebuild, symbol_names, walk
from klausurwerk.algebra.numbers import magnitude
from klausurwerk.algebra.plain import plain
from klausurwerk.algebra.symbolic import fraction, rational, symbol
from klausurwerk.algebra.units import Quantity
from klausurwerk.document.tree import TEXT_WIDTH, Heading, Items, Table, lines_of, scenes_of
from klausurwerk.drawing.collisions import collisions
from klausurwerk.exam.key import problem_entry
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import scored
from klausurwerk.render.latex import to_latex
from klausurwerk.typeset.boxes import Atom, Row, Scripted, Stack, Wrap
from klausurwerk.typeset.lower import lower
from support import KINDS, MODES, problems


@cache
def newton_cotes(order=12):
    """Weights that integrate a polynomial of that degree exactly from evenly spaced values."""
    powers = sympy.Matrix(order + 1, order + 1, lambda power, node: sympy.Rational(node, order) ** power)
    weights = powers.LUsolve(sympy.Matrix([sympy.Rational(1, power + 1) for power in range(order + 1)]))
    return [(Fraction(node, order), fraction(weight)) for node, weight in enumerate(weights)]


def evaluator(problem, stretch=1):
    sample = problem.givens.sample
    names = {
        *problem.givens.names,
        "x",
        "xi",
        "theta",
        *(f"{letter}_{number}" for letter in "xs" for number in range(1, 30)),
    }
    known = {
        name: Quantity(fraction(sample(problem.values.get(name, symbol(name))))) for name in {*names, *problem.values}
    }

    known["x"] = Quantity(known["x"].value * stretch)

    def value(side, values=known):
        def function(node):
            if isinstance(node, Integral):
                low, high = (value(bound).value for bound in node.bounds)
                points = ((Quantity(low + (high - low) * share), weight) for share, weight in newton_cotes())
                terms = (weight * value(node.body, known | {node.variable: at}).value for at, weight in points)
                return Quantity((high - low) * sum(terms))
            variable, expr = problem.functions[node.name]
            place = values[variable.name] if node.place is None else value(node.place, values)
            return Quantity(
                fraction(sample(sympy.diff(expr, variable, node.order).subs(variable, rational(place.value))))
            )

        return evaluate(side, values, function)

    return value


def nudged(side):
    """The formula once for each number in it that may be rounded, with that number half a digit larger."""
    if isinstance(side, Num):
        if side.places or len(str(side.value.numerator)) >= 4:
            yield Num(side.value + Fraction(10) ** (magnitude(side.value) - 3) / 2)
        return
    for child in {id(child): child for child in children(side)}.values():
        for changed in nudged(child):
            yield rebuild(side, lambda each, old=child, new=changed: new if each is old else each)


def equations_of(problem):
    return equations_in(problem.solution)


def equations_in(blocks):
    claims = [claim for block in blocks if isinstance(block, Table) for claim in block.claims]
    return [*(equation for line in lines_of(blocks) for equation in line.equations), *claims]


def has_angles(equation):
    """Their functions are evaluated in floating point."""
    return any(isinstance(node, Call) and node.name != "sqrt" for side in equation.sides for node in walk(side))


def has_arcs(equation):
    """Their integrals are no polynomials."""
    return any(
        isinstance(node, Integral) and node.variable == "theta" for side in equation.sides for node in walk(side)
    )


def equations_hold(problem):
    """Exactly, but for what the rounding of the printed numbers to four digits can explain."""
    values = [evaluator(problem)]
    if any(isinstance(node, Bracket) for each in equations_of(problem) for node in walk(each.sides[-1])):
        # Also in the last member, where all brackets are open
        level, sample = (
            [point.real for point in problem.structure.points.values() if point.imag == 0],
            problem.givens.sample,
        )
        values = [
            evaluator(problem, Fraction(share * max(level)) / fraction(sample(symbol("x")))) for share in (0.3, 0.97)
        ]
    count = 0
    for equation, value in product(equations_of(problem), values):
        first, *others = (value(side).value for side in equation.sides)
        for side, other in zip(equation.sides[1:], others, strict=True):
            if abs(first - other) > abs(first) / 10 ** (5 if has_arcs(equation) else 12) + Fraction(
                1, 10 ** (13 if has_angles(equation) or "x_0" in problem.values else 25)
            ):
                pairs = ((equation.sides[0], first), (side, other))
                slack = sum(abs(value(each).value - exact) for formula, exact in pairs for each in nudged(formula))
                assert abs(first - other) <= slack * Fraction(101, 100), list(map(plain, equation.sides))
        assert len({value(side).dimension for side in equation.sides if has_unit(side) and not symbol_names(side)}) <= 1
        count += len(others)
    assert count > 0 or all(answer.choice for answer in problem.answers)


def formulas_are_tidy(problem):
    for side in (side for each in equations_of(problem) for side in each.sides):
        assert not re.search(
            r"\+ -|- -|(?<![\w.^(-])[01]\*[a-jl-zA-JL-Z](?![mN])|(?<!\d\d\d)\.0\b(?!\*[mkN°])", plain(side)
        ), plain(side)
    source = to_latex(pages.solution(Cover("Test"), [scored(problem, 1)]))
    assert not re.search(r"slot|None|\x01|\bat_", source)


def answers_are_marked_once(problem):
    marked = [line.answer for line in lines_of(problem.solution)]
    marked += [block.answer for block in problem.solution if isinstance(block, Heading)]
    marked += [item.answer for block in problem.solution if isinstance(block, Items) for item in block.items]
    assert [marked.count(answer.name) for answer in problem.answers] == [1] * len(problem.answers)


def routes_give_the_answers(problem):
    sample, earlier = problem.givens.sample, {each.name: each for each in problem.answers if problem.order}
    for answer in problem.answers:
        scores = {
            case.option: sample(
                case.route.formula.xreplace({symbol(name): earlier[name].exact for name in case.route.uses})
            )
            for case in answer.cases
            if case.option and not case.after
        }
        assert not scores or max(scores, key=scores.get) == answer.choice.right
        for route in answer.routes:
            known = {}
            for name, use in route.uses.items():
                value = earlier[use.answer].exact
                if use.place is not None:
                    variable = symbol(earlier[use.answer].variable)
                    value = sympy.diff(value, variable, use.order).subs(variable, use.place)
                known[symbol(name)] = value
            difference = float(sample(route.formula.xreplace(known) - answer.exact))
            difference = np.sin(difference) if answer.period else difference
            assert abs(difference) <= 1e-12 * abs(float(sample(answer.exact))) + 1e-25, (answer.name, route.formula)
        earlier[answer.name] = answer


def transcribed(box):
    """As someone would type what they see on the page."""
    match box:
        case Atom(kind, text):
            return " " if kind == "space" else text
        case Row(items):
            return "".join(map(transcribed, items))
        case Stack(top, bottom):
            return f"(({transcribed(top)})/({transcribed(bottom)}))"
        case Scripted(base, sub, sup):
            return (
                transcribed(base) + (f"_{transcribed(sub)}" if sub else "") + (f"^({transcribed(sup)})" if sup else "")
            )
        case Wrap(kind, body):
            return {"root": "√", "cuberoot": "∛"}.get(kind, "") + f"({transcribed(body)})"


def printed_answers_read_back(problem):
    """Both the key's text and the result that the solution underlines."""
    task = scored(problem, 1)
    entry = problem_entry(task, "test", "test")
    printed = {
        line.answer: transcribed(lower(line.equations[-1].sides[-1]))
        for line in lines_of(problem.solution)
        if line.answer
    }
    for field, answer in zip(entry["fields"], problem.answers, strict=True):
        if field["kind"] in ("manual", "choice"):
            continue
        expect = field["exact"] if field["value"] is None else f"{field['value']!r} {field['unit']}"
        symbols = [*entry["givens"], field.get("variable", "")] * (field["value"] is None)
        for text, rtol in ((field["exact"], 1e-12), (printed[answer.name], 5e-4)):
            assert klausurwerk.check(text, expect, symbols=symbols, rtol=rtol).verdict == "correct", text


def labels_are_clear(problem):
    for scene in scenes_of((*problem.statement, *problem.solution)):
        assert scene.size.real <= TEXT_WIDTH and scene.size.imag <= 110 and not collisions(scene)


CHECKS = [
    equations_hold,
    formulas_are_tidy,
    answers_are_marked_once,
    routes_give_the_answers,
    printed_answers_read_back,
    labels_are_clear,
]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("kind", [*KINDS, "examples"])
def test_worked_problems(kind, mode):
    for problem in problems(kind, mode):
        for check in CHECKS:
            check(problem)
