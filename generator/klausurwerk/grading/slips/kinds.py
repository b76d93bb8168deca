"""The named slips. Each belongs to a kind of step or load, so a new method has them as soon as it has steps.

A named slip has no free number, so one box can confirm it. templates/pages/feedback.j2 has each in German.
"""

from collections.abc import Sequence
from math import log10
from typing import NamedTuple

from klausurwerk.stepgraph.graph import MarkingStep

_Named = Sequence[tuple[str, float]]  # each slip with the factor that it puts on the step
_SIGN = (("sign", -1.0),)
_POWERS = tuple(("power-of-ten", 10.0**power) for power in (1, -1, 3, -3))
_HALF_OR_DOUBLE = (2, 1 / 2)
_SIMPLE = (*_HALF_OR_DOUBLE, 3 / 2, 2 / 3)


def _misread(kind: str) -> _Named:
    """With the wrong sign, left out, as a simple multiple, or with the comma in the wrong place."""
    return (*_SIGN, *((kind, factor) for factor in (0, *_SIMPLE)), *_POWERS)


# For each kind of step: what any wrong value there is called, if it can have one, and its named slips
KINDS: dict[str, tuple[str, _Named]] = {
    "force": ("load", _misread("load")),
    "moment": ("load", _misread("load")),
    "line-load": ("load", _misread("load")),
    "load": ("load", _misread("load")),
    "temperature": ("temperature", _misread("temperature")),
    "settlement": ("settlement", _misread("settlement")),
    "misfit": ("misfit", _misread("misfit")),
    "stiffness": ("stiffness", (*(("stiffness", factor) for factor in _SIMPLE), *_POWERS)),
    "radius": ("given", (("radius-diameter", 2), ("radius-diameter", 1 / 2), *_POWERS)),
    "diameter": ("given", (("radius-diameter", 2), ("radius-diameter", 1 / 2), *_POWERS)),
    "given": ("given", _POWERS),
    "triangle": ("", (("triangle", 0),)),
    "sine-cosine": ("", (("sine-cosine", 0),)),
    "table-entry": ("", (("table-entry", 0),)),
    "table-size": ("", ()),
    "steiner": ("", (("steiner", 0),)),
    "equilibrium": ("step", _SIGN),
    "integral": ("step", _SIGN),
    "end-moment": ("step", _SIGN),
    "unknown": ("step", _SIGN),
    "formula": ("step", (*_SIGN, *(("factor", factor) for factor in _HALF_OR_DOUBLE))),
    "kinematics": ("step", (*_SIGN, *(("factor", factor) for factor in _HALF_OR_DOUBLE))),
    "condition": ("step", ()),
    "compatibility": ("step", ()),
}
# What goes wrong in writing down a result, while the work goes on with the right one
IN_THE_BOX: _Named = (*_SIGN, *(("power-of-ten", 10.0**power) for power in (1, -1, 2, -2, 3, -3, 4, -4, 6, -6)))
# The quantities that a student may count the other way round throughout
CONVENTIONS = {
    "vertical reactions": {"Rz", "R"},
    "reaction forces": {"Rx", "Rz", "R"},
    "reactions": {"Rx", "Rz", "R", "RM"},
    "vertical reactions and clamp moments": {"Rz", "R", "RM"},
    "hinge forces": {"Fx", "Fz"},
    "normal forces": {"N", "N(x)"},
    "shear forces": {"Q", "Q(x)"},
    "bending moments": {"M", "M(x)", "M_max"},
    "rotations": {"phi", "dphi"},
    "deflections": {"uz"},
}
# Of several slips that give the same boxes, the earliest here is named.
_LIKELIEST = [
    "convention",
    "stiffness-ratio",
    "rigid",
    "triangle",
    "steiner",
    "radius-diameter",
    "sine-cosine",
    "projection",
    "sign",
    "load",
    "temperature",
    "misfit",
    "settlement",
    "table-entry",
    "power-of-ten",
    "stiffness",
    "factor",
    "given",
    "step",
    "miswritten",
]
GIVEN_KINDS = {
    "force",
    "moment",
    "line-load",
    "load",
    "temperature",
    "settlement",
    "misfit",
    "stiffness",
    "radius",
    "diameter",
    "given",
}
_SUBJECTS = {
    "force": "the force in {about}",
    "moment": "the moment in {about}",
    "line-load": "the line load on {about}",
    "temperature": "the temperature of {about}",
    "settlement": "the support movement in {about}",
    "misfit": "the misfit of bar {about}",
    "kinematics": "the elongation of bar {about} in the displacement diagram",
    "stiffness": "the stiffness of {about}",
    "integral": "the term for {about}",
    "condition": "the condition '{about}'",
}
_REASONS = {
    "convention": "all {subject} are counted the other way round",
    "sign": "{subject} has the wrong sign",
    "stiffness-ratio": "{subject} is taken with the wrong ratio to the others",
    "miswritten": "{subject} is wrong in its box, although later results confirm the work",
    "rigid": "{subject} is taken as infinite",
    "triangle": "the distribution on {about} is turned round",
    "steiner": "Steiner's share is left out",
    "radius-diameter": "radius and diameter are confused in {subject}",
    "sine-cosine": "sine and cosine are swapped",
    "projection": "the displacement is not projected on the axis of bar {about}",
    "table-entry": "a neighbouring entry of the table is taken for {subject}",
    "power-of-ten": "{subject} is off by a power of ten: a factor of 10^{power}",
}


class Slip(NamedTuple):
    """The `factor` on the `rows` of a story: its steps, and behind them its boxes. A free slip has no factor yet."""

    kind: str
    step: MarkingStep
    rows: tuple[int, ...]
    factor: float | None

    @property
    def rank(self) -> tuple[int, bool]:
        """The lower, the likelier. What is given is misread more often than a step goes wrong in just that way."""
        return _LIKELIEST.index(self.kind), self.step.kind not in GIVEN_KINDS

    @property
    def symbol(self) -> str:
        """The name of its step, if that has one on the pages."""
        return "" if self.step.name.startswith("#") else self.step.name

    @property
    def reason(self) -> str:
        about = self.step.about
        subject = _SUBJECTS.get(self.step.kind, "{about}").format(about=about) if about else ""
        subject = self.symbol or subject or "one step"
        if self.kind in _REASONS:
            power = round(log10(abs(self.factor or 1)))
            return _REASONS[self.kind].format(subject=subject, about=about, power=power)
        if self.factor is None:
            return f"{subject} is {'wrong' if self.kind == 'step' else 'misread'}"
        return f"{subject} is left out" if self.factor == 0 else f"{subject} is taken {self.factor:.3g} times as large"
