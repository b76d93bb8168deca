"""Item analysis: how hard each field and layout was, and how well it told strong students from weak ones."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from klausurwerk.grading.marks import Result

_PerStudent = NDArray[np.float64]

FEWEST = 5  # students in a group that is judged
_SUSPECT = 3.0  # standard errors; many groups are looked at, so two would raise false alarms


@dataclass(frozen=True)
class FieldStatistics:
    """`difficulty` is the mean share of the points. `discrimination` is the correlation with all other points.

    For a layout, `offset` is how much more of the problem's points its students reached than their other points
    predict, and `suspect` says that chance does not explain this.
    """

    problem: int
    name: str
    count: int
    difficulty: float
    discrimination: float | None
    offset: float | None = None
    suspect: bool = False


def _correlation(first: _PerStudent, second: _PerStudent) -> float | None:
    if len(first) < 3 or min(first.std(), second.std()) < 1e-9:
        return None
    return float(((first - first.mean()) @ (second - second.mean())) / (len(first) * first.std() * second.std()))


class Analysis:
    def __init__(self, results: Sequence[Result]) -> None:
        self.present = [result for result in results if not result.absent]
        self.fields: list[FieldStatistics] = []
        self.layouts: list[FieldStatistics] = []
        # The parts of layout names, which more students share than a whole layout
        self.features: list[FieldStatistics] = []
        if not self.present:
            return
        first = self.present[0]
        points = {id: np.array([float(result.marks[id].points) for result in self.present]) for id in first.marks}
        nothing = np.zeros(len(self.present))
        total = sum(points.values(), nothing)
        for number, problem in enumerate(first.script.variant.problems, 1):
            worth = {field.id: float(first.marks[field.id].max_points) for field in problem.fields}
            for id in filter(worth.get, worth):
                share = float(points[id].mean()) / worth[id]
                self.fields.append(
                    FieldStatistics(number, id, len(self.present), share, _correlation(points[id], total - points[id]))
                )
            if any(worth.values()):
                own = sum((points[id] for id in worth), nothing)
                self._by_layout(number, own / sum(worth.values()), total - own)

    def _by_layout(self, number: int, share: _PerStudent, rest: _PerStudent) -> None:
        slope = (_correlation(share, rest) or 0) * share.std() / (rest.std() or 1)
        surprise = share - share.mean() - slope * (rest - rest.mean())
        spread = surprise.std()
        layouts: dict[str, list[int]] = {}
        features: dict[str, list[int]] = {}
        for index, result in enumerate(self.present):
            layout = result.script.variant.problems[number - 1].layout
            layouts.setdefault(layout, []).append(index)
            for part in dict.fromkeys(filter(None, re.split(r"/|(?<=\w)\+(?=\w+@)", layout))):
                features.setdefault(part, []).append(index)

        def item(name: str, members: list[int]) -> FieldStatistics:
            count, others = len(members), len(share) - len(members)
            offset = float(surprise[members].mean() * len(share) / others) if others else 0.0
            suspect = (
                min(count, others) >= FEWEST
                and abs(offset) > _SUSPECT * spread * (1 / count + 1 / others) ** 0.5 + 1e-9
            )
            return FieldStatistics(
                number,
                name,
                count,
                float(share[members].mean()),
                _correlation(share[members], rest[members]),
                offset,
                bool(suspect),
            )

        self.layouts += [item(name, members) for name, members in sorted(layouts.items())]
        self.features += [
            item(name, members)
            for name, members in sorted(features.items())
            if FEWEST <= len(members) < len(share) and name not in layouts
        ]
