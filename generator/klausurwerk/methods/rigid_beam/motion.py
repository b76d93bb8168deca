"""The motion that the Verschiebungsplan shows: in the sense of the real one, and in proportions that can be seen."""

from itertools import product

import numpy as np

from klausurwerk.algebra.floats import Floats
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.methods.rigid_beam.model import HeldBody, Rod
from klausurwerk.working.frame.sheet import FrameSheet

_SHARES = (1, 0.7, 0.4)  # of the largest elongation, that are tried for the others
_VISIBLE = 0.4  # of the largest shift; a motion is no clearer if all its measures exceed that


class DrawnMotion:
    """`shifts` has u + iw of each node of the body, and `turn` its rotation, at any scale. No result comes from it."""

    def __init__(self, sheet: FrameSheet, body: HeldBody) -> None:
        self._sheet, self._body = sheet, body
        self._shifts = {node: self._row(u) + 1j * self._row(w) for node in body.nodes for u, w in [body.shift(node)]}
        self._stretches = {rod: self._row(body.stretch(rod)) for rod in body.rods}
        points = sheet.structure.points
        self._reach = max(abs(points[node] - points[body.origin]) for node in body.nodes)
        self._turn = self._row(body.rotation)
        motion = self._clearest()
        self.shifts = {node: complex(row @ motion) for node, row in self._shifts.items()}
        self.turn = float(self._turn @ motion) if self._measures(motion)[-1] else 0.0

    def _number(self, expr: Expr) -> float:
        return float(self._sheet.givens.sample(expr))

    def _row(self, expr: Expr) -> Floats:
        """The factor of each of the body's coordinates."""
        coordinates = self._body.coordinates
        ones = ({each: int(each == own) for each in coordinates} for own in coordinates)
        return np.array([self._number(expr.xreplace(one)) for one in ones])

    def _real_stretch(self, rod: Rod) -> float:
        structure = self._sheet.structure
        member, warming = structure.members[rod.name], structure.heating(rod.name).uniform
        elastic = 0 if member.EA is None else self._number(self._sheet.exact[rod.force]) / self._number(member.EA)
        thermal = 0 if warming == 0 else self._number(member.alpha * warming)
        return (elastic + thermal) * self._number(structure.lengths[rod.name]) + self._number(
            structure.excess(rod.name)
        )

    def _measures(self, motion: Floats) -> Floats:
        """The stretch of each rod, and how far the rotation moves the body's end, in shares of the largest shift."""
        largest = max(abs(shift @ motion) for shift in self._shifts.values())
        measures = [*(stretch @ motion for stretch in self._stretches.values()), self._reach * self._turn @ motion]
        return np.round(np.array(measures) / (largest or 1), 9)

    def _clearest(self) -> Floats:
        """The real motion, unless one with the same signs shows its smallest measure better."""
        basic = np.array([self._stretches[rod] for rod in self._body.basic])
        real = np.array([self._real_stretch(rod) for rod in self._body.basic])
        signs = np.sign(real) if real.any() else np.ones(len(real))
        tried = [np.linalg.solve(basic, signs * shares) for shares in product(_SHARES, repeat=len(real))]
        if real.any():
            tried.insert(0, np.linalg.solve(basic, real))
        senses = np.sign(self._measures(tried[0]))

        def clarity(motion: Floats) -> tuple[int, float]:
            measures = self._measures(motion)
            return int((np.sign(measures) == senses).sum()), min([_VISIBLE, *abs(measures[senses != 0])])

        return max(tried, key=clarity)
