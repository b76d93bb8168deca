"""Units of mechanics. The base is kN, m, K and s; an angle is a plain number in radians."""

from fractions import Fraction
from operator import add
from typing import NamedTuple

# Irrational numbers are carried as fractions this close to them, so all other arithmetic stays exact.
PI = Fraction("3.14159265358979323846264338327950288419716939937511")


class Dimension(NamedTuple):
    """Exponents of force, length, temperature and time."""

    force: Fraction | int = 0
    length: Fraction | int = 0
    temperature: Fraction | int = 0
    time: Fraction | int = 0

    def times(self, other: "Dimension") -> "Dimension":
        return Dimension._make(map(add, self, other))

    def power(self, exponent: Fraction | int) -> "Dimension":
        return Dimension._make(own * exponent for own in self)


NONE = Dimension()
FORCE = Dimension(force=1)
LENGTH = Dimension(length=1)
TEMPERATURE = Dimension(temperature=1)
MOMENT = Dimension(force=1, length=1)
STRESS = Dimension(force=1, length=-2)
PER_LENGTH = Dimension(force=1, length=-1)
MASS = Dimension(force=1, length=-1, time=2)


class Quantity(NamedTuple):
    """A value in base units."""

    value: Fraction
    dimension: Dimension = NONE


def _table() -> dict[str, Quantity]:
    ten = Fraction(10)
    forces = {"mN": -6, "N": -3, "daN": -2, "kN": 0, "MN": 3, "GN": 6}
    lengths = {"µm": -6, "mm": -3, "cm": -2, "dm": -1, "m": 0, "km": 3}
    stresses = {"Pa": -3, "hPa": -1, "kPa": 0, "bar": 2, "MPa": 3, "GPa": 6}
    table = {name: Quantity(ten**power, FORCE) for name, power in forces.items()}
    table |= {name: Quantity(ten**power, LENGTH) for name, power in lengths.items()}
    table |= {name: Quantity(ten**power, STRESS) for name, power in stresses.items()}
    table |= {name: Quantity(Fraction(1), TEMPERATURE) for name in ("K", "°C")}
    table |= {"°": Quantity(PI / 180)}
    table |= {"s": Quantity(Fraction(1), Dimension(time=1)), "Hz": Quantity(Fraction(1), Dimension(time=-1))}
    table |= {"kg": Quantity(ten**-3, MASS), "min": Quantity(Fraction(60), Dimension(time=1))}
    table |= {"ms": Quantity(ten**-3, Dimension(time=1)), "h": Quantity(Fraction(3600), Dimension(time=1))}
    table |= {"U": Quantity(Fraction(1))}
    for prefix, size in (("", ten**-3), ("k", Fraction(1))):
        table |= {f"{prefix}J": Quantity(size, MOMENT), f"{prefix}W": Quantity(size, MOMENT._replace(time=-1))}
    return table | {name: Quantity(ten**power) for name, power in {"rad": 0, "mrad": -3, "%": -2, "‰": -3}.items()}


UNITS = _table()

# Other spellings. Each is harmless: it has no second meaning in mechanics.
_ALIASES = {
    "deg": "°", "Grad": "°", "grad": "°", "um": "µm", "KN": "kN", "kn": "kN", "Kn": "kN",
    "Mpa": "MPa", "mpa": "MPa", "MPA": "MPa", "Gpa": "GPa", "Newton": "N", "Meter": "m", "Promille": "‰",
    "Kilonewton": "kN", "Millimeter": "mm", "Zentimeter": "cm", "Kelvin": "K",
    "Rad": "rad", "Prozent": "%", "GRAD": "°",
}  # fmt: skip


def unit_names(word: str) -> tuple[str, ...] | None:
    """The units that `word` spells: one, or force and length written together as in kNm. None if it is no unit."""
    if (single := _ALIASES.get(word, word)) in UNITS:
        return None if single in ("h", "U") else (single,)  # units only in km/h and U/min
    if word in ("Ns", "kNs"):
        return (word[:-1], "s")
    for cut in range(1, len(word)):
        force, length = _ALIASES.get(word[:cut], word[:cut]), word[cut:]
        if force in UNITS and length in UNITS and (UNITS[force][1], UNITS[length][1]) == (FORCE, LENGTH):
            return (force, length)
    return None


def base_unit(dimension: Dimension) -> str:
    """The unit of a dimension in kN, m and K, as text that the parser reads."""

    def side(sign: int) -> str:
        powers = [(name, sign * power) for name, power in zip(("kN", "m", "K", "s"), dimension, strict=True)]
        parts = [name if power == 1 else f"{name}^{power}" for name, power in powers if power > 0]
        return "*".join(parts).replace("kN*m", "kNm")

    top, bottom = side(1), side(-1)
    if not bottom:
        return top
    if not top and "*" not in bottom and not bottom.startswith("kNm^"):
        return bottom.replace("^", "^-") if "^" in bottom else f"{bottom}^-1"
    return f"{top or 1}/{f'({bottom})' if '*' in bottom else bottom}"
