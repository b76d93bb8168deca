"""The failures that a user can meet."""

from collections.abc import Iterable
from difflib import get_close_matches


class KlausurwerkError(Exception):
    """A failure with a message for the user. The command line exits with 1."""


class InputError(KlausurwerkError):
    """The input is at fault. The command line exits with 2."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause = cause
        self.file = file
        self.line = line

    def __str__(self) -> str:
        place = ":".join(str(part) for part in (self.file, self.line) if part is not None)
        return f"{place}: {self.cause}" if place else self.cause


class ModelError(InputError):
    """A model cannot be solved, or not by the method chosen. `path` leads to the culprit in its file."""

    def __init__(self, cause: str, *path: str | int) -> None:
        super().__init__(cause)
        self.path = path


class MismatchError(KlausurwerkError):
    """A hand method and the second route disagree, so the result must not be printed."""


class EngineError(KlausurwerkError):
    """A PDF engine failed."""


def nearest(name: str, valid: Iterable[str]) -> str | None:
    """The valid name that `name` most likely is a slip of."""
    by_lower = {candidate.lower(): candidate for candidate in valid}
    matches = get_close_matches(name.lower(), by_lower, n=2, cutoff=0.5)
    matches.sort(key=lambda match: not match.startswith(f"{name.lower()}-"))  # 'force' is 'force-method', cut short
    return by_lower[matches[0]] if matches else None


def unknown(what: str, name: str, valid: Iterable[str]) -> str:
    """The complaint about an unknown name, with the nearest valid one and the alternatives."""
    names = list(valid)
    guess = nearest(name, names)
    hint = f"; did you mean '{guess}'?" if guess else ""
    listing = f" (valid: {', '.join(names)})" if 0 < len(names) <= 16 else ""
    return f"unknown {what} '{name}'{hint}{listing}"
