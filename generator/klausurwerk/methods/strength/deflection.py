"""The place and size of a beam's largest deflection, and the ratio of the deflections of two cases."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import mpmath
import numpy as np
import sympy

from klausurwerk.algebra.condense import by_monomial, condensed
from klausurwerk.algebra.formula import ZERO, Frac, Stands, Sym, substitute
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import expand, rational, symbol, to_sympy
from klausurwerk.document.tree import Figures, Heading, Line, Paragraph
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.scene import Scene
from klausurwerk.files.brief import Brief
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.mechanics.subdivide import divided
from klausurwerk.methods.fit import MisfitError, require_plain
from klausurwerk.methods.foeppl import work
from klausurwerk.methods.foeppl.line import FoepplLine, X
from klausurwerk.methods.frame.chains import level_beam
from klausurwerk.methods.frame.figures import system_drawing
from klausurwerk.methods.frame.posing import description, finish
from klausurwerk.methods.frame.sheet import FrameSheet, is_movement
from klausurwerk.methods.notation import equation
from klausurwerk.methods.problem import Problem

_SHARE = sympy.Dummy()


class _Extreme(NamedTuple):
    """In the member of that number. If it is not `level` there, it is an end of the beam or a hinge."""

    member: int
    share: float  # of the beam's length
    size: float
    level: bool


def _extremes(line: FoepplLine) -> Iterator[_Extreme]:
    sample, beam = line.sheet.givens.sample, line.beam
    shares = [float(sample(place / beam.length)) for place in beam.places]
    for index, piece in enumerate(line.pieces("w")):
        scaled = expand(piece.xreplace({X: _SHARE * beam.length}))
        shape = np.polynomial.Polynomial([float(sample(scaled.coeff(_SHARE, power))) for power in range(6)]).trim()
        roots = (root.real for root in map(complex, shape.deriv().roots()) if abs(root.imag) < 1e-7)
        inner = [root for root in roots if shares[index] + 1e-7 < root < shares[index + 1] + 1e-7 and root < 1 - 1e-7]
        yield from (_Extreme(index, root, float(shape(root)), True) for root in inner)
        for node in (index, index + 1):
            if (node in (0, len(beam.members)) or (node > index and beam.nodes[node] in line.hinges)) and not any(
                abs(shares[node] - root) < 1e-7 for root in inner
            ):
                yield _Extreme(index, shares[node], float(shape(shares[node])), False)


def _place(line: FoepplLine, extreme: _Extreme, name: str) -> None:
    """Defines and prints the coordinate of an extreme."""
    sheet, beam = line.sheet, line.beam
    start, end = beam.nodes[extreme.member : extreme.member + 2]
    if not extreme.level:
        node = min(
            range(len(beam.nodes)),
            key=lambda index: abs(sheet.givens.sample(beam.places[index] / beam.length) - extreme.share),
        )
        sheet.say("at_node", node=beam.nodes[node])
        sheet.define(name, beam.places[node])
        sheet.show(sheet.result(name, unit="m"))
        return
    general = line.polynomial("slope", extreme.member)
    known = sheet.resolve(general)
    degree = sympy.degree(known, X)
    sheet.say("level_in", start=start, end=end, degree=degree)
    label = Stands(line.label("slope", Sym(name)), ZERO)
    sheet.show(Line((equation(label, substitute(sheet.formula(known), {"x": Sym(name)}), ZERO),)))
    if degree > 2:
        with mpmath.workdps(40):
            parts = [sheet.givens.sample(known.coeff(X, power) * beam.length**power) for power in range(degree, -1, -1)]
            share = mpmath.findroot(
                lambda at: mpmath.polyval([mpmath.mpf(each.evalf(40)) for each in parts], at),
                extreme.share,
                verify=False,
            )
        near = rational(mpmath.nstr(share, 18, min_fixed=-99))
        sheet.define(
            name, beam.length * (simple if abs((simple := near.limit_denominator(200)) - near) < 1e-12 else near)
        )
        sheet.show(sheet.result(name, unit="m"))
        return
    letters = {letter: general.coeff(X, power) for letter, power in zip("cba", range(3), strict=True)}
    texts = ["-c/b"] if degree == 1 else [f"(-b {sign} sqrt(b^2 - 4 a c))/(2 a)" for sign in "+-"]
    values = {
        text: condensed(to_sympy(notation(text), {key: sheet.resolve(each) for key, each in letters.items()}))
        for text in texts
    }
    text = min(values, key=lambda each: abs(sheet.givens.sample(values[each] / beam.length) - extreme.share))
    sheet.define(name, to_sympy(notation(text), letters), values[text])
    sheet.show(sheet.result(name, unit="m"))


def _size(line: FoepplLine, extreme: _Extreme, place: str, name: str) -> None:
    sheet = line.sheet
    rule = line.polynomial("w", extreme.member, symbol(place)) / line.stiffness
    known = sheet.resolve(line.polynomial("w", extreme.member))
    sheet.define(name, rule, condensed(known.xreplace({X: sheet.values[place]}) / line.stiffness))
    filled = sheet.over(substitute(sheet.formula(known), {"x": Sym(place)}), line.named_stiffness)
    sheet.show(sheet.result(name, Stands(line.function("w", Sym(place)), filled), filled, unit="mm"))


def _confirm(line: FoepplLine, extreme: _Extreme) -> None:
    """The solver gets a node at the place that was found."""
    sheet, structure, name = line.sheet, line.system, line.beam.members[extreme.member]
    number = sheet.givens.sample((sheet.values["x_0"] - line.beam.places[extreme.member]) / structure.lengths[name])
    share = rational(f"{float(number):.13f}")
    node = structure.members[name].nodes[int(share)] if share in (0, 1) else "(extreme)"
    exact = (
        sheet.exact if share in (0, 1) else Solution(divided(structure, name, [(node, share)], ["(before)", "(after)"]))
    )
    sheet.confirm("the largest deflection", sheet.values["w_0"], exact[Ask(node, "uz")], 1e-9)
    if extreme.level and share not in (0, 1):
        sheet.confirm("the slope there", 0, exact[Ask(node, "phi")] * line.beam.length, 1e-9, abs(extreme.size))


def _has_one_shape(structure: Structure) -> bool:
    """Whether the deflection line is one formula in the givens times a curve of plain numbers."""
    exact, length = Solution(structure), sum(structure.lengths.values())
    sizes = [exact[Ask(name, "phi", side)] for name in structure.members for side in (0, 1)]
    shares = (structure.givens.reduce(each / length) for each in structure.lengths.values())
    return len(
        {each for size in sizes if size != 0 for each in by_monomial(structure.givens.reduce(size))}
    ) <= 1 and not any(each.free_symbols for each in shares)


def _figure(sheet: FrameSheet, line: FoepplLine, posed: Structure | None = None) -> Scene:
    thick = [name for name, ratio in zip(line.beam.members, line.ratios, strict=True) if ratio != 1]
    drawing = system_drawing(sheet, 0.6 if posed else 1, thick, posed)
    scene = work.beam_figure(drawing, line.beam.nodes[0])
    return titled(drawing.canvas, sheet.lead("case_caption", mark=line.mark.raised)) if posed else scene


def extreme_problem(structure: Structure, brief: Brief) -> Problem:
    require_plain(structure)
    beam = level_beam(structure, structure.members)
    if not _has_one_shape(structure):
        if not structure.givens.numeric:
            raise MisfitError("the place depends on the ratio of symbols; give them values or relations", "given")
        structure = replace(structure.mapped(structure.givens.value), givens=Givens())
    sheet = FrameSheet("max-deflection", structure, brief, scaled=False, shared=("foeppl-beam",))
    line = FoepplLine(sheet, sheet.structure, level_beam(sheet.structure, beam.members))
    work.free_body(line, sheet.posed)
    line.work()
    line.define_functions()
    found = list(_extremes(line))
    if not (largest := max(abs(each.size) for each in found)):
        raise MisfitError("nothing bends the beam", "loads")
    found = [each for each in found if abs(each.size) > 1e-9 * largest]
    rivals = [each for each in found if abs(each.size) > (1 - 1e-9) * largest]
    best = min(rivals, key=lambda each: (each.size < 0, each.share))
    if forces := [ask for ask in brief.asks if not is_movement(ask)]:
        sheet.heading("forces")
        sheet.pose("forces", [work.read(line, ask, 1) for ask in forces])
    sheet.heading("extremes")
    sheet.say("where")
    for index, place in enumerate(line.beam.places):
        label, last = line.label("slope", sheet.formula(place)), index == len(beam.members)
        value = sheet.formula(sheet.resolve(line.at("slope", index, last)))
        sheet.show(Line((equation(Stands(label, value), value),), sheet.lead("node", node=beam.nodes[index])))
    sheet.rounds = True
    for number, extreme in enumerate([best, *(each for each in found if each is not best)]):
        _place(line, extreme, place := f"x_{number}" if not number else f"x_e{number}")
        _size(line, extreme, place, "w_0" if not number else f"w_e{number}")
    sheet.rounds = False
    both = len({each.size > 0 for each in rivals}) > 1
    twice = sum((each.size > 0) == (best.size > 0) for each in rivals) > 1
    sheet.say("largest", others=len(found) > 1, both=both, twice=twice, down=best.size > 0)
    _confirm(line, best)
    boxes = [sheet.answer("x_0", 3, "m"), sheet.answer("w_0", 2, "mm")]
    sheet.pose("extreme", boxes, signs=[Ask("", "uz")], both=both, twice=twice, origin=beam.nodes[0])
    if moves := list(filter(is_movement, brief.asks)):
        sheet.heading("results")
        sheet.pose("forces", [work.read(line, ask, 2) for ask in moves])
    work.confirm(line)
    line.record_routes([answer.name for part in sheet.parts for answer in part.answers])
    work.diagrams(line, ("M", "w"))
    return finish(sheet, _figure(sheet, line), ratio=False)


def ratio_problem(cases: tuple[Structure, Structure], node: str) -> Problem:
    """Two beams with the same nodes, supports and givens."""
    sheet, figures, names = (
        FrameSheet("max-deflection", cases[0], Brief(), scaled=False, shared=("foeppl-beam",)),
        [],
        [],
    )
    for mark, posed in zip(("I", "II"), cases, strict=True):
        system, ask = posed.mapped(sheet.resolve), Ask(node, "uz")
        line, start = FoepplLine(sheet, system, level_beam(system, system.members), mark, posed), len(sheet.blocks)
        work.free_body(line, posed)
        line.work()
        line.define_functions()
        rule, steps = line.reading(ask)
        sheet.define(name := line.mark.on("w", node), rule)
        sheet.show(sheet.line(name, *steps, unit="mm"))
        work.confirm(line, Solution(system))
        prefix = sheet.wording("case", mark=mark)
        sheet.blocks[start:] = [
            replace(each, text=(*prefix, " ", *each.text)) if isinstance(each, Heading) else each
            for each in sheet.blocks[start:]
        ]
        names.append(name)
        sheet.recall(name, "mm")
        figures.append(_figure(sheet, line, posed))
    sheet.pose("deflections", [sheet.box(names[0], Ask(node, "uz"), 5), sheet.answer(names[1], 5, "mm")], node=node)
    sheet.heading("ratio")
    sheet.rounds = True
    sheet.show(sheet.calculate("eta", Frac(Sym(names[1]), Sym(names[0])), ""))
    sheet.pose("ratio", [sheet.answer("eta", 1)], names=list(map(Sym, names)))
    designs = cases[0].loads == cases[1].loads
    text = (*description(sheet), " ", *sheet.posing("two_cases", designs=designs))
    return sheet.problem([Figures(tuple(figures)), Paragraph(text)], sheet.parts, sheet.posed, ratio=True)
