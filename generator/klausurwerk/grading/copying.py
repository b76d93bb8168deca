"""Finds the variant whose key a problem's answers match as a whole."""

from collections.abc import Mapping
from math import ceil

import numpy as np
from numpy.typing import NDArray

from klausurwerk.grading.answer.verdict import Judgement
from klausurwerk.grading.key import Key, KeyField, KeyProblem, key_formula

_NEAR = 0.01  # the relative difference up to which an answer fits a variant
# Another variant must fit so many answers:
_SHARE_OF_ANSWERS = 0.7  # of those given
_FEWEST_ANSWERS = 3
_LEAD = 2  # more than fit the student's own variant


def _probe(problem: KeyProblem, field: KeyField) -> float:
    if field.kind == "number":
        return field.value or 0.0
    return float(np.ravel(key_formula(field.exact or "").value(problem.points_for(field)))[0])


class Twins:
    """Each field's right values over all variants, sorted when first needed."""

    def __init__(self, key: Key) -> None:
        self._variants = key.variants
        self._sorted: dict[str, tuple[NDArray[np.float64], NDArray[np.intp]]] = {}

    def _matching(self, problem: int, id: str, probe: float) -> NDArray[np.intp]:
        """The indices of the variants whose right value in that field is near `probe`."""
        if id not in self._sorted:
            problems = (piece for variant in self._variants for piece in variant.problems[problem].pieces)
            probes = np.array([_probe(each, field) for each in problems for field in each.fields if field.id == id])
            order = np.argsort(probes, kind="stable")
            self._sorted[id] = probes[order], order
        probes, order = self._sorted[id]
        low, high = sorted((probe / (1 + _NEAR), probe / (1 - _NEAR)))
        return order[probes.searchsorted(low, "left") : probes.searchsorted(high, "right")]

    def find(self, problem: int, judged: Mapping[str, Judgement]) -> str | None:
        """Another variant that most of the answers fit, and more of them than fit the student's own."""
        probes = {id: each.probe for id, each in judged.items() if each.probe}
        judged = {id: each for id, each in judged.items() if each.code not in ("chosen", "not_chosen")}
        own = sum(each.verdict == "correct" for each in judged.values())
        needed = max(min(_FEWEST_ANSWERS, len(judged)), ceil(_SHARE_OF_ANSWERS * len(probes)), own + _LEAD)
        if needed > len(probes):
            return None
        matches = np.concatenate([self._matching(problem, id, probe) for id, probe in probes.items()])
        indices, votes = np.unique(matches, return_counts=True)
        return self._variants[indices[votes.argmax()]].id if len(votes) and votes.max() >= needed else None
