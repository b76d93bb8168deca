"""The final state of the force method, as the sum of the states of its primary system."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import sympy

from klausurwerk.algebra.formula import Sym, add
from klausurwerk.algebra.symbolic import Expr, is_unwieldy, symbol, tidy
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.working.frame.naming import StateMark
from klausurwerk.working.frame.sheet import unit_of
from klausurwerk.working.notation import equation
from klausurwerk.working.statics.state import State


class Superposed(State):
    """The state of the given structure: the load state, if any, plus each unit state times its redundant."""

    def __init__(
        self, system: Structure, zero: State | None, units: Sequence[State], names: Sequence[str], mark: StateMark
    ) -> None:
        first = units[0]
        preset = {force: symbol(name) for force, name in zip(first.statics.released, names, strict=False)}
        super().__init__(first.sheet, first.statics, system, mark, preset)
        self.shares = [*([(sympy.S.One, zero)] if zero else []), *zip(map(symbol, names), units, strict=True)]

    def value(self, ask: Ask) -> Expr:
        """The sum over the states. Long fractions are not cancelled, because that is slow and few are printed."""
        total = sympy.Add(
            *(self.sheet.values.get(str(factor), factor) * state.value(ask) for factor, state in self.shares)
        )
        return total if total.is_Rational or self.unwieldy else tidy(total)

    def is_superposed(self, ask: Ask) -> bool:
        return ask.quantity == "M" or ask in self.statics.forces

    def rule(self, ask: Ask) -> Expr:
        if ask in self.preset or not self.is_superposed(ask):
            return super().rule(ask)
        return sympy.Add(*(factor * state.symbol(ask) for factor, state in self.shares if state.value(ask) != 0))

    def _traced_rule(self, ask: Ask) -> Expr:
        if ask in self.preset or not self.is_superposed(ask):
            return super()._traced_rule(ask)
        return sympy.Add(*(factor * state.traced(ask) for factor, state in self.shares))

    def lines(self, wanted: Iterable[Ask], asked: Collection[Ask] = ()) -> Iterator[Line]:
        for ask in (self.source(ask) for ask in [*wanted, *asked] if self.is_superposed(ask)):
            boxed = any(self.name(other) == self.name(ask) for other in asked)
            if self.name(ask) in self.shown or not (
                boxed or (self.value(ask) != 0 and not self.goes_without_saying(ask))
            ):
                continue
            parts = [self.sheet.product(factor, state.value(ask)) for factor, state in self.shares]
            step = Sym(self.preset[ask].name) if self.preset.get(ask, 0) != 0 else add(parts)
            if boxed and ask not in self.preset:
                self.sheet.also(self.symbol(ask).name, super().rule(ask))
            if boxed and self.unwieldy:
                self.sheet.values[self.symbol(ask).name] = tidy(self.value(ask))
            line = self.result(ask, asked, step)
            if self.unwieldy and (not boxed or self.sheet.numeric):
                sides = line.equations[0].sides[:2]
                number = [self.sheet.outcome(self.name(ask), unit_of(ask))] if self.sheet.numeric else []
                line = replace(line, equations=(equation(*sides, *number, rounded=bool(number)),))
            yield line

    @cached_property
    def unwieldy(self) -> bool:
        """Whether the redundants are fractions of sums, which are better not put in."""
        return any(is_unwieldy(self.sheet.values[str(factor)]) for factor, _ in self.shares if factor != 1)
