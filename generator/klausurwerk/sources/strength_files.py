"""The files of buckling and of a shaft's design, checked and worked by the methods of their templates."""

from dataclasses import replace
from itertools import combinations

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import symbol
from klausurwerk.course import showing_forces
from klausurwerk.errors import ModelError
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.buckling import ColumnRow, LoadedColumn
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.section_checks import check_joints, check_proportions
from klausurwerk.mechanics.structure import numbers_of
from klausurwerk.methods.strength.buckling import column_problem, stated_column_problem
from klausurwerk.methods.strength.design import design_problem
from klausurwerk.methods.strength.euler_cases import cases_problem
from klausurwerk.problem_files.buckling_file import read_buckling
from klausurwerk.problem_files.shaft_design_file import read_shaft_design
from klausurwerk.sources.section_results import check_section
from klausurwerk.working.named_givens import with_names
from klausurwerk.working.problem import Problem

_CONDITIONS = ("pin", "guide", "clamp", "free")  # in the order in which a sheet lists them
_UNITS = {
    "EI": "kNm^2", "E": "N/mm^2", "I": "cm^4", "A": "cm^2", "F": "kN", "alpha_T": "K^-1", "DeltaT": "K", "l": "m",
    "sigma_zul": "N/mm^2", "d": "mm", "d_1": "mm", "d_2": "mm",
}  # fmt: skip


def check_strongest(row: ColumnRow, givens: Givens) -> None:
    """Refuses a row in which no one column is the strongest."""
    loads = [each.stiffness / (each.factor * each.length) ** 2 for each in row.columns]
    if any(givens.sign(first - second) is None for first, second in combinations(loads, 2)):
        cause = "the symbols leave open which column is the strongest; give them values, or relate them as in 2*l"
        raise ModelError(cause, "columns")
    second, first = sorted(map(givens.sample, loads))[-2:]
    if first == second:
        raise ModelError("two columns have the highest buckling load, so the sheet cannot ask for one", "columns")


def _row_problem(row: ColumnRow, givens: Givens, sketches: bool) -> Problem:
    check_strongest(row, givens)
    return cases_problem(row.columns, givens, _CONDITIONS, sketches=sketches)


def checked_for_buckling(section: Section) -> Section:
    """The section as the page shows it, if y and z are its principal axes and the weaker is known."""
    check_proportions(section)
    if section.is_determined:
        check_section(section)
        check_joints(section)
    exact, givens = section.properties, section.givens
    if section.is_flat:
        raise ModelError("all walls lie in one line, so the column has no stiffness across it", "parts")
    if givens.sign(exact.I_yz) != 0:
        raise ModelError("y and z are no principal axes; give the least second moment as I, and the area as A", "parts")
    if givens.sign(exact.I_y - exact.I_z) is None:
        raise ModelError("the symbols leave open which axis is the weaker; give them values or relations", "parts")
    return section if givens.numeric else section.in_symbols()


def _column_problem(loaded: LoadedColumn, givens: Givens, sketches: bool) -> Problem:
    meanings = {"l": loaded.column.length, **loaded.values}
    givens = with_names(givens, {name: (value, _UNITS[name]) for name, value in meanings.items()})
    column, heated = loaded.column._replace(length=symbol("l")), "alpha_T" in loaded.values
    with showing_forces(in_newtons=any(item.name == "F" and item.unit == "N" for item in givens.items)):
        if loaded.section is None:
            return stated_column_problem(column, givens, loaded.values, sketches=sketches)
        section, is_loaded = (
            checked_for_buckling(replace(loaded.section, givens=givens)),
            bool({"F", "DeltaT"} & set(loaded.values)),
        )
        return column_problem(column, section, heated=heated, loaded=is_loaded, sketches=sketches)


def buckling_problem(file: YamlFile, *, symbolic: bool, sketches: bool) -> Problem:
    read = read_buckling(file)
    givens = read.givens.without_values() if symbolic else read.givens
    if isinstance(read, ColumnRow):
        return _row_problem(read, givens, sketches)
    return _column_problem(read, givens, sketches)


def shaft_design_problem(file: YamlFile, *, symbolic: bool, sketches: bool) -> Problem:
    """A shaft whose lengths and loads are plain numbers stays in numbers."""
    shaft, known, in_newtons = read_shaft_design(file)
    structure = shaft.structure
    sizes = (*structure.lengths.values(), *(each for load in structure.loads for each in numbers_of(load).values()))
    givens = structure.givens
    if symbolic and any(each.free_symbols for each in sizes):
        givens = givens.without_values()
    givens = with_names(givens, {name: (value, _UNITS[name]) for name, value in known.items()})
    with showing_forces(in_newtons=in_newtons):
        return design_problem(replace(shaft, structure=replace(structure, givens=givens)), sketches=sketches)
