"""How each named quantity of a solution was computed from the others.

From this record come the routes for follow-through marking, so no method lists dependencies by hand.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr, derivative, expand, replaced, symbol, symbols_of
from klausurwerk.errors import ModelError
from klausurwerk.working.problem import Answer, Case, Part, Route, Use
from klausurwerk.working.steps import Steps


class Record:
    """The definitions of a solution's quantities, and their `values`.

    >>> from klausurwerk.algebra.givens import Given
    >>> record = Record(Givens((Given("F"), Given("l"))))
    >>> record.define("A", symbol("F") / 2)
    F/2
    >>> record.define("M", symbol("A") * symbol("l"))  # a student who has another A gets a route to their M
    F*l/2
    """

    def __init__(self, givens: Givens) -> None:
        self.givens = givens
        self.steps = Steps(givens)
        self.values: dict[str, Expr] = {}
        self.functions: dict[str, tuple[Expr, Expr]] = {}
        self._definitions: dict[str, list[Expr]] = {}
        self._detours: list[tuple[Mapping[str, Expr], str | None]] = []
        self.uses: dict[str, Use] = {}
        self._cases: dict[str, list[tuple[Expr, tuple[str, str] | None, str | None]]] = {}

    @property
    def rules(self) -> dict[str, Expr]:
        """The definition of each quantity, in the givens, in other quantities and in the symbols of `uses`."""
        return {name: rules[0] for name, rules in self._definitions.items()}

    def reserve(self, name: str) -> Expr:
        """The symbol for a quantity of the solution."""
        if name in self.givens.names:
            raise ModelError(f"the worked solution needs the symbol {name}; give yours another name", "given", name)
        return symbol(name)

    def resolve(self, expr: Expr) -> Expr:
        """An expression in givens and named quantities, worked out."""
        known = {free: self.values[free.name] for free in symbols_of(sympy.S(expr)) if free.name in self.values}
        return self.givens.reduce(replaced(expr, known))

    def define(self, name: str, expr: Expr, value: Expr | None = None) -> Expr:
        """Record how a quantity follows from earlier ones, and return its value. It is a step for marking too."""
        self.reserve(name)
        self.steps.note(name, expr)
        self._definitions[name] = [sympy.S(expr)]
        self.values[name] = self.resolve(expr) if value is None else value
        return self.values[name]

    def also(self, name: str, expr: Expr) -> None:
        """Record a further way to a quantity that a student may well take."""
        self._definitions[name].append(sympy.S(expr))

    def detour(self, definitions: Mapping[str, Expr], only: str | None = None) -> None:
        """Record another order in which a student may well work out a group of quantities, or `only` one answer."""
        self._detours.append((definitions, only))

    def case(self, name: str, expr: Expr, *, after: tuple[str, str] | None = None, option: str | None = None) -> None:
        """Record how an answer follows from a wrong choice, or what speaks for an option of a choice; see `Case`."""
        self._cases.setdefault(name, []).append((sympy.S(expr), after, option))

    def needed(self, name: str, definitions: Mapping[str, Expr], earlier: Collection[str]) -> dict[str, Expr]:
        """Those of a detour's definitions that lie between the earlier answers and `name`."""
        reached, used = [name], dict[str, Expr]()
        for each in reached:
            rule = definitions.get(each, self._definitions[each][0])
            used |= {each: rule} if each in definitions else {}
            names = {free.name for free in symbols_of(rule)} & self._definitions.keys()
            reached += sorted(names.difference(reached, earlier))
        return used

    def settle(self) -> None:
        """Put in the unknowns that earlier results have carried along, and that are defined by now."""
        self.values = {name: self.resolve(value) for name, value in self.values.items()}
        self.functions = {name: (variable, self.values[name]) for name, (variable, _) in self.functions.items()}

    def define_function(self, name: str, variable: Expr, expr: Expr) -> Expr:
        self.functions[name] = (variable, self.define(name, expr))
        self.steps.note(name, expr, variable)
        return self.values[name]

    def at(self, name: str, place: Expr, order: int = 0) -> Expr:
        """A symbol for a function's value or derivative at a place, for use in definitions."""
        use = Use(name, self.givens.reduce(place), order)
        known = next((key for key, other in self.uses.items() if other == use), None)
        if known is None:
            known = f"at_{len(self.uses) + 1}"
            self.uses[known] = use
            self.steps.note_use(known, use)
            self.values[known] = self.resolve(self._evaluated(self.functions[name][1], use))
        return symbol(known)

    def _evaluated(self, function: Expr, use: Use) -> Expr:
        variable = self.functions[use.answer][0]
        return derivative(function, variable, use.order).xreplace({variable: use.place})

    def _routes(self, rules: Iterable[Expr], earlier: Sequence[str], detour: Mapping[str, Expr]) -> Iterable[Route]:
        """The route of each rule: the rule in the givens and the earlier answers."""
        unfolded: dict[str, Expr] = {}

        def unfold(expr: Expr) -> Expr:
            meanings = ((free, inner(free.name)) for free in symbols_of(expr))
            return replaced(expr, {free: meaning for free, meaning in meanings if meaning is not free})

        def inner(other: str) -> Expr:
            if other not in unfolded:
                use = self.uses.get(other)
                if (use.answer if use else other) in earlier or other not in self.values:
                    unfolded[other] = symbol(other)
                elif use:
                    unfolded[other] = self._evaluated(inner(use.answer), use)
                else:
                    unfolded[other] = unfold(detour.get(other, self._definitions[other][0]))
            return unfolded[other]

        for definition in rules:
            formula = replaced(unfold(definition), self.givens.relations)
            formula = expand(formula) if formula.is_polynomial(*map(symbol, [*earlier, *self.uses])) else formula
            uses = {}
            for other in sorted(free.name for free in symbols_of(formula) if free.name in self.values):
                variable = self.functions[other][0] if other in self.functions else None
                uses[other] = self.uses.get(other) or Use(other, variable)
            yield Route(formula, uses)

    def routed(self, parts: Iterable[Part], order: Sequence[str] = ()) -> tuple[Part, ...]:
        """The parts with each answer's routes from those before it, on the sheet and in that `order` of working."""
        earlier: list[str] = []

        def with_routes(answer: Answer) -> Answer:
            cases = tuple(
                Case(route, after, option)
                for rule, after, option in self._cases.get(answer.name, ())
                for route in self._routes([rule], earlier, {})
            )
            if answer.exact is None:
                return replace(answer, cases=cases)
            rules = self._definitions[answer.name]
            ways = list(self._routes(rules, earlier, {}))
            for detour in (detour for detour, only in self._detours if detour and only in (None, answer.name)):
                ways += self._routes([detour.get(answer.name, rules[0])], earlier, detour)
            routes = {route.formula: route for route in ways if route.uses}
            earlier.append(answer.name)
            return replace(answer, routes=tuple(routes.values()), cases=cases)

        parts = [replace(part, answers=tuple(map(with_routes, part.answers))) for part in parts if part.answers]
        earlier.clear()
        answers = {answer.name: answer for part in parts for answer in part.answers}
        for name in order:
            own, more = answers[name].routes, with_routes(answers[name]).routes
            answers[name] = replace(answers[name], routes=tuple({each.formula: each for each in own + more}.values()))
        return tuple(replace(part, answers=tuple(answers[each.name] for each in part.answers)) for part in parts)
