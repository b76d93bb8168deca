"""What kind of quantity a given is, which decides how a student may misread it."""

from klausurwerk.algebra.evaluate import unit_value
from klausurwerk.algebra.givens import Given
from klausurwerk.algebra.units import FORCE, MOMENT, PER_LENGTH, STRESS, TEMPERATURE

# By the part of the name before its index, as textbooks use the letters
_BY_LETTER = {
    "stiffness": ("E", "EI", "EA", "GI", "k", "c"),
    "load": ("F", "q", "M", "Q", "G", "H", "P", "p", "n"),
    "temperature": ("T", "DeltaT"),
    "settlement": ("s", "delta"),
    "radius": ("r", "R"),
    "diameter": ("d", "D"),
}
_BY_DIMENSION = {FORCE: "load", MOMENT: "load", PER_LENGTH: "load", TEMPERATURE: "temperature"}


def kind_of_given(given: Given) -> str:
    letter = given.name.partition("_")[0]
    if letter == "G" and unit_value(given.unit).dimension == STRESS:
        return "stiffness"  # the shear modulus, and not a weight
    by_letter = next((kind for kind, letters in _BY_LETTER.items() if letter in letters), None)
    return by_letter or _BY_DIMENSION.get(unit_value(given.unit).dimension, "given")
