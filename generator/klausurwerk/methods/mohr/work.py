"""Chooses the analogy that suits the loads."""

from klausurwerk.mechanics.structure import Structure
from klausurwerk.methods.mohr.bar import bar_problem
from klausurwerk.methods.mohr.bending import bending_problem
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.problem import Problem


def mohr_problem(structure: Structure, brief: Brief) -> Problem:
    """Takes the analogy for a bar if all forces act along the beam, and else that for bending."""
    forces = structure.force_loads
    if forces and all(load.direction == "x" for load in forces):
        return bar_problem(structure, brief, twisted=False)
    return bending_problem(structure, brief)


def shaft_problem(shaft: Structure, brief: Brief) -> Problem:
    """A shaft is modelled as the bar that behaves like it: EA is GI_T, a force a torque, and u the twist."""
    return bar_problem(shaft, brief, twisted=True)
