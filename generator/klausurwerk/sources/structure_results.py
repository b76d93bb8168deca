"""The results of a structure file, by the exact solver."""

from typing import Any

from klausurwerk.mechanics.field import TooGeneralError
from klausurwerk.mechanics.solver import Solution
from klausurwerk.problem_files.structure_file import StructureFile
from klausurwerk.sources.results import result_entry


def structure_results(read: StructureFile) -> dict[str, dict[str, Any]]:
    structure = read.structure
    try:
        solution = Solution(structure)
    except TooGeneralError:
        solution = Solution(structure.mapped(structure.givens.value))
    return {name: result_entry(structure.givens, solution[ask]) for name, ask in read.results.items()}
