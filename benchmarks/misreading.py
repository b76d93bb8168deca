"""The problems that a student solves who has misread one thing. The method works each anew, from its changed model."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from random import Random
from typing import Any, NamedTuple

import sympy

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.mechanics.bar import Bar, Stretch
from klausurwerk.mechanics.course_loads import InclinedForce, PolynomialLoad
from klausurwerk.mechanics.loads import Heating, LackOfFit, LineLoad, Load, Settlement
from klausurwerk.mechanics.structure import Structure, numbers_of
from klausurwerk.working.problem import Part, Problem

Work = Callable[[], Problem]
_FACTORS = ("1/2", "2", "3/2", "2/3", "4/5", "5/4", "7/5", "3/5")  # the last four are those of no named slip
_STIFFNESS = ("stiffness", "stiffness-ratio")
_GIVENS = {
    "load": ("F", "F_1", "F_2", "Q", "q_0", "M_0", "M_T"),
    "temperature": ("DeltaT", "DeltaT_0"),
    "stiffness": ("E", "EI", "EA", "GI_T"),
}


class Misread(NamedTuple):
    """`kinds` are the names of slips that describe it rightly."""

    kinds: tuple[str, ...]
    what: str
    work: Work


def _factor(dice: Random) -> Expr:
    return sympy.Rational(dice.choice(_FACTORS))


def _with_load(structure: Structure, old: Load, new: Load) -> Structure:
    return structure.under(*(new if load is old else load for load in structure.loads))


def _times(load: Load, factor: Expr) -> Load:
    if isinstance(load, PolynomialLoad):
        return replace(load, coefficients=tuple(factor * each for each in load.coefficients))
    numbers: dict[str, Any] = {name: factor * value for name, value in numbers_of(load).items() if name != "angle"}
    return replace(load, **numbers)


def _misread_loads(structure: Structure, dice: Random) -> Iterator[tuple[tuple[str, ...], str, Structure]]:
    for load in structure.loads:
        kind = {Heating: "temperature", Settlement: "settlement", LackOfFit: "misfit"}.get(type(load), "load")
        for kinds, factor in (((kind,), _factor(dice)), (("sign",), sympy.S.NegativeOne)):
            yield kinds, f"{load} times {factor}", _with_load(structure, load, _times(load, factor))
        if isinstance(load, InclinedForce):
            quadrant = int(structure.givens.sample(2 * load.angle / sympy.pi) // 1)
            mirrored = replace(load, angle=(2 * quadrant + 1) * sympy.pi / 2 - load.angle)
            yield ("sine-cosine",), f"{load} with sine for cosine", _with_load(structure, load, mirrored)
        if isinstance(load, LineLoad) and load.start * load.end == 0:
            turned = replace(load, start=load.end, end=load.start)
            yield ("triangle",), f"{load} turned round", _with_load(structure, load, turned)


def _misread_stiffnesses(structure: Structure, dice: Random) -> Iterator[tuple[tuple[str, ...], str, Structure]]:
    """The largest stiffness stays the reference that results such as EI_c δ refer to."""
    for key in ("EI", "EA"):
        values = list(dict.fromkeys(value for member in structure.members.values() if (value := getattr(member, key))))
        if len(values) < 2:
            continue
        givens, largest = structure.givens, max(values, key=structure.givens.sample)
        givens = givens if f"{key}_c" in givens.names else givens.adding(Given(f"{key}_c", relation=largest))
        for value in values:
            other = dice.choice([each for each in values if each != value])
            for kinds, taken in ((_STIFFNESS, value * _factor(dice)), (("stiffness-ratio",), other)):
                members = {
                    name: replace(member, **{key: taken}) if getattr(member, key) == value else member
                    for name, member in structure.members.items()
                }
                yield kinds, f"{taken} for {value}", replace(structure, members=members, givens=givens)


def _misread_stretches(bar: Bar, dice: Random) -> Iterator[tuple[tuple[str, ...], str, Bar]]:
    for own in bar.stretches:
        factor = _factor(dice)
        changed: list[tuple[tuple[str, ...], Stretch]] = [(_STIFFNESS, replace(own, E=own.E * factor))]
        if any(own.heat):
            changed.append((("temperature",), replace(own, heat=(own.heat[0] * factor, own.heat[1] * factor))))
        if own.heat[0] != own.heat[1]:
            changed.append((("triangle",), replace(own, heat=(own.heat[1], own.heat[0]))))
        for kinds, new in changed:
            stretches = tuple(new if each is own else each for each in bar.stretches)
            yield kinds, f"{new} for {own}", replace(bar, stretches=stretches)


def _substituted(problem: Problem, name: str, factor: Expr) -> Problem:
    """The problem's results with a multiple of one given in their formulas."""
    taken = {symbol(name): factor * symbol(name)}
    values = {key: sympy.S(value).xreplace(taken) for key, value in problem.values.items()}
    parts = (
        Part(part.text, tuple(replace(each, exact=each.exact and each.exact.xreplace(taken)) for each in part.answers))
        for part in problem.parts
    )
    return replace(problem, values=values, parts=tuple(parts))


def _with_value(model: Any, name: str, factor: Expr) -> Any:
    if isinstance(model, tuple):
        return tuple(_with_value(each, name, factor) for each in model) if type(model) is tuple else model
    if isinstance(model, Givens):
        items = (replace(each, value=each.value * factor) if each.name == name else each for each in model.items)
        return replace(model, items=tuple(items))
    inner = [key for key in ("givens", "structure") if key in getattr(model, "__dataclass_fields__", ())]
    return replace(model, **{key: _with_value(getattr(model, key), name, factor) for key in inner}) if inner else model


def _with_given(work: Work, problem: Problem, name: str, factor: Expr) -> Problem:
    """Where the method works with numbers, it gets a model with another value. Else its formulas do."""
    if problem.givens.numeric and isinstance(work, partial):
        models = _with_value(work.args, name, factor)
        if models != work.args:
            found: Problem = work.func(*models, **work.keywords)
            return found
    return _substituted(problem, name, factor)


def _misread_givens(work: Work, problem: Problem, dice: Random) -> Iterator[Misread]:
    related = {free.name for relation in problem.givens.relations.values() for free in relation.free_symbols}
    for given in (each for each in problem.givens.items if each.relation is None and each.name not in related):
        taken = [((kind,), _factor(dice)) for kind, names in _GIVENS.items() if given.name in names]
        if taken and problem.givens.numeric:
            taken.append((("power-of-ten",), sympy.Rational(10) ** dice.choice((1, -1))))
        if given.name in ("r", "d"):
            taken.append((("radius-diameter",), sympy.S(2) if given.name == "d" else sympy.S.Half))
        for kinds, factor in taken:
            yield Misread(
                kinds, f"{given.name} times {factor}", partial(_with_given, work, problem, given.name, factor)
            )


def misreadings(work: Work, problem: Problem, dice: Random) -> Iterator[Misread]:
    """`work` gives the `problem`. If it is a method with its model, each load and stiffness of that can be misread."""
    if isinstance(work, partial) and work.func is _with_given:  # it has no model to change any more
        return
    yield from _misread_givens(work, problem, dice)
    if not isinstance(work, partial) or not work.args:
        return
    model, *others = work.args
    changed: list[tuple[tuple[str, ...], str, Any]] = []
    if isinstance(model, Bar):
        changed += _misread_stretches(model, dice)
    elif isinstance(model, Structure):
        changed += [*_misread_loads(model, dice), *_misread_stiffnesses(model, dice)]
    elif isinstance(inner := getattr(model, "structure", None), Structure):
        changed += [(*words, replace(model, structure=new)) for *words, new in _misread_loads(inner, dice)]  # type: ignore[misc]
    for kinds, what, new in changed:
        yield Misread(kinds, what, partial(work.func, new, *others, **work.keywords))
