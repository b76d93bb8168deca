"""The steps of a solution as marking needs them: what can be misread or mistaken, and what follows from it.

Each quantity that a method defines is a step, by the rule that it is defined with. That is enough where the rule names
all that it depends on. Where it has loads or stiffnesses as plain numbers, the method says the same once more with
`trace`, in the numbers of `tracing.py`.

>>> from klausurwerk.algebra.givens import Given
>>> steps = Steps(Givens((Given("l"),)))
>>> load = steps.factor("force", about="b")  # 1, unless a student misreads the load
>>> steps.trace("M_b", 12 * load * symbol("l"))
M_b
>>> [step.rule for step in steps.finished(["M_b"], {}).steps]
['1', '', '12 #1 * l *']
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy

from klausurwerk.algebra.functions import FUNCTIONS
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, derivative, replaced, symbol, symbols_of
from klausurwerk.mechanics.structure import Structure
from klausurwerk.stepgraph.graph import MarkingStep, place_step
from klausurwerk.working.elimination import REST, Elimination, Row, sum_of
from klausurwerk.working.given_kinds import kind_of_given
from klausurwerk.working.problem import SolutionSteps, Use

Slips = Sequence[tuple[str, float]]
_PLACES = (0.31, 0.83, 1.7)  # the multiples of l at which a function is read
_FUNCTION_NAMES = {function.in_sympy: name for name, function in FUNCTIONS.items()}
_MOST_WORK = 3.0


@dataclass(frozen=True)
class _Rule:
    expr: Expr
    kind: str
    work: float
    about: str = ""
    slips: Slips = ()


def work_of(rule: Expr) -> float:
    """The work of a rule, where one equation of two terms is 1. Taking over a value or a zero is next to none."""
    rule = sympy.S(rule)
    if rule == 0 or rule.is_Symbol:
        return 0.1
    if (-rule).is_Symbol:
        return 0.25
    return min(_MOST_WORK, max(0.75, len(sympy.Add.make_args(rule)) / 2))


def polish(expr: Expr) -> str:
    """The expression in reverse Polish notation, with its numbers in floating point."""
    if expr.is_Symbol:
        return str(expr.name)
    if expr.is_Rational:
        return f"{expr.p / expr.q:.12g}"
    if not symbols_of(expr):
        return f"{float(expr):.12g}"
    if expr.is_Add or expr.is_Mul:
        first, *others = expr.args
        words = [polish(first)]
        for other in others:
            divides = expr.is_Mul and other.is_Pow and other.exp == -1
            words += [polish(other.base), "/"] if divides else [polish(other), "+" if expr.is_Add else "*"]
        return " ".join(words)
    if expr.is_Pow:
        return f"{polish(expr.base)} {polish(expr.exp)} ^"
    return f"{polish(expr.args[0])} {_FUNCTION_NAMES[type(expr).__name__]}()"


def linear_row(expr: Expr, unknowns: Iterable[Expr]) -> Row:
    """The row of an expression that is linear in the unknowns, with nothing multiplied out."""
    expr, unknowns = sympy.S(expr), frozenset(unknowns)
    if symbols_of(expr).isdisjoint(unknowns):
        return {} if expr == 0 else {REST: expr}
    if expr.is_Symbol:
        return {expr: sympy.S.One}
    if expr.is_Add:
        rows = [linear_row(term, unknowns) for term in expr.args]
        keys = dict.fromkeys(key for row in rows for key in row)
        sums = {key: sympy.Add(*(row.get(key, 0) for row in rows)) for key in keys}
        return {key: value for key, value in sums.items() if value != 0}
    (inner,) = (factor for factor in expr.args if not symbols_of(factor).isdisjoint(unknowns))
    outer = sympy.Mul(*(factor for factor in expr.args if factor is not inner))
    return {key: outer * value for key, value in linear_row(inner, unknowns).items()}


class Steps:
    """The kinds of step, and the slips that each is open to, are listed in `grading/slips/kinds.py`."""

    def __init__(self, givens: Givens) -> None:
        self._givens = givens
        self.structure: Structure | None = None  # with a factor on each load and stiffness; see `tracing.py`
        self._defined: dict[str, _Rule] = {}
        self._traced: dict[str, _Rule] = {}
        self._variables: dict[str, Expr] = {}  # of the steps that are functions
        self._uses: dict[str, Use] = {}
        self._parts: dict[Expr, Row] = {}
        self._count = 0

    def note(self, name: str, rule: Expr, variable: Expr | None = None) -> None:
        """Takes note of a definition on the worksheet. A function has a `variable`."""
        self._defined[name] = _Rule(sympy.S(rule), "formula", work_of(rule))
        if variable is not None:
            self._variables[name] = variable

    def note_use(self, name: str, use: Use) -> None:
        self._uses[name] = use

    def trace(
        self,
        name: str,
        rule: Expr,
        kind: str = "formula",
        *,
        work: float | None = None,
        about: str = "",
        slips: Slips = (),
    ) -> Expr:
        """Gives a named quantity the rule that marking follows, and returns its symbol. The first such rule stands."""
        work = work_of(rule) if work is None else work
        self._traced.setdefault(name, _Rule(sympy.S(rule), kind, work, about, slips))
        return symbol(name)

    def add(self, rule: Expr, kind: str, *, work: float, about: str = "", slips: Slips = ()) -> Expr:
        """A step without a name of its own, such as one term of a sum.

        Returns its symbol, or 0 for a rule that is 0.
        """
        if rule == 0:
            return sympy.S.Zero
        self._count += 1
        self._traced[f"#{self._count}"] = _Rule(sympy.S(rule), kind, work, about, slips)
        return symbol(f"#{self._count}")

    def factor(self, kind: str, *, about: str = "", slips: Slips = (), work: float = 0) -> Expr:
        """The symbol of a factor that is 1 unless a student slips."""
        return self.add(sympy.S.One, kind, work=work, about=about, slips=slips)

    def shortened(self, expr: Expr) -> Expr:
        """The expression, or a symbol for it if it is a sum. Nobody slips there; it only keeps rules short."""
        expr = sympy.S(expr)
        return self.add(expr, "", work=0) if expr.is_Add or any(each.is_Add for each in expr.args) else expr

    def name(self, step: Expr, name: str) -> None:
        """Gives a name to a step that has none, so that it can be a checkpoint."""
        self._traced[name] = self._traced[step.name]
        self._traced[step.name] = _Rule(symbol(name), "", 0)

    def solve(self, equations: Iterable[tuple[Expr, Expr]], unknowns: Sequence[Expr], kind: str, work: float) -> None:
        """Traces the unknowns of linear equations, each of which is an expression that is zero, with its unknown."""
        system = Elimination(unknowns, self.shortened)
        for residual, unknown in equations:
            system.use(linear_row(residual, unknowns), unknown)
        for unknown, rule in system.found.items():
            self.trace(unknown.name, sum_of(rule), kind, work=work)

    def _rule(self, name: str) -> _Rule | None:
        if use := self._uses.get(name):
            return _Rule(self._read(use.answer, use.place, use.order), "", 0)
        return self._traced.get(name) or self._defined.get(name)

    def _function(self, name: str) -> Expr:
        """A function's rule in steps that are numbers. The step of its own name is a factor of 1."""
        rule = self._rule(name)
        assert rule is not None
        inner = {free: self._function(free.name) for free in symbols_of(rule.expr) if free.name in self._variables}
        return symbol(name) * replaced(rule.expr, inner)

    def _read(self, name: str, place: Expr, order: int = 0) -> Expr:
        function, variable = self._function(name), self._variables[name]
        return replaced(derivative(function, variable, order) if order else function, {variable: sympy.S(place)})

    def parts(self, expr: Expr, variables: Sequence[Expr]) -> Row:
        """An expression as a row over variables that are found later, such as a redundant.

        Each step on the way that carries them along is divided into a step for each of them, and one for the rest.
        """
        steps = (free for free in symbols_of(sympy.S(expr)) if free not in variables)
        carrying = {free: self._parts_of(free, variables) for free in sorted(steps, key=lambda free: free.name)}
        return linear_row(replaced(expr, {free: sum_of(row) for free, row in carrying.items() if row}), variables)

    def _parts_of(self, step: Expr, variables: Sequence[Expr]) -> Row:
        """Empty if the step carries none of the variables."""
        if step not in self._parts:
            self._parts[step] = {}
            if (rule := self._rule(step.name)) and set(row := self.parts(rule.expr, variables)) - {REST}:
                work = rule.work / len(row)
                self._parts[step] = {
                    key: self.add(part, rule.kind, work=work, about=rule.about) for key, part in row.items()
                }
                self._traced[step.name] = replace(rule, expr=sum_of(self._parts[step]), work=min(rule.work, 0.25))
        return self._parts[step]

    def _with_swap(self, name: str, expr: Expr) -> Expr:
        """The rule with factors that, at 0, take the sine for the cosine: in this step alone, or throughout."""
        angles = expr.atoms(sympy.sin, sympy.cos)
        if not angles:
            return expr
        right = self.factor("sine-cosine") * self.trace("#angles", 1, "sine-cosine", work=0)
        other = {each: (sympy.cos if each.func == sympy.sin else sympy.sin)(*each.args) for each in angles}
        return expr.xreplace({each: right * each + (1 - right) * other[each] for each in angles})

    def finished(self, names: Iterable[str], values: Mapping[str, Expr]) -> SolutionSteps:
        """The steps that lead to the named quantities, each after those that it needs. Their work stands as points."""
        found: dict[str, MarkingStep] = {}
        givens = {item.name: item for item in self._givens.items}

        def visit(name: str) -> None:
            if name in found:
                return
            if (rule := self._rule(name)) is None:
                found[name] = MarkingStep(name, "", kind_of_given(givens[name]))
                return
            expr = sympy.S.One if name in self._variables else self._with_swap(name, rule.expr)
            for free in sorted(free.name for free in symbols_of(expr)):
                visit(free)
            is_zero = name not in self._variables and values.get(name) == 0
            kind, work = ("", 0.0) if is_zero and rule.kind != "compatibility" else (rule.kind, rule.work)
            found[name] = MarkingStep(name, polish(expr), kind, "", work, rule.about, tuple(rule.slips))

        readings = {name: self._readings(name) for name in names}
        for name in (name for own in readings.values() for name in own):
            visit(name)
        for name in (name for name in readings if name in self._variables):
            # A function that is constant or zero does not lead to its places or to its own step.
            for needed in (name, *map(place_step, range(len(_PLACES)))):
                visit(needed)
        return SolutionSteps(tuple(found.values()), readings)

    def _readings(self, name: str) -> tuple[str, ...]:
        """The steps that hold a quantity: itself, or the values of a function at a few places."""
        if name not in self._variables:
            return (name,)
        length = symbol("l") if "l" in self._givens.names else 1
        places = [
            self.trace(place_step(n), length * sympy.Rational(str(at)), "", work=0) for n, at in enumerate(_PLACES)
        ]
        for number, place in enumerate(places):
            self.trace(f"{name}@{number}", self._read(name, place), "", work=0)
        return tuple(f"{name}@{number}" for number in range(len(places)))
