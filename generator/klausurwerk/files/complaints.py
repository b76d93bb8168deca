"""Our own words for what Pydantic finds wrong with a value."""

import re
from collections.abc import Sequence

from pydantic_core import ErrorDetails

from klausurwerk.errors import unknown

COMMA_HINT = "inside [] or {} a decimal comma separates values, so write 1.5"

# By the start of Pydantic's type of error. The names in braces are those of its context.
_CAUSES = {
    "string_too_short": "must not be empty",
    "string_too_long": "may have at most {max_length} characters",
    "string_pattern": "has the wrong form",
    "string": "expected a single value",
    "too_short": "needs {min_length} or more entries, but has {actual_length}",
    "too_long": "may have at most {max_length} entries",
    "greater_than_equal": "must be greater than or equal to {ge}",
    "greater_than": "must be greater than {gt}",
    "less_than_equal": "must be less than or equal to {le}",
    "less_than": "must be less than {lt}",
    "multiple_of": "must be a multiple of {multiple_of}",
    "decimal_max_places": "may have at most {decimal_places} decimals",
    "decimal_max_digits": "may have at most {max_digits} digits",
    "decimal_whole_digits": "may have at most {whole_digits} digits before the decimal sign",
    "extra_forbidden": "is not a known key",
}
_CAUSES |= dict.fromkeys(("decimal", "float", "finite_number"), "expected a number")
_CAUSES |= dict.fromkeys(("list", "tuple", "set", "frozen_set"), "expected a list")
_CAUSES |= dict.fromkeys(("dict", "model", "mapping"), "expected keys with values")
_CAUSES |= {"int": "expected a whole number", "bool": "expected true or false"}


def cause_of(details: ErrorDetails) -> str:
    """What is wrong with the value, without its name."""
    kind, found, context = details["type"], details["input"], details.get("ctx", {})
    if kind == "missing":
        return "is missing"
    if kind == "literal_error":
        valid = [text or number for text, number in re.findall(r"'([^']*)'|(-?\d+)", context["expected"])]
        return unknown("value", str(found)[:60], valid)
    if kind == "string_type" and isinstance(found, dict):
        return "expected a single value; put text that holds ': ' in quotes"
    if kind == "value_error":  # raised by a check of ours
        cause = str(context["error"])
    else:
        cause = next((text for start, text in _CAUSES.items() if kind.startswith(start)), "has the wrong form")
        cause = cause.format_map(context)
    if kind == "too_long":
        return f"{cause}, but has {len(found)}"
    return f"{cause}, not '{found[:60]}'" if isinstance(found, str) and found else cause


def complaint(details: ErrorDetails, place: Sequence[str | int]) -> str:
    """What is wrong with the value, with the name of the key under which it stands."""
    name = next((part for part in reversed(place) if isinstance(part, str) and part != "[key]"), "the file")
    if details["type"] == "missing":
        return f"'{name}' is missing" if isinstance(place[-1], str) else f"'{name}' has too few values"
    if details["type"] == "too_long" and details["ctx"]["max_length"] == 2:
        return f"'{name}' takes two values, not {len(details['input'])}; {COMMA_HINT}"
    return f"{name}: {cause_of(details)}"
