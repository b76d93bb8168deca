"""Poses a beam for Föppl's brackets: its reactions, section forces and movements, in that order."""

from collections.abc import Sequence

from klausurwerk.document.tree import Text
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl import figures, reading, stages
from klausurwerk.methods.foeppl.checkpoints import offer_checkpoints
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.fit import require_plain
from klausurwerk.working.frame.figures import system_drawing
from klausurwerk.working.frame.posing import description, facts, finish
from klausurwerk.working.frame.sheet import FrameSheet, is_movement
from klausurwerk.working.problem import Problem

_WEIGHTS = {"reactions": 2, "sections": 1, "movements": 3}


def results(line: FoepplLine, asks: Sequence[Ask], zeros: Sequence[tuple[str, int]] = ()) -> None:
    """The rest of the problem, once equilibrium is used. For the `zeros`, see `stages.bending`."""
    sheet, groups = line.sheet, {group: list[Ask]() for group in _WEIGHTS}
    for ask in asks:
        groups["reactions" if ask.is_reaction else "movements" if is_movement(ask) else "sections"].append(ask)

    def pose(group: str, heading: str) -> None:
        boxes, title = [reading.read(line, ask, _WEIGHTS[group]) for ask in groups[group]], sheet.wording(heading)
        sheet.pose("results", boxes, title=title, group=group, first=not sheet.parts, degree=line.degree)

    if not line.degree:
        pose("reactions", "reactions")
    sheet.heading("forces_in_brackets")
    line.show_forces(with_shear=True)
    if not line.degree:
        pose("sections", "forces_in_brackets")
    sheet.heading("integration")
    stages.bending(line, groups["reactions"] if line.degree else asks, zeros)
    if line.degree:
        pose("reactions", "reactions")
        if groups["sections"]:
            sheet.heading("forces_in_brackets")
            pose("sections", "forces_in_brackets")
        if groups["movements"]:
            sheet.heading("results")
    pose("movements", "results" if line.degree else "integration")
    line.define_functions()
    reading.confirm(line)
    line.record_routes([answer.name for part in sheet.parts for answer in part.answers])
    figures.diagrams(line)
    offer_checkpoints(line)


def statement(sheet: FrameSheet) -> Text:
    """The statement for a beam whose figure has the stiffnesses that differ."""
    opening = description(sheet, before_facts=True)
    return sheet.stated(opening, facts(sheet, opening=not (opening or sheet.brief.text), labelled=True))


def foeppl_problem(structure: Structure, brief: Brief) -> Problem:
    require_plain(structure)
    sheet = FrameSheet("foeppl-beam", structure, brief, scaled=False)
    line = FoepplLine(sheet, level_beam(sheet.structure, structure.members))
    line.define_unknowns()
    sheet.heading("reactions")
    figures.show_free_body(line, sheet.posed)
    stages.statics(line, brief.asks)
    results(line, brief.asks)
    return finish(sheet, figures.beam_figure(system_drawing(sheet), line.beam.nodes[0]), statement(sheet))
