"""The influence line of one force: the imposed movement, the ordinates, their plot and their evaluation."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import sympy

from klausurwerk.algebra.formula import Formula, Integral, StandsFor, Sym, add, multiply
from klausurwerk.algebra.symbolic import Expr, definite, symbol
from klausurwerk.algebra.units import FORCE, Dimension, base_unit
from klausurwerk.document.tree import Text
from klausurwerk.drawing.diagrams import diagram
from klausurwerk.mechanics.loads import NodeLoad
from klausurwerk.mechanics.solver import Solution
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.force_method import ForceMethod, Superposed
from klausurwerk.methods.influence_notation import quotient
from klausurwerk.typeset.boxes import Box
from klausurwerk.working.asking import Asker, phrase
from klausurwerk.working.frame import analysis
from klausurwerk.working.frame.curves import force_diagram, plot_of
from klausurwerk.working.frame.naming import StateMark, force_name, twin_of
from klausurwerk.working.frame.ordinate_tables import ordinate_tables
from klausurwerk.working.frame.ordinates import XI, Ordinates, bends, omega_definitions, table_unit
from klausurwerk.working.frame.sheet import FrameSheet, unit_of
from klausurwerk.working.plots import PlotPiece
from klausurwerk.working.problem import Answer, Definition
from klausurwerk.working.runs import Run, runs_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.work_equation.lines import general, show_rises, written
from klausurwerk.working.work_equation.terms import Work, elastic_work, load_shapes_in, total
from klausurwerk.working.work_equation.traced import traced_elastic

_X = symbol("x")


def _show_virtual(virtual: State, terms: Sequence[Work]) -> None:
    """Prints a virtual state. If only its moments do work, their diagram and what leads to it are enough."""
    sheet, stations = virtual.sheet, analysis.stations(virtual)
    only_bending = terms and not any(term.kind in ("axial", "spring") for term in terms)
    if only_bending and (scene := force_diagram(sheet, virtual.system, virtual.value, "M", virtual.mark.on("M"), "")):
        sheet.draw(scene)
        sheet.show(*virtual.force_lines(stations), *virtual.section_lines(stations))
    else:
        analysis.show_state(virtual, sheet.lead("virtual_state"))


def _load_name(sheet: FrameSheet, node: str) -> Formula:
    """The force at a node by the symbol that it has on the sheet, if it has one."""
    load = sheet.posed.load_at(node, "z")
    return Sym(load.name if load.is_Symbol else f"P_{node}")


class InfluenceLine:
    """The line of one force. A vertical reaction counts upwards here, as is the custom."""

    def __init__(self, method: ForceMethod, path: Run, ask: Ask, mark: str, virtuals: dict[str, State]) -> None:
        self.method, self.sheet, self.path, self.ask, self.virtuals = method, method.sheet, path, ask, virtuals
        self.mark, self.suffix = mark, StateMark(raised=mark).suffix
        structure = self.sheet.structure
        self.upwards = ask.quantity == "Rz"
        self.sign = -structure.sense(ask) if self.upwards else 1
        twin = twin_of(structure, ask) if ask.quantity == "M" else None
        shared = (
            twin is not None and (structure.members[ask.owner].nodes[ask.side or 0], "phi") not in structure.restraints
        )
        self.name = (
            f"{ask.owner.upper()}_v"
            if self.upwards
            else force_name(structure, ask, StateMark(), shared=shared, varies=ask.owner in path.members)
        )
        self.per_force = ask.dimension.times(FORCE.power(-1))
        self.boxes: list[Answer] = []
        self.at_ends: dict[str, Expr] = {}  # the ordinates at the ends of the runs, by node

    def wanted(self, asker: Asker) -> Text:
        """Which line is wanted, and its sign unless the asker has stated that."""
        what = None if self.upwards else phrase(self.sheet.posed, self.ask, Sym(self.name), moving=True)
        words = self.sheet.posing("wanted_line", what=what, name=Sym(self.name), node=self.ask.owner)
        return words + asker.signs([] if self.upwards else [self.ask])

    @property
    def definitions(self) -> list[Definition]:
        """What the line's later parts need of its first."""
        needing = {self.name, f"sketch{self.suffix}", *(f"eta_{node}{self.suffix}" for node in self.path.nodes)}
        return [Definition(self.wanted(Asker(self.sheet.posed)), frozenset(needing))]

    def force_in(self, state: State) -> tuple[Expr, Formula]:
        value = self.sign * state.value(self.ask)
        return self.sign * state.symbol(self.ask) if value != 0 else value, self.sheet.formula(value)

    def _named_in(self, state: State, meaning: Formula) -> Formula:
        """The force in a state, by the name that it has on the sheet."""
        return StandsFor(Sym(state.mark.on(*self.name.split("_", 1))), meaning)

    def _show_force(self, state: State) -> None:
        """Prints how the force follows in a state."""
        self.sheet.show(*state.force_lines([self.ask]))
        for line in state.section_lines([self.ask]):
            (found,) = line.equations
            if self.ask.quantity in ("N", "Q"):  # which the state names after their member
                found = replace(found, sides=(self._named_in(state, found.sides[0]), *found.sides[1:]))
            self.sheet.show(replace(line, equations=(found,)))

    def solve(self) -> State:
        sheet, method = self.sheet, self.method
        sheet.heading("influence", name=Sym(self.name))
        known = {"first": sheet.first("impose"), "determinate": not method.names, "upwards": self.upwards}
        sheet.say("impose", name=Sym(self.name), quantity=self.ask.quantity, **known, **sheet.scale)
        if not method.names:
            return State(sheet, method.statics, sheet.structure.under(), StateMark("prime", self.mark))
        loads, names, units = [], [], []
        for number, state in zip(method.numbers, method.units, strict=True):
            self._show_force(state)
            loads.append(f"delta_{number}0{self.suffix}")
            names.append(f"Xprime_{number}{self.suffix}")
            redundant = method.redundants[number - 1].dimension
            units.append(base_unit(redundant.times(self.per_force).times(Dimension(-1, -3))))
            rule, value = self.force_in(state)
            unit = base_unit(self.ask.dimension.times(redundant.power(-1)))
            sheet.define(loads[-1], rule)
            sheet.show(sheet.line(loads[-1], self._named_in(state, value), unit=unit))
            self.boxes += [sheet.answer(loads[-1], weight=1, unit=unit)]
        sheet.say("no_gap", several=len(names) > 1)
        method.solve(loads, names, units)
        for name, unit in zip(names, units, strict=True):
            self.boxes.append(sheet.answer(name, weight=1, unit=unit, label=quotient(name, sheet.reference_name)))
        final = Superposed(sheet.structure.under(), None, method.units, names, StateMark("prime", self.mark))
        sheet.heading("line_ordinates")
        sheet.say("moments_of_line", several=len(names) > 1)
        sheet.show(*final.lines(analysis.stations(final)))
        return final

    def end_ordinate(self, final: State, node: str) -> Expr:
        sheet, support = self.sheet, self.sheet.structure.supports.get(node)
        if support and "z" in support.fixed:
            if self.ask != Ask(node, "Rz"):
                return sympy.S.Zero
            sheet.say("lowered", node=node, name=Sym(f"eta_{node}{self.suffix}"))
            return sympy.S.One
        under_force = Solution(sheet.structure.under(NodeLoad(node, "z", sympy.S.One)))
        if under_force[Ask(node, "uz")] == 0 == under_force[self.ask]:
            sheet.say("stays", node=node)
            return sympy.S.Zero
        known = node in self.virtuals
        virtual = self.virtuals[node] = self.virtuals.get(node) or analysis.virtual_state(
            sheet, final.statics, Ask(node, "uz")
        )
        terms, (rule, value) = elastic_work(final, virtual), self.force_in(virtual)
        if not terms and rule == 0:
            sheet.say("stays", node=node)
            return sympy.S.Zero
        sheet.say(
            "end_ordinate",
            node=node,
            name=Sym(self.name),
            known=known,
            determinate=not final.is_reduced,
            works=rule != 0,
        )
        if not known:
            _show_virtual(virtual, terms)
        self._show_force(virtual)
        show_rises(sheet, load_shapes_in(terms))
        name = f"eta_{node}{self.suffix}"
        sheet.define(name, total(terms) + rule)
        sheet.steps.trace(name, traced_elastic(final, virtual) + rule)
        own = self._named_in(virtual, value) if rule != 0 else value
        steps = [add([general(final, virtual, terms), own]), add([written(sheet, terms), value])]
        sheet.show(sheet.line(name, *steps, unit=base_unit(self.per_force)))
        sheet.first(name)
        return symbol(name)

    def _own(self, run: Run) -> list[Expr]:
        """The line of the same section in a simply supported beam, member by member."""
        ask = self.ask
        if ask.side is None or ask.quantity == "N" or ask.owner not in run.members:
            return []
        cut = run.members.index(ask.owner) + ask.side
        if cut in (0, len(run.members)):
            return []
        place = run.places[cut]
        left, right = (-XI, 1 - XI) if ask.quantity == "Q" else (XI * (run.length - place), place * (1 - XI))
        return [self.sheet.resolve(left if index < cut else right) for index in range(len(run.members))]

    def _chord_end(self, run: Run, side: int) -> Expr:
        """The ordinate at an end of a run. Where the shear force is cut there, the line jumps by 1 into the run."""
        sheet = self.sheet
        node, member = (run.nodes[-1], run.members[-1]) if side else (run.nodes[0], run.members[0])
        if self.ask != Ask(member, "Q", side):
            return self.at_ends[node]
        outside, jump = self.at_ends[node], sympy.Integer(-1 if side else 1)
        name = f"eta_{node}_{'li' if side else 're'}{self.suffix}"
        sheet.define(name, outside + jump)
        sheet.steps.trace(name, outside + jump)
        sheet.say("jump", node=node, left=bool(side))
        steps = [sheet.symbolic(outside + jump)] if outside.is_Symbol else []
        sheet.show(sheet.line(name, *steps, unit=""))
        return symbol(name)

    def ordinates(self, final: State) -> list[Ordinates]:
        sheet, path = self.sheet, self.path
        runs = [run for run in runs_of(sheet.structure) if run.members[0] in path.members]
        runs.sort(key=lambda run: path.nodes.index(run.nodes[0]))
        self.at_ends = {
            node: self.end_ordinate(final, node)
            for node in dict.fromkeys(n for c in runs for n in (c.nodes[0], c.nodes[-1]))
        }
        chords = [(self._chord_end(run, 0), self._chord_end(run, 1)) for run in runs]
        found = [list(bends(final, run, sympy.S.One, self.mark)) for run in runs]
        lines = [
            Ordinates(
                sheet,
                "eta",
                run,
                chord,
                [bend for bend, _ in pairs],
                self._own(run),
            )
            for run, chord, pairs in zip(runs, chords, found, strict=True)
        ]
        self.size = table_unit(sheet, lines, sympy.S.One)
        self.omegas = omega_definitions(sheet, [bend for line in lines for bend in line.bends])
        sheet.say(
            "ordinates",
            omegas=self.omegas,
            own=any(line.own for line in lines) and self.ask.quantity,
            determinate=not final.is_reduced,
            **self._table_units(),
        )
        for line, pairs in zip(lines, found, strict=True):
            moves = any(line.parts(index) for index in range(len(line.run.members)))
            sheet.say("field" if moves else "at_rest", place=line.run.label, straight=not pairs)
            sheet.show(*(shown for _, shown in pairs))
        return lines

    def _table_units(self) -> dict[str, Any]:
        """For the wording: the symbols that the table's numbers are multiples of, and whether they are in metres."""
        unit = self.sheet.symbolic(self.size) if self.size != 1 else None
        return {"unit": unit, "metres": self.sheet.numeric and self.per_force != Dimension()}

    def ordinate(self, lines: list[Ordinates], node: str) -> tuple[Expr, list[Formula], Box | None]:
        """The ordinate at a node: its rule, the steps to it, and the words for its place.

        A load at the section's own node stands on the side away from the member.
        """
        if node in self.at_ends:
            return self.at_ends[node], [], None
        line = next(line for line in lines if node in line.run.nodes)
        index = line.run.nodes.index(node)
        member = index - 1 if (line.run.members[index], 0) == (self.ask.owner, self.ask.side) else index
        return line.rule(index, member), line.steps(index, member), line.lead(index)

    def _pieces(self, lines: list[Ordinates]) -> Iterator[tuple[str, Expr, Expr, Expr]]:
        """Each member with the line in x along the path, and its limits."""
        for line in lines:
            start = self.path.places[self.path.nodes.index(line.run.nodes[0])]
            for index, (low, high) in enumerate(pairwise(line.run.places)):
                polynomial = line.polynomial(index).xreplace({XI: (_X - start) / line.run.length})
                yield line.run.members[index], sympy.S(polynomial), start + low, start + high

    def plot(self, lines: list[Ordinates]) -> bool:
        sheet, scale = self.sheet, 96 / float(self.sheet.givens.sample(self.path.length))

        def point(place: Expr) -> complex:
            return complex(scale * float(sheet.givens.sample(place)))

        pieces = [
            PlotPiece(sheet.resolve(each), _X, (low, high), (point(low), point(high)), noted=False)
            for _, each, low, high in self._pieces(lines)
        ]
        plot = plot_of(sheet, "eta", base_unit(self.per_force), pieces)
        if plot:
            sheet.heading("plot", answer=f"sketch{self.suffix}", name=Sym(self.name))
        if tables := ordinate_tables(lines, self.size):
            sheet.say("tabled", **self._table_units())
            sheet.blocks += tables
        if plot:
            sheet.draw(
                diagram(plot.curves, plot.title, dict(zip(self.path.nodes, map(point, self.path.places), strict=True)))
            )
        return plot is not None

    def evaluate(self, lines: list[Ordinates], wanted: Text) -> None:
        """The ordinates under the loads, each against the solver, and the force that the loads cause."""
        sheet, structure, unit = self.sheet, self.sheet.structure, base_unit(self.per_force)
        loaded = [node for node in self.path.nodes if structure.load_at(node, "z") != 0]
        points, boxes = loaded or [node for node in self.path.nodes if node not in structure.supports], []
        for node in self.path.nodes:
            rule, steps, lead = self.ordinate(lines, node)
            exact = self.sign * Solution(structure.under(NodeLoad(node, "z", sympy.S.One)))[self.ask]
            sheet.confirm(f"the ordinate at {node}", sheet.resolve(rule), exact)
            if node in points and sheet.first(name := f"eta_{node}{self.suffix}"):
                sheet.define(name, rule)
                sheet.show(sheet.line(name, *steps, unit=unit, lead=lead))
            boxes += [sheet.answer(f"eta_{node}{self.suffix}", weight=2, unit=unit)] if node in points else []
        title, definitions = sheet.wording("line_ordinates"), self.definitions if wanted else []
        sheet.pose("ordinates", boxes, title=title, definitions=definitions, nodes=points, wanted=wanted)
        rule = sum(structure.load_at(node, "z") * symbol(f"eta_{node}{self.suffix}") for node in loaded)
        terms = [sheet.product(structure.load_at(node, "z"), symbol(f"eta_{node}{self.suffix}")) for node in loaded]
        named: list[Formula] = [multiply([_load_name(sheet, node), Sym(f"eta_{node}{self.suffix}")]) for node in loaded]
        traced = sum(sheet.traced.load_at(node, "z") * symbol(f"eta_{node}{self.suffix}") for node in loaded)
        for member, polynomial, low, high in self._pieces(lines):
            first, last = (structure.line_load(member, side)[1] for side in (0, 1))
            if (first != 0 or last != 0) and polynomial != 0:
                rising = (_X - low) / (high - low)
                load = first + (last - first) * rising
                rule += definite(load * polynomial, _X, low, high)
                for side, shape in enumerate((1 - rising, rising)):
                    traced += sheet.traced.line_load(member, side)[1] * definite(shape * polynomial, _X, low, high)
                bounds = sheet.number(low), sheet.number(high)
                named.append(Integral(multiply([Sym("q"), Sym("eta")]), "x", bounds))
                terms.append(Integral(sheet.product(load, polynomial), "x", bounds))
        if structure.loads:
            sheet.heading("evaluation", loaded=True, name=Sym(self.name))
            unnamed = [node for node in loaded if not sheet.posed.load_at(node, "z").is_Symbol]
            sheet.say("load_names", loads=[(_load_name(sheet, node), node) for node in unnamed])
            sheet.define(self.name, rule)
            sheet.steps.trace(self.name, traced)
            sheet.confirm(str(self.ask), self.sign * sheet.values[self.name], sheet.exact[self.ask])
            sheet.show(sheet.line(self.name, StandsFor(add(named), add(terms)), add(terms), unit=unit_of(self.ask)))
            box = sheet.answer(
                self.name,
                weight=1,
                unit=unit_of(self.ask),
                ask=self.ask,
                about=self.ask if self.sign > 0 else None,
                negated=self.sign < 0,
            )
            sheet.pose("evaluation", [box], definitions=[] if boxes else definitions, wanted=() if boxes else wanted)
