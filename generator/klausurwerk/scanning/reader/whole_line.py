"""The first reader: a network that reads a box as one line, and never cuts it into characters."""

from itertools import groupby

import numpy as np

from klausurwerk.scanning.raster import Darkness
from klausurwerk.scanning.reader.network import chances
from klausurwerk.scanning.reader.writing import scaled, trimmed

ALPHABET = "_0123456789,-?"  # _ is the gap between two characters, and ? anything else, such as a letter or a stroke
HEIGHT, WIDEST = 32, 320  # pixels
_BORDER = 2  # pixels


def as_line(writing: Darkness) -> Darkness:
    """The writing as the network takes it."""
    writing = trimmed(writing)
    rows, columns = writing.shape
    line = scaled(writing, min((HEIGHT - 2 * _BORDER) / rows, (WIDEST - 4 * _BORDER) / columns))
    above = (HEIGHT - len(line)) // 2
    return np.pad(line, ((above, HEIGHT - len(line) - above), (2 * _BORDER, 2 * _BORDER)))


def read_line(writing: Darkness) -> tuple[str, float]:
    """The text, and the probability that the network gives to just that text."""
    found = chances("line", as_line(writing))
    best = [index for index, _ in groupby(found.argmax(axis=0)) if index]
    return "".join(ALPHABET[index] for index in best), _probability(found, best)


def _probability(found: Darkness, text: list[int]) -> float:
    """The sum over all ways to spread the text over the columns, as in connectionist temporal classification."""
    states = np.zeros(2 * len(text) + 1, int)  # a gap before, between and after the characters
    states[1::2] = text
    may_skip_gap = states[2:] != states[:-2]
    reached = np.zeros(len(states))
    reached[:2] = found[states[:2], 0]
    for column in found.T[1:]:
        earlier = reached.copy()
        reached[1:] += earlier[:-1]
        reached[2:] += np.where(may_skip_gap, earlier[:-2], 0)
        reached *= column[states]
    return float(reached[-2:].sum())
