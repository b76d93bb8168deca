"""Draws a composite section for its properties, or an unsymmetric one under a load."""

from dataclasses import replace
from functools import partial
from math import degrees
from typing import Annotated, ClassVar

import numpy as np
import shapely
from pydantic import Field

from klausurwerk.algebra.givens import Givens, unit_size
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, Stock, VettedFamily, draft
from klausurwerk.families.outlines import COMPOSITE, SKEW, on_grid
from klausurwerk.mechanics.girder import Girder
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_numerics import integrated, quadrature, spread
from klausurwerk.mechanics.section_outline import geometry, solid
from klausurwerk.methods.section.inertia import has_short_working, properties_problem
from klausurwerk.methods.section.skew import has_short_centroid, skew_problem

_CLEARANCE = 0.03  # of the section's size, about 1.5 mm on the page
_LEAST_TILT = 7  # degrees, between a principal axis and y or z
_LEAST_DEVIATION, _LEAST_DIFFERENCE = 0.04, 0.03  # I_yz and I_y − I_z, as shares of the mean of I_y and I_z
_LEAST_OFFSET = 0.02  # of each coordinate of the centroid, as a share of the root of the area
_LARGEST_DENOMINATOR = 20  # of a coordinate of the centroid, in units of a
_ALIKE = 0.01  # the share within which two distances count as equal
_STRESSES = (60, 200)  # N/mm², the bounds of the largest stress
_LARGEST_SAG = 80  # the deflection is at most this part of the length
# Tries with one outline, so that one that is hard to fit comes up as often as the others
_PROPERTIES_ATTEMPTS, _SKEW_ATTEMPTS = 30, 60


def _is_skew(values: dict[str, float]) -> bool:
    """Whether the principal axes are clearly turned, by an angle that does not hang on the last digits of I_y, I_z."""
    tilt, mean = degrees(values["phi_1"]) % 90, (values["I_y"] + values["I_z"]) / 2
    return (
        _LEAST_TILT < tilt < 90 - _LEAST_TILT
        and abs(values["I_yz"]) > _LEAST_DEVIATION * mean
        and abs(values["I_y"] - values["I_z"]) > _LEAST_DIFFERENCE * mean
    )


def _placed(dice: Dice, section: Section) -> tuple[Section, str]:
    """The section turned and perhaps mirrored at random, and the words for that in its layout."""
    quarters, mirrored = dice.pick(range(4)), dice.pick((False, True))
    return section.turned(quarters, mirrored), f"turned{90 * quarters}" + ("-mirrored" if mirrored else "")


class PropertiesFamily(VettedFamily):
    pieces: Annotated[int, Field(ge=2, le=3)]
    sketches: bool
    decimals: ClassVar[bool] = True

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        name = dice.pick(list(COMPOSITE[self.pieces]))
        for _ in range(_PROPERTIES_ATTEMPTS):
            section, pose = _placed(dice, on_grid(COMPOSITE[self.pieces][name](dice), stock))
            values = integrated(section)
            offset = min(abs(values["y_S"]), abs(values["z_S"]))
            is_negative = max(solid(section).bounds) <= 0  # in y and z throughout
            if not _is_skew(values) or offset < _LEAST_OFFSET * values["A"] ** 0.5 or is_negative:
                continue
            if _has_equal_arms(section):
                continue
            if stock.numeric or (_centroid_is_short_fraction(section) and has_short_working(section)):
                work = partial(properties_problem, section, sketches=self.sketches)
                return draft(f"{name}/{pose}", section.shapes, section.givens, values.values(), work)
        return None


def _centroid_is_short_fraction(section: Section) -> bool:
    """Whether the centroid is a short fraction of a."""
    centre = [each / symbol("a") for each in section.properties.centroid]
    return all(each.is_Rational and each.q <= _LARGEST_DENOMINATOR for each in centre)


def _has_equal_arms(section: Section) -> bool:
    """Whether each piece lies as far from S in y as in z, so that mixing up Steiner's shares would go unnoticed."""
    centres = shapely.get_coordinates([geometry(section, shape).centroid for shape in section.shapes])
    arms = abs(centres - shapely.get_coordinates(solid(section).centroid))
    return bool(np.allclose(arms[:, 0], arms[:, 1], rtol=_ALIKE, atol=0))


def _has_clear_centroid(section: Section) -> bool:
    """Whether the figure shows S well apart from every edge, and its axes from the lines that lead to dimensions."""
    area = solid(section)
    points, centre = shapely.get_coordinates(area.simplify(1e-9)), shapely.get_coordinates(area.centroid)
    return bool(abs(points - centre).min() > _CLEARANCE * np.ptp(points, axis=0).max())


class SkewFamily(VettedFamily):
    sketches: bool
    decimals: ClassVar[bool] = True

    @property
    def boxes(self) -> int:
        return 11 if self.sketches else 10

    def draw(self, dice: Dice, stock: Stock) -> Draft | None:
        name, distributed = dice.pick(list(SKEW)), dice.pick((False, True))
        load = "q_0" if distributed else "F"
        girder = Girder(dice.pick(("cantilever", "simple")), symbol("l"), symbol("E"), symbol(load), distributed)
        for _ in range(_SKEW_ATTEMPTS):
            section, pose = _placed(dice, on_grid(SKEW[name](dice), stock))
            is_fit = _is_skew(values := integrated(section)) and _has_clear_centroid(section)
            if is_fit and not _has_equal_arms(section) and has_short_centroid(section):
                break
        else:
            return None
        items = (*section.givens.items, stock.given(dice, "l"), stock.given(dice, "E"))
        sag, moment = (float(Givens(items).sample(each / girder.load)) for each in girder.largest(Givens(items)))
        _, centre, matrix = spread(section)
        slopes = complex(*np.linalg.solve(matrix, [0, 1]))
        stress = max((moment * slopes.conjugate() * (quadrature(section)[0] - centre)).real)
        least, at_stress_limit = (limit * unit_size("N/mm^2") / stress for limit in _STRESSES)
        largest = min(at_stress_limit, Givens(items).sample(girder.length) / _LARGEST_SAG / abs(sag * slopes))
        if (size := stock.fitting(dice, load, lambda value: bool(least <= value <= largest))) is None:
            return None
        section = replace(section, givens=Givens((*items, size)))
        results = [*list(values.values())[3:], abs(sag * slopes) * girder.load, stress * girder.load]
        layout = f"{name}/{pose}/{girder.supports}-{'uniform' if distributed else 'force'}"
        work = partial(skew_problem, section, girder, sketches=self.sketches)
        return draft(layout, (section.shapes, girder), section.givens, results, work)
