"""Asks both readers, and tells whether they agree."""

from typing import NamedTuple

from klausurwerk.scanning.ink import BoxInk
from klausurwerk.scanning.reader.by_character import read_characters
from klausurwerk.scanning.reader.suspicion import is_suspect
from klausurwerk.scanning.reader.whole_line import read_line
from klausurwerk.scanning.reader.writing import NUMBER, writing_in

# The least probabilities for each character, on average
_WORTH_PROPOSING, _SURE_OF_LINE, _SURE_OF_CHARACTERS = 0.65, 0.83, 0.78
_SURE_OF_LONE_DIGIT = 0.9  # a stroke through it easily passes for a part of it


class Proposal(NamedTuple):
    """`text` is a plain number, or None. It is `agreed` if both readers gave it, and each was sure of it."""

    text: str | None = None
    agreed: bool = False


def propose(box: BoxInk) -> Proposal:
    """What stands in a box. Neither reader knows the right value."""
    writing = writing_in(box.ink, box.hidden)
    if writing is None:
        return Proposal()
    text, chance = read_line(writing)
    if not NUMBER.fullmatch(text) or chance < _WORTH_PROPOSING ** len(text):
        return Proposal()
    least = _SURE_OF_LINE ** len(text) if len(text) > 1 else _SURE_OF_LONE_DIGIT
    if chance < least or is_suspect(box, writing, text):
        return Proposal(text)
    second_text, second_chance = read_characters(writing)
    return Proposal(text, second_text == text and second_chance >= _SURE_OF_CHARACTERS ** len(text))
