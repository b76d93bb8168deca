"""Values, verdicts and readings as HTML. All text in it is escaped."""

from contextlib import suppress
from datetime import datetime
from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from klausurwerk.algebra.formula import Formula, FormulaError, has_unit, undotted
from klausurwerk.algebra.numbers import german, with_unit
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.desk.desk import field_of
from klausurwerk.document.tree import Text
from klausurwerk.files.workbooks import Cell
from klausurwerk.grading.answer.interpretation import value_written
from klausurwerk.grading.by_hand import by_hand
from klausurwerk.grading.follow import follow_problem
from klausurwerk.grading.key import KeyField, Variant
from klausurwerk.grading.marks import Mark
from klausurwerk.grading.results.feedback import label_of, reason_words, right_value
from klausurwerk.grading.results.lists import VERDICTS
from klausurwerk.render.mathml import text_as_html
from klausurwerk.typeset.boxes import EQUALS, row
from klausurwerk.typeset.lower import lower
from klausurwerk.web.site import site

_LONGEST_TYPESET = 200  # characters of an answer
_MARKERS_REASONS = {
    "unreadable": "So nicht lesbar. Prüfen Sie die Schreibweise, sonst wird es ein Prüffall.",
    "ambiguous": "Mehrdeutig. Setzen Sie Klammern oder ein Komma, sonst wird es ein Prüffall.",
    "no_option": "Hier gehört genau eine der Möglichkeiten hin.",
    "no_points": "Hier gehören Punkte hin, oder die erfüllten Kriterien wie K1 K3.",
    "date": "Das sieht aus wie ein Datum.",
}


class ShownReading(NamedTuple):
    """How a typed text is understood."""

    value: Markup
    verdict: str
    words: str
    reason: str


def as_html(text: Text) -> Markup:
    return Markup(text_as_html(text))


def _formula(formula: Formula) -> Markup:
    return Markup(text_as_html((lower(formula),), large=True))


def label(field: KeyField) -> Markup:
    box = label_of(field)
    return as_html((row(box, EQUALS),) if box else ())


def unit(field: KeyField) -> Markup:
    return as_html((lower(parse_unit(field.unit)),) if field.unit else ())


def right(field: KeyField) -> Markup:
    value = right_value(field)
    return Markup.escape(value or "") if value is None or isinstance(value, str) else _formula(value)


def right_text(field: KeyField) -> str:
    """The key's answer as a marker would type it."""
    return field.exact or "" if field.value is None else german(field.value)


def verdict_words(mark: Mark) -> str:
    is_partly = mark.judgement.verdict == "wrong" and 0 < mark.points < mark.max_points
    return "teilweise richtig" if is_partly else VERDICTS[mark.judgement.verdict]


def reason(field: KeyField, mark: Mark) -> Markup:
    if twin := mark.judgement.details.get("variant"):
        return Markup.escape(f"Die Antworten passen zur Variante {twin}. Sind die Bögen vertauscht?")
    return as_html(reason_words(field, mark.judgement))


def local_time(stored: str) -> str:
    return datetime.fromisoformat(stored).astimezone().strftime("%d.%m.%Y, %H:%M")


@np.errstate(all="ignore")
def reading_of(script: str, variant: Variant, id: str, text: str) -> ShownReading:
    """How the text would be read and judged in that field, beside the script's other answers."""
    desk, (piece, field) = site().desk, field_of(variant, id)
    value = Markup.escape(text)
    if field.kind == "manual":
        judgement, points = by_hand(Cell(text), field)
        words = (
            VERDICTS["review"] if judgement.verdict == "review" else f"{german(points)} von {german(field.points)} P."
        )
        return ShownReading(Markup(), judgement.verdict, words, _MARKERS_REASONS.get(judgement.code, ""))
    cells = desk.cells(script, variant, desk.journal.values("answer", script).get(script, {}), desk.stack())
    followed = follow_problem(piece, cells | {id: Cell(text)}, site().settings())
    judgement = followed.judged[id]
    if id in followed.targets and len(text) <= _LONGEST_TYPESET:
        with suppress(FormulaError):
            formula = value_written(text, followed.targets[id])
            value = _formula(formula if has_unit(formula) else with_unit(undotted(formula), field.unit))
    is_short = judgement.code in ("off", "differs", "pending", "follows")
    words = _MARKERS_REASONS.get(judgement.code) or ("" if is_short else as_html(reason_words(field, judgement)))
    return ShownReading(
        Markup() if judgement.verdict == "blank" else value, judgement.verdict, VERDICTS[judgement.verdict], words
    )
