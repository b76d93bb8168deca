"""Joins the methods for a structure with that for the stresses in a member's cross-section."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from klausurwerk.document.tree import Block, Figures, Paragraph
from klausurwerk.mechanics.section import Section
from klausurwerk.mechanics.structure import Structure
from klausurwerk.mechanics.subdivide import pieces_of
from klausurwerk.methods.section.member_stress import MemberStresses
from klausurwerk.methods.section.stress_figures import section_figure
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.members.work import POSING
from klausurwerk.working.problem import Problem
from klausurwerk.working.worksheet import Worksheet


def with_sections(method: Callable[[Structure, Brief], Problem], structure: Structure, brief: Brief) -> Problem:
    """The method's problem. If stresses at points are asked, it also works those, and shows their sections."""
    owners = list(dict.fromkeys(ask.owner for ask in brief.member_asks if ask.point))
    if not owners:
        return method(structure, brief)

    def section_of(owner: str) -> Section:
        section = structure.section_of(pieces_of(structure, owner)[0])
        asked = {ask.point for ask in brief.member_asks if ask.owner == owner}
        return replace(section, points={name: point for name, point in section.points.items() if name in asked})

    @cache
    def writer(sheet: Worksheet, owner: str) -> MemberStresses:
        return MemberStresses(sheet, section_of(owner), str(owners.index(owner) + 1) if len(owners) > 1 else "")

    problem, shown = method(structure, replace(brief, stresses=writer)), list[Block]()
    for owner in owners:
        pieces, (figure, facts) = pieces_of(structure, owner), section_figure(section_of(owner))
        member = f"{structure.members[pieces[0]].start}–{structure.members[pieces[-1]].end}"
        shear = any(ask.owner == owner and ask.point and ask.quantity != "sigma" for ask in brief.member_asks)
        shown += [Figures((figure,)), Paragraph((*POSING("section", member=member, shear=shear), " ", *facts))]
    return replace(problem, statement=(*problem.statement, *shown))
