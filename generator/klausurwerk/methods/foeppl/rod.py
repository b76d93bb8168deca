"""A beam that a rod holds through a rigid lever: the rod's force, and the warming that cancels a deflection."""

from copy import copy
from dataclasses import replace

import sympy

from klausurwerk.algebra.formula import ONE, ZERO, Formula, Frac, StandsFor, Sym, add, multiply, negate
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy
from klausurwerk.document.tree import Equation, Line, Text
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.directions import DIRECTIONS
from klausurwerk.mechanics.loads import Heating, NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.methods.foeppl import stages
from klausurwerk.methods.foeppl.figures import beam_figure, diagrams, show_free_body
from klausurwerk.methods.foeppl.line import FoepplLine
from klausurwerk.methods.foeppl.reading import confirm, line_by_terms, read
from klausurwerk.problem_files.brief import Brief
from klausurwerk.working.beam_line import level_beam
from klausurwerk.working.elimination import REST, sum_of
from klausurwerk.working.fit import MisfitError, require_plain
from klausurwerk.working.frame.figures import system_drawing
from klausurwerk.working.frame.naming import StateMark, bars_of, force_name, movement_name
from klausurwerk.working.frame.posing import description, facts, finish
from klausurwerk.working.frame.sheet import UNITS, FrameSheet
from klausurwerk.working.notation import equation
from klausurwerk.working.problem import Definition, Problem
from klausurwerk.working.statics.bodies import Bodies, local_axes

_S = symbol("S")


class _Rod:
    """The rod pulls at `tip` in the direction `way`. The lever reaches from `root` on the beam down to the tip."""

    def __init__(self, sheet: FrameSheet) -> None:
        structure, bars = sheet.structure, bars_of(sheet.structure)
        anchors = [node for name in bars for node in structure.members[name].nodes if Bodies(structure).is_anchor(node)]
        if len(bars) != 1 or not anchors:
            raise MisfitError("it needs exactly one bar, which leads to a pin of its own", "members")
        self.name, self.member, self.length = bars[0], structure.members[bars[0]], structure.lengths[bars[0]]
        if self.member.alpha is None or self.member.EA is None:
            raise MisfitError(f"the rod {self.name} needs an alpha and an EA", "members", self.name)
        side = self.member.nodes.index(anchors[0])
        self.tip, self.way = (
            self.member.nodes[1 - side],
            [part if side else -part for part in local_axes(structure, self.name)[0]],
        )
        levers = [name for name, _ in structure.beams_at(self.tip) if structure.span(name)[0] == 0]
        self.beam = level_beam(structure, (name for name in structure.members if name not in (self.name, *levers)))
        self.root = next(
            (node for name in levers for node in structure.members[name].nodes if node != self.tip), self.tip
        )
        for name in levers:
            member = structure.members[name]
            plain = (
                member.EI is None
                and member.EA is None
                and len(structure.rigid_at(self.root)) == len(structure.beams_at(self.root))
            )
            if not plain or self.root not in self.beam.nodes or self.tip in (*structure.supports, *self.beam.nodes):
                raise MisfitError(f"member {name} is not a rigid lever that is welded to the beam", "members", name)
        self.reach = structure.nodes[self.tip][1] - structure.nodes[self.root][1]
        other_heatings = [heating for heating in structure.heatings if heating.member != self.name]
        require_plain(structure.under(*other_heatings, *structure.settlements))
        if not self.beam.carries_all_forces or any(load.direction == "x" for load in structure.force_loads):
            raise MisfitError("a load acts on the lever or along the beam", "loads")
        self.holders = [node for node in self.beam.nodes if self.beam.holds(node, "x")]
        if len(self.holders) != 1:
            raise MisfitError("exactly one support must hold the beam lengthwise", "supports")

    @property
    def holding_forces(self) -> list[Ask]:
        """The horizontal reaction, if the rod pulls along the beam."""
        return [Ask(self.holders[0], "Rx")] if self.way[0] != 0 else []

    def cut(self, structure: Structure) -> Structure:
        """The beam alone, with what the rod passes on."""
        pull = zip(DIRECTIONS, (*self.way, self.way[0] * self.reach), strict=True)
        passed = [NodeLoad(self.root, direction, size * _S) for direction, size in pull if size != 0]
        return replace(
            structure,
            nodes={node: structure.nodes[node] for node in self.beam.nodes},
            members={name: structure.members[name] for name in self.beam.members},
            supports={node: each for node, each in structure.supports.items() if node in self.beam.nodes},
            loads=(*structure.force_loads, *passed),
        )


def _holding_force(line: FoepplLine, rod: _Rod) -> Formula:
    """The horizontal reaction by its name."""
    name = force_name(line.system, rod.holding_forces[0], StateMark())
    return StandsFor(Sym(name), line.sheet.formula(-rod.way[0] * _S))


def _work_line(line: FoepplLine, rod: _Rod) -> None:
    """The beam's line in terms of the rod's force."""
    line.define_unknowns()
    stages.statics(line)
    if rod.holding_forces:
        sheet, held, pull = line.sheet, _holding_force(line, rod), line.sheet.formula(rod.way[0] * _S)
        lead = sheet.lead("balance", part="", node="", direction="x", moment=None)
        sheet.show(Line((Equation((add([held, pull]), ZERO)), Equation((held, negate(pull)))), lead))
    line.sheet.heading("line")
    line.show_forces()
    stages.bending(line)


def _rod_force_line(sheet: FrameSheet, gap: Expr) -> Line:
    """The condition gap = 0 solved for S. A numeric problem has the size of each term instead of one long fraction."""
    if not sheet.numeric or sheet.in_plain_numbers:
        return sheet.line("S", unit="kN", lead=sheet.lead("solved"))
    free, yielding = (sympy.Add.make_args(each) for each in (-gap.xreplace({_S: 0}), gap.coeff(_S)))
    collected = Equation((sheet.product(add(map(sheet.formula, yielding)), Sym("S")), add(map(sheet.formula, free))))
    sizes = Frac(
        add(sheet.measure(each, "mm") for each in free), add(sheet.measure(each, "mm/kN") for each in yielding)
    )
    return Line((collected, equation(Sym("S"), sizes, sheet.outcome("S", "kN"), rounded=True)), answer="S")


def _temperature_line(sheet: FrameSheet, rod: _Rod) -> Line:
    """The rod's law solved for the temperature. A numeric problem puts in the two results before it."""
    posed = sheet.posed.members[rod.name]

    def rule(alpha: Formula, elongation: Formula, length: Formula, force: Formula, stiffness: Formula) -> Formula:
        return multiply([Frac(ONE, alpha), add([Frac(elongation, length), negate(Frac(force, stiffness))])])

    named = rule(
        sheet.symbolic(posed.alpha),
        Sym("Deltalstar"),
        sheet.formula(rod.length),
        Sym("Sstar"),
        sheet.symbolic(posed.EA),
    )
    if not sheet.numeric or sheet.in_plain_numbers:
        return sheet.line("DeltaTstar", named, unit="K")
    filled = rule(
        sheet.measure(posed.alpha, "K^-1"),
        sheet.outcome("Deltalstar", "mm"),
        sheet.measure(rod.length, "mm"),
        sheet.outcome("Sstar", "kN"),
        sheet.measure(posed.EA, "kN"),
    )
    chain = equation(Sym("DeltaTstar"), named, filled, sheet.outcome("DeltaTstar", "K"), rounded=True)
    return Line((chain,), answer="DeltaTstar")


def _elongation(line: FoepplLine, rod: _Rod) -> Expr:
    """What the movement of its end asks of the rod, in terms of its force."""
    sheet, beam, structure = line.sheet, rod.beam, line.sheet.structure
    moves: dict[str, Expr] = {}

    def show(name: str, rule: Expr, *steps: Formula, first: tuple[Equation, ...] = ()) -> None:
        moves[name] = sheet.define(name, rule)
        found = sheet.line(name, *steps)
        sheet.show(replace(found, equations=(*first, *found.equations)))

    root, holder = beam.nodes.index(rod.root), beam.nodes.index(rod.holders[0])
    stretched = [
        name for name in beam.members[min(root, holder) : max(root, holder)] if structure.members[name].EA is not None
    ]
    sheet.heading("kinematics")
    sheet.say(
        "small_angles",
        lever=rod.reach != 0,
        stretched=bool(stretched) and rod.way[0] != 0,
        root=rod.root,
        tip=rod.tip,
        holder=rod.holders[0],
        shift=Sym(f"u_{rod.root}"),
    )
    parts: list[tuple[Expr, str]] = []
    if rod.way[0] != 0 and stretched:
        soft = [(structure.lengths[name], name) for name in stretched]
        lengths: dict[Expr, Expr] = {}
        for length, name in soft:
            stiffness = sheet.posed.members[name].EA
            lengths[stiffness] = lengths.get(stiffness, 0) + length
        side = sympy.S(1 if root > holder else -1)
        size = sheet.formula(side * rod.way[0] * _S)
        normal = StandsFor(Sym("N"), size)
        terms = (
            sheet.product(side, Frac(sheet.product(normal, length), sheet.symbolic(stiffness)))
            for stiffness, length in lengths.items()
        )
        show(
            f"u_{rod.root}",
            sum(rod.way[0] * _S * length / structure.members[name].EA for length, name in soft),
            add(terms),
            first=(Equation((normal, sheet.product(-side, _holding_force(line, rod)), size)),),
        )
        sheet.steps.trace(
            f"u_{rod.root}", sum(rod.way[0] * _S * length / sheet.traced.members[name].EA for length, name in soft)
        )
        parts.append((-rod.way[0], f"u_{rod.root}"))
    for quantity, letter, factor in (("phi", "phi", -rod.way[0] * rod.reach), ("uz", "w", -rod.way[1])):
        if factor != 0:
            rule, steps = line.reading(Ask(rod.root, quantity))
            show(f"{letter}_{rod.root}", rule, *steps)
            line.trace(f"{letter}_{rod.root}", Ask(rod.root, quantity))
            parts.append((factor, f"{letter}_{rod.root}"))
    show(
        "Deltal",
        sum(factor * symbol(name) for factor, name in parts),
        add(sheet.product(factor, Sym(name)) for factor, name in parts),
    )
    return expand(moves["Deltal"])


def _trace(line: FoepplLine, rod: _Rod, cancelled: Ask) -> None:
    """Gives marking the rod's force, and the force and temperature that cancel the deflection."""
    sheet, steps, member = line.sheet, line.sheet.steps, line.sheet.traced.members[rod.name]
    elongation = steps.parts(symbol("Deltal"), [_S])
    own = _S / member.EA + member.alpha * sheet.traced.heating(rod.name).uniform
    steps.solve([(own * rod.length - sum_of(elongation), _S)], [_S], "compatibility", work=3)
    deflection = steps.parts(line.trace(movement_name(line.system, cancelled), cancelled), [_S])
    force = steps.trace("Sstar", -deflection.get(REST, 0) / deflection[_S], work=1.5)
    needed = steps.trace("Deltalstar", sum_of(elongation, lambda _: force), work=1)
    steps.trace("DeltaTstar", (needed / rod.length - force / member.EA) / member.alpha, work=2)
    sheet.offer("Deltalstar", "mm", sheet.posing("rod_elongation", label=Sym("Deltalstar")))


def _facts(sheet: FrameSheet, rod: _Rod) -> Text:
    """The stiffnesses. One that the rod shares with the beam is named once."""
    members = [*rod.beam.members, rod.name]
    is_plain = not sheet.posed.heatings and sheet.posed.members[rod.name].alpha == symbol("alpha_T")
    if not is_plain or len({sheet.posed.members[name].EA for name in members}) > 1:
        return facts(sheet, members)
    of_beam = copy(sheet)
    of_beam.posed = rod.cut(sheet.posed)
    return (*facts(of_beam), " ", *sheet.posing("same_stiffness"))


def rod_problem(structure: Structure, brief: Brief) -> Problem:
    sheet = FrameSheet("beam-with-thermal-rod", structure, brief, scaled=False, alphas=True, shared=("foeppl-beam",))
    rod = _Rod(sheet)
    cancelled = next((ask for ask in brief.asks if ask.quantity == "uz" and ask.owner in rod.beam.nodes), None)
    if cancelled is None:
        raise MisfitError("ask for the deflection of a node of the beam, which the temperature is to cancel", "ask")
    system = rod.cut(sheet.structure)
    try:
        Solution(system.under())
    except ModelError as error:
        raise MisfitError("the beam does not stand without the rod", "supports") from error
    sheet.reserve("S")
    line = FoepplLine(sheet, level_beam(system, rod.beam.members), traced=rod.cut(sheet.traced))
    sheet.heading("cut_rod")
    sheet.say("rod_force", lever=rod.reach != 0, pushed=rod.way[0] != 0, root=rod.root, tip=rod.tip)
    show_free_body(line, rod.cut(sheet.posed), rod.holding_forces)
    _work_line(line, rod)
    carried = {each: sheet.values[each.name] for each in line.all_unknowns}
    deflection, name = expand(sheet.resolve(line.reading(cancelled)[0])), movement_name(system, cancelled)
    if deflection.coeff(_S) == 0:
        raise MisfitError(f"the rod has no effect on {cancelled}", "ask")
    elongation, number = _elongation(line, rod), sheet.formula
    posed, warming = sheet.posed.members[rod.name], sheet.posed.heating(rod.name).uniform
    stiffness, alpha, length = sheet.symbolic(posed.EA), sheet.symbolic(posed.alpha), number(rod.length)

    def stretch(force: str) -> Formula:
        return Frac(multiply([Sym(force), length], dotted=sheet.in_plain_numbers), stiffness)

    sheet.heading("compatibility")
    sheet.say("rod_law", heated=warming != 0)
    gap = expand(sheet.resolve(_S * rod.length / posed.EA + posed.alpha * warming * rod.length - elongation))
    thermal = sheet.product(alpha, sheet.symbolic(warming), length)
    sheet.show(Line((equation(number(elongation), add([stretch("S"), thermal])),)))
    sheet.define("S", tidy(-gap.xreplace({_S: 0}) / gap.coeff(_S)))
    sheet.settle()
    sheet.show(_rod_force_line(sheet, gap))
    force = next((ask for ask in brief.asks if ask[:2] == (rod.name, "N")), Ask(rod.name, "N", 0))
    unheated = Definition(sheet.posing("unheated", heated=warming != 0), frozenset({"sketch", *UNITS, "Q", "Rx", "Rz"}))
    sheet.pose(
        "rod_force",
        [sheet.box("S", force, weight=5)],
        title=sheet.wording("cut_rod"),
        definitions=(unheated,) if unheated.text else (),
        heated=warming != 0,
    )
    others = [ask for ask in brief.asks if ask[:2] != (rod.name, "N")]
    sheet.heading("results", quantities=[ask.quantity for ask in others])
    if stray := next((ask for ask in others if ask.side is None and ask.owner not in rod.beam.nodes), None):
        raise MisfitError(f"{stray} is not a quantity of the beam", "ask")
    sheet.pose("with_it", [read(line, ask, weight=2, carried=carried) for ask in others])
    line.define_functions()
    confirm(line)
    if brief.sketches:
        diagrams(line, ["M", "w"])
    sheet.heading("cancel", name=Sym(name))
    sheet.say("cancel_force", name=Sym(name))
    wanted = symbol("Sstar")
    sheet.define("Sstar", tidy(-deflection.xreplace({_S: 0}) / deflection.coeff(_S)))
    demand, found = equation(number(deflection.xreplace({_S: wanted})), ZERO), sheet.line("Sstar", unit="kN")
    sheet.show(replace(found, equations=(demand, *found.equations)))
    sheet.say("cancel_temperature")
    sheet.define("Deltalstar", needed := elongation.xreplace({_S: wanted}))
    sheet.define("DeltaTstar", (symbol("Deltalstar") / rod.length - wanted / rod.member.EA) / rod.member.alpha)
    sheet.show(line_by_terms(sheet, "Deltalstar", needed, unit="mm"), _temperature_line(sheet, rod))
    _trace(line, rod, cancelled)
    heated = Solution(
        sheet.structure.under(*sheet.structure.force_loads, Heating(rod.name, sheet.values["DeltaTstar"]))
    )
    sheet.confirm(f"{cancelled} at the temperature found", heated[cancelled], sympy.S.Zero)
    sheet.confirm("the rod force at that temperature", sheet.values["Sstar"], heated[force])
    boxes = [sheet.answer("Sstar", weight=3, unit="kN"), sheet.answer("DeltaTstar", weight=4, unit="K")]
    chosen = Definition(sheet.posing("chosen", node=cancelled.owner), frozenset({"Deltalstar"}))
    sheet.pose("cancel", boxes, definitions=(chosen,), node=cancelled.owner, heated=warming != 0)
    text = sheet.stated(description(sheet, before_facts=True), _facts(sheet, rod))
    return finish(
        sheet,
        beam_figure(system_drawing(sheet), rod.beam.nodes[0]),
        text,
        sheet.posing("lever", lever=rod.reach != 0, root=rod.root, tip=rod.tip),
    )
