"""Gives a lecturer's values the names that a method's formulas use."""

from collections.abc import Mapping
from dataclasses import replace

from klausurwerk.algebra.givens import Given, Givens
from klausurwerk.algebra.symbolic import Expr, symbol
from klausurwerk.errors import ModelError


def with_names(givens: Givens, meanings: Mapping[str, tuple[Expr, str]]) -> Givens:
    """The givens with each of these names, behind the others. `meanings` has the value and the unit of each.

    >>> with_names(Givens((Given("P"),)), {"F": (2 * symbol("P"), "kN")}).relations
    {F: 2*P}
    """
    others, named = {item.name: item for item in givens.items}, []
    for name, (value, unit) in meanings.items():
        if value == symbol(name):
            named.append(others.pop(name))
        elif name in givens.names:
            raise ModelError(f"the worked solution needs the symbol {name}; give yours another name", "given", name)
        else:
            named.append(Given(name, None, unit if value != 0 else "", givens.reduce(value)))
    return replace(givens, items=(*others.values(), *named))
