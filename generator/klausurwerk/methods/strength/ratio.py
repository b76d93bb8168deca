"""The ratio of the deflections of one determinate beam under two loads, or of two designs under one load."""

from klausurwerk.algebra.formula import Frac, Sym
from klausurwerk.document.tree import Figures, Paragraph
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl import figures, reading, stages
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.problem_files.brief import Brief
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.fit import as_taught
from klausurwerk.working.frame.figures import system_drawing
from klausurwerk.working.frame.posing import description
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.problem import Definition, Problem
from klausurwerk.working.tracing import Tracing


def _figure(line: FoepplLine, posed: Structure, caption: Box) -> Scene:
    drawing = system_drawing(line.sheet, 0.6, figures.stiffer_members(line), posed)
    figures.beam_figure(drawing, line.beam.nodes[0])
    return titled(drawing.canvas, caption)


def ratio_problem(cases: tuple[Structure, Structure], node: str) -> Problem:
    """Two beams with the same nodes, supports and givens."""
    sheet = FrameSheet("max-deflection", cases[0], Brief(), scaled=False, shared=("foeppl-beam",))
    designs, ask, scenes, names = cases[0].loads == cases[1].loads, Ask(node, "uz"), list[Scene](), list[str]()
    for mark, posed in zip(("I", "II"), cases, strict=True):
        posed = as_taught(posed)
        system = posed.mapped(sheet.resolve)
        line = FoepplLine(
            sheet, level_beam(system, system.members), mark, posed, Tracing(sheet.steps, posed, system).structure
        )
        sheet.heading("case", mark=mark, designs=designs)
        line.define_unknowns(reactions_first=True)
        if designs and names:
            sheet.say("same_statics")
            stages.equilibrium_lines(line)  # finds the reactions, which are on the page already
        else:
            sheet.draw(figures.free_body_figure(line, posed))
            stages.statics(line)
            line.show_forces()
        stages.bending(line)
        line.define_functions()
        rule, steps = line.reading(ask)
        sheet.define(name := line.mark.on("w", node), rule)
        line.trace(name, ask)
        sheet.say("deflection_at", node=node)
        sheet.show(sheet.line(name, *steps, unit="mm"))
        reading.confirm(line, Solution(system))
        names.append(name)
        sheet.recall(name, "mm")
        scenes.append(_figure(line, posed, sheet.lead("case", mark=mark, designs=designs)))
    boxes = [sheet.box(names[0], ask, weight=5), sheet.answer(names[1], weight=5, unit="mm")]
    meaning = Definition(sheet.posing("compared", node=node, names=list(map(Sym, names))), frozenset({"eta"}))
    sheet.pose(
        "deflections",
        boxes,
        title=sheet.wording("deflections", node=node),
        definitions=(meaning,),
        node=node,
        designs=designs,
    )
    sheet.heading("ratio")
    sheet.rounds = True
    sheet.show(sheet.calculate("eta", Frac(Sym(names[1]), Sym(names[0])), ""))
    sheet.pose("ratio", [sheet.answer("eta", weight=1)], names=list(map(Sym, names)))
    text = (*description(sheet, before_facts=True), " ", *sheet.posing("two_cases", designs=designs))
    return sheet.problem(
        [Figures(tuple(scenes)), Paragraph(text[1:] if text[0] == " " else text)], sheet.parts, sheet.posed, ratio=True
    )
