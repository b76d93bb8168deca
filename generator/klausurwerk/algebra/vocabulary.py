"""What the words in a formula mean: symbols, units or functions."""

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Protocol

from klausurwerk.algebra.formula import FormulaError
from klausurwerk.algebra.functions import FUNCTIONS
from klausurwerk.algebra.lexer import GREEK, Token
from klausurwerk.algebra.units import unit_names

_FUNCTION_NAMES = {spelling: name for name, each in FUNCTIONS.items() for spelling in (name, *each.spellings)}
_FUNCTION_NAMES["cbrt"] = "cbrt"  # the parser makes a power of it
_LONGEST_WORD = 60
_OF_MOTION = frozenset(("s", "ms", "Ns", "min", "W", "kW", "J", "kJ"))  # in statics these are more likely symbols


class Vocabulary(Protocol):
    def __call__(self, word: str, after_number: bool) -> list[Token]:
        """The tokens that a word stands for. `after_number` tells that a number or unit comes right before it."""


def _units(word: str) -> list[Token] | None:
    names = unit_names(word)
    return None if names is None else [Token("unit", name) for name in names]


def _units_with_power(word: str) -> list[Token] | None:
    """The tokens of a unit, with mm2 read as mm². None if the word is no unit."""
    if word[-1] in "234" and (tokens := _units(word[:-1])):
        return [*tokens, Token("sign", "^"), Token("number", word[-1])]
    return _units(word)


def authored(declared: Iterable[str] = ()) -> Vocabulary:
    """The vocabulary of files and wording.

    Each word is one symbol, unless it is an undeclared unit right behind a number.
    """
    symbols = frozenset(declared) | _OF_MOTION

    def resolve(word: str, after_number: bool) -> list[Token]:
        if word not in symbols:
            if word in _FUNCTION_NAMES:
                return [Token("function", _FUNCTION_NAMES[word])]
            # kN or cm are units wherever they stand; m, N and K make good symbols too.
            if (after_number or word not in ("m", "N", "K")) and (tokens := _units(word)):
                return tokens
        return [Token("symbol", word)]

    return resolve


def _spellings(symbols: tuple[str, ...]) -> dict[str, str]:
    """How students write each symbol: q_0 also as q0, Q0 or, when no other q is about, as q."""
    strict = {name.replace("_", ""): name for name in symbols} | {name: name for name in symbols}
    loose: list[tuple[str, str]] = []
    for name in symbols:
        forms = {name, name.replace("_", ""), name.partition("_")[0]}
        forms |= {form.replace("Delta", prefix) for form in forms for prefix in ("d", "delta", "Delta_")}
        if name == "EI":
            forms |= {"EI_y", "EIy", "EJ"}
        if name.endswith("_0"):  # an index that is taken for the letter o
            forms |= {f"{name[:-2]}o", f"{name[:-2]}_o"}
        forms |= {case for form in forms for case in (form.lower(), form.upper(), form.capitalize())}
        loose += [(form, name) for form in forms if form in ("W", "J") or unit_names(form) is None]
    count = Counter(form for form, _ in loose)
    return {"pi": "pi", "Pi": "pi", "PI": "pi"} | {form: name for form, name in loose if count[form] == 1} | strict


@lru_cache(maxsize=256)
def typed(symbols: tuple[str, ...] = ()) -> Vocabulary:
    """The vocabulary of answers: only units and the given symbols are known, and they may run together as in q0l."""
    spellings = _spellings(symbols)
    pieces = {form: Token("symbol", name) for form, name in spellings.items()}
    pieces |= {form: Token("function", name) for form, name in _FUNCTION_NAMES.items() if form not in pieces}
    for form in ("ln", "asin", "acos"):  # l n, a sin and a cos, where those symbols are given
        if form[0] in spellings and (form[1:] in pieces):
            pieces.pop(form, None)
    pieces.setdefault("e", Token("function", "e"))
    longest_first = sorted(pieces, key=lambda form: (-len(form), form))

    @lru_cache(maxsize=1024)
    def split(word: str) -> tuple[Token, ...] | None:
        if not word:
            return ()
        for form in longest_first:
            if word.startswith(form):
                rest = word[len(form) :]
                if pieces[form].kind == "function" and rest.isdecimal():
                    return (pieces[form], Token("number", rest))
                if (tail := split(rest)) is not None:
                    return (pieces[form], *tail)
        return None

    @lru_cache(maxsize=1024)
    def resolve(word: str, after_number: bool) -> list[Token]:
        if word in symbols:
            return [Token("symbol", word)]
        # ξ is not x times I.
        foreign = len(word) > _LONGEST_WORD or (word in GREEK and word not in pieces)
        tokens = None if foreign else _units_with_power(word) or split(word)
        if not tokens:
            raise FormulaError(f"'{word[:_LONGEST_WORD]}' is neither a unit nor a given symbol")
        return list(tokens)

    return resolve


def only_symbols(word: str, after_number: bool) -> list[Token]:
    """The vocabulary of the key, whose formulas hold no units."""
    return [Token("function" if word in FUNCTIONS else "symbol", word)]
