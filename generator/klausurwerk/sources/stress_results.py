"""The results of a stress state's file, in closed form."""

from typing import Any

from klausurwerk.algebra.units import STRESS, base_unit
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.stress_point import STRAINS, closed_forms
from klausurwerk.problem_files.stress_file import read_stress_point
from klausurwerk.sources.results import result_entry


def stress_results(file: YamlFile) -> dict[str, dict[str, Any]]:
    """Stresses are in N/mm², unless the file is in kN and m. Strains are plain numbers. φ_1 is in rad as a formula."""
    point = read_stress_point(file)
    givens, found = point.givens, closed_forms(point)
    names = [name for name in point.ask or found if name in found]
    if "phi_1" in names and givens.sign(found["tau_max"]) == 0:
        file.warn("every direction is principal, so phi_1 is given as 0", "rosette" if point.gauges else "stress")
    # A formula is of use only in the file's own symbols, and an angle in degrees is none.
    is_in_numbers = givens.numeric and not file.data.get("given")
    found |= {name: givens.value(value) for name, value in found.items() if is_in_numbers or name == "phi_1"}
    units = dict.fromkeys(STRAINS, "") | {"phi_1": "rad" if found["phi_1"].free_symbols else "°"}
    stress_unit = point.unit if point.unit == base_unit(STRESS) else "N/mm^2"
    return {
        name: result_entry(givens, found[name], unit := units.get(name, stress_unit)) | {"unit": unit} for name in names
    }
