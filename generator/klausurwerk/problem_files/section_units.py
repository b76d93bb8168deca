"""The units in a section's file. Drawings are in mm or cm, so a forgotten unit is off by a factor of 100 or more."""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from klausurwerk.algebra.evaluate import DimensionError, evaluate
from klausurwerk.algebra.formula import Formula, FormulaError, Sym, Unit, rebuild, symbol_names, walk
from klausurwerk.algebra.lexer import normalise
from klausurwerk.algebra.parser import parse
from klausurwerk.algebra.units import LENGTH, NONE, UNITS, Dimension
from klausurwerk.algebra.vocabulary import authored
from klausurwerk.files.yamlfile import Place, YamlFile


class UnitRecord:
    """Notes each value that `Quantities` has read."""

    def __init__(self, file: YamlFile, given: Mapping[str, str | None]) -> None:
        self._file, self._given = file, {normalise(name): text for name, text in given.items()}
        self._values: list[tuple[str, Dimension, Place]] = []

    def note(self, text: str, dimension: Dimension, *place: str | int) -> None:
        self._values.append((text, dimension, place))

    def _unfolded(self, text: str, *, in_given: bool = False) -> Formula:
        """With the text of each given in its place. In a given's plain value, a word is a unit before all else."""
        formula = parse(text, authored(self._given))
        if in_given and set(symbol_names(formula)) <= UNITS.keys():
            plain = parse(text, authored())
            formula = formula if symbol_names(plain) else plain

        def put_in(node: Formula) -> Formula:
            own = self._given.get(node.name) if isinstance(node, Sym) else None
            return self._unfolded(own, in_given=True) if own else rebuild(node, put_in)

        return put_in(formula)

    def _units(self, key: str | None = None) -> Iterator[str]:
        """The units of the values under that key, or of all."""
        formulas = (self._unfolded(text) for text, _, place in self._values if key is None or key in place)
        names = (node.name for formula in formulas for node in walk(formula) if isinstance(node, Unit))
        return (name for name in names if UNITS[name].dimension != NONE)

    @property
    def length_unit(self) -> str:
        """The first that the parts use."""
        lengths = (name for name in self._units("parts") if UNITS[name].dimension == LENGTH)
        return next((name for name in lengths if name in ("mm", "cm", "dm", "m")), "m")

    def check(self) -> None:
        """Once one value has a unit, all need one."""
        for text, dimension, place in self._values if any(self._units()) else ():
            try:
                value = evaluate(self._unfolded(text), {})
                fits = value.dimension == dimension or value.value == Fraction(0)
            except DimensionError:
                fits = False
            except FormulaError:
                continue  # a symbol without a value
            if not fits:
                own = self._given.get(text)
                cause = f"a unit is missing in '{own or text}', while other values have one; give each its unit"
                raise self._file.error(cause, *(("given", text) if own else place))
