"""Verdicts, and the reasons for them. templates/pages/feedback.j2 has each reason in German."""

from collections.abc import Callable, Mapping
from types import MappingProxyType
from typing import Literal, NamedTuple

from klausurwerk.algebra.floats import Evaluable, Floats

Verdict = Literal["correct", "follow_through", "sign_error", "wrong", "blank", "review"]

REASONS = {
    "within": "within the tolerance",
    "chosen": "the right option",
    "not_chosen": "not the right option",
    "no_option": "exactly one of {options} belongs here",
    "blank": "no answer",
    "sign": "right but for the sign",
    "off": "outside the tolerance",
    "differs": "the formula is not equal to the right one",
    "power": "off by a power of ten: a factor of 10^{power}",
    "dimension": "wrong dimension: the answer has that of {found}, but {wanted} is asked",
    "factor": "wrong dimension: off by a factor of {symbol}^{power}",
    "angle": "right in {meant}, but {wanted} is asked and no unit is given",
    "unreadable": "cannot be read: {cause}",
    "ambiguous": "can be read in more than one way, and only a less likely reading would earn points",
    "label": "right if it is not meant to include the factor {symbol} that the box has",
    "date": "the spreadsheet has turned the cell into a date; type it again as text",
    "thousands": "right if the spreadsheet took a decimal sign for a thousands separator; type it again as text",
    "follows": "right when recomputed from the student's own {fields}",
    "rounding": "right when recomputed from the student's rounded {fields}",
    "slip": "the result of one slip: {slip}",
    "after_slip": "right when the solution is worked on from the student's slip",
    "implied": "left blank, which costs nothing because the results after it follow",
    "by_criteria": "marked by a person, with the criteria {met}",
    "unsure": "may follow from the student's own {fields}, but they have too few digits to tell",
    "pending": "outside the tolerance; it may follow from {fields}, which cannot be read",
    "other_variant": "this problem's answers match the key of variant {variant}; the sheets may have been swapped",
    "unmarked": "a person has yet to enter the points",
    "unread": "a person has yet to read this box at the desk",
    "no_points": "a number of points from 0 to {points} belongs here",
    "no_column": "the table has no column for this field",
    "marked": "marked by a person",
    "override": "decided by the lecturer",
    "dropped": "dropped for everyone",
}


class Value(NamedTuple):
    """An answer in kN, m and K, or at the seeded points. A function takes the value of its variable.

    `slack` is how far off it may be through rounding alone. A typed formula keeps its `formula`, and a recomputed
    value the `size` of its terms.
    """

    at: Callable[[Floats | None], Floats]
    slack: Floats = 0.0
    formula: Evaluable | None = None
    size: Floats = 0.0


class Judgement(NamedTuple):
    """`typed` is what the student wrote, if it can be calculated with, and `others` are its less likely readings.

    `probe` is a number to compare variants by.
    """

    verdict: Verdict
    code: str
    details: Mapping[str, object] = MappingProxyType({})
    typed: Value | None = None
    probe: float | None = None
    others: tuple[Value, ...] = ()

    @property
    def reason(self) -> str:
        return REASONS[self.code].format_map(self.details) if self.details else REASONS[self.code]


AMBIGUOUS = Judgement("review", "ambiguous")
