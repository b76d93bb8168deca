"""Asks both readers, and tells whether they agree."""

import re
from typing import NamedTuple

from klausurwerk.scanning.raster import Darkness, Mask
from klausurwerk.scanning.reader.by_character import read_characters
from klausurwerk.scanning.reader.whole_line import read_line
from klausurwerk.scanning.reader.writing import writing_in

_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:,\d+)?")
_SURE_OF_LINE, _SURE_OF_CHARACTERS = 0.8, 0.5  # the least probabilities for an agreement to count
_WORTH_PROPOSING = 0.3


class Proposal(NamedTuple):
    """`text` is a plain number, or None. It is `agreed` if both readers gave it, and each was sure of it."""

    text: str | None = None
    agreed: bool = False


def propose(ink: Darkness, hidden: Mask) -> Proposal:
    """What stands in a box. Neither reader knows the right value."""
    writing = writing_in(ink, hidden)
    if writing is None:
        return Proposal()
    text, chance = read_line(writing)
    if not _NUMBER.fullmatch(text) or chance < _WORTH_PROPOSING:
        return Proposal()
    if chance < _SURE_OF_LINE:
        return Proposal(text)
    second_text, second_chance = read_characters(writing)
    return Proposal(text, second_text == text and second_chance >= _SURE_OF_CHARACTERS)
