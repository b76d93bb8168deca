"""The lines that show how the forces of a load case are found."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from klausurwerk.algebra.formula import Formula, Neg, Sum, Sym, add, negate
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import NONE, Dimension, base_unit
from klausurwerk.document.tree import Line
from klausurwerk.mechanics.structure import Ask
from klausurwerk.typeset.boxes import Box
from klausurwerk.typeset.lower import lower
from klausurwerk.working.asking import TURNED, between, phrase, sign_of, way_in_words
from klausurwerk.working.frame.naming import PLAIN, force_name
from klausurwerk.working.frame.sheet import unit_of
from klausurwerk.working.statics.bodies import HINGE_FORCES, LINK_FORCES, local_axes
from klausurwerk.working.statics.forces import Forces
from klausurwerk.working.statics.lines import step_lines
from klausurwerk.working.statics.load_case import Balance, SlantedTerm, Term
from klausurwerk.working.statics.ritter import RitterCuts, is_special
from klausurwerk.working.worksheet import CHECKPOINTS


class State(Forces):
    """A load case that can print its equations, each once.

    >>> import sympy
    >>> from klausurwerk.mechanics.loads import NodeLoad
    >>> from klausurwerk.mechanics.structure import Member, Structure
    >>> from klausurwerk.mechanics.supports import Support
    >>> from klausurwerk.problem_files.brief import Brief
    >>> from klausurwerk.working.frame.sheet import FrameSheet
    >>> from klausurwerk.working.statics.by_bodies import Statics
    >>> zero, length, F = sympy.S.Zero, *sympy.symbols("l F")
    >>> nodes, clamp = {"a": (zero, zero), "b": (length, zero)}, Support(("x", "z", "phi"))
    >>> cantilever = Structure(nodes, {"ab": Member("a", "b")}, {"a": clamp}, (NodeLoad("b", "z", F),))
    >>> sheet = FrameSheet("deformation", cantilever, Brief())
    >>> state = State(sheet, Statics(sheet.structure), sheet.structure, PLAIN)
    >>> state.name(Ask("ab", "M", 0)), state.value(Ask("ab", "M", 0))
    ('M_a', -F*l)
    >>> sheet.show(*state.force_lines([Ask("a", "Rz")]))  # prints the sum of the vertical forces
    >>> sheet.values["A_z"]
    -F
    """

    @cached_property
    def shown(self) -> set[str]:
        """The quantities that have their line already."""
        return set()

    @cached_property
    def ritter(self) -> RitterCuts:
        """The Ritter cuts, which only a truss has."""
        balances = [each for step in self.statics.steps for each in step.balances if is_special(step)]
        return RitterCuts(
            self.sheet, self, balances, self.name, lambda value, _: lower(self.sheet.formula(value), slash=True)
        )

    def written(self, terms: Iterable[Term], unknown: Collection[Ask] = ()) -> Formula:
        """The sum with the `unknown` forces by name, and the others with their values."""

        def size(force: Ask | None) -> tuple[Expr | Formula, ...]:
            return () if force is None else (Sym(self.symbol(force).name) if force in unknown else self.value(force),)

        ordered = sorted(terms, key=lambda term: term.force not in unknown)
        return add(
            self.sheet.product(*size(term.force), *factors)
            for term in ordered
            for factors in (term.components if isinstance(term, SlantedTerm) else [term.factors])
        )

    def _balanced(self, terms: Sequence[Term], unknown: Collection[Ask]) -> Formula:
        """A sum that is zero, in the sense in which it starts with a plus."""
        total = self.written(terms, unknown)
        parts = total.terms if isinstance(total, Sum) else (total,)
        return add(map(negate, parts)) if isinstance(parts[0], Neg) else total

    def _lead(self, balance: Balance) -> Box:
        """The words in front of a balance. They name a free body by its end nodes, and a bent one by its path."""
        structure = self.statics.whole
        beams = [name for name in structure.members if ("beam", name, 0) in balance.region]
        nodes = [node for name in beams for node in structure.members[name].nodes]
        ends = [node for node in structure.nodes if nodes.count(node) == 1]
        if len(ends) == 2 and len({local_axes(structure, name) for name in beams}) > 1:
            path = ends[:1]
            for node in path:
                pairs = (structure.members[name].nodes for name in beams)
                path += [other for pair in pairs if node in pair for other in pair if other not in path]
            ends = path
        return self.sheet.lead(
            "balance",
            part="" if balance.whole else "–".join(ends),
            node="" if balance.whole or beams else balance.pivot,
            direction=balance.direction,
            moment=Sym(f"M__{balance.pivot}"),
        )

    def result(self, ask: Ask, asked: Collection[Ask], *steps: Formula) -> Line:
        """The line that gives a quantity, marked as a result if it is among the `asked`."""
        name = self.symbol(ask).name
        self.shown.add(name)
        boxed = any(self.name(other) == name for other in asked)
        return self.sheet.line(name, *steps, unit=unit_of(ask) if boxed else None)

    def offer(self, asks: Iterable[Ask], state: str = "given", cause: str = "", unit: Dimension = NONE) -> None:
        """Offers quantities as checkpoints. A "unit" or "virtual" `state` is for one `unit` of its `cause`."""
        sheet, primary = self.sheet, self.sheet.posing("primary_system")
        for ask in dict.fromkeys(map(self.source, asks)):
            if self.is_pinned(ask) or ask in self.preset:
                continue
            name, dimension = self.symbol(ask).name, ask.dimension.times(unit.power(-1))
            if self.value(ask) == 0 or self._is_the_unit_load(ask):
                continue
            words = CHECKPOINTS(
                "in_state",
                phrase=phrase(sheet.posed, ask, Sym(name)),
                quantity=ask.quantity,
                state=state,
                cause=cause and Sym(cause),
                reduced=self.is_reduced,
                primary=primary,
                noted=True,
            )
            notes = [
                *(sheet.primary_notes if state != "given" else ()),
                CHECKPOINTS(
                    "state_mark", state=state, cause=cause and Sym(cause), index=self.mark.raised, primary=primary
                ),
                sign_of(ask),
            ]
            own = ask if state == "given" else None
            sheet.offer(name, base_unit(dimension), words, notes, ask=own, about=own)

    def _is_the_unit_load(self, ask: Ask) -> bool:
        """Whether a moment is no more than the unit moment that acts on its part."""
        if ask.quantity != "M" or self.value(ask) not in (1, -1) or self.mark.raised == "0" or self.mark == PLAIN:
            return False
        alone = (terms[0] for terms in self.cuts(ask) if len(terms) == 1)
        return any(term.force in (None, *self.preset) and {*term.factors} <= {1, -1} for term in alone)

    def is_released_clamp(self, force: Ask) -> bool:
        """Whether it is the moment of a clamp with a hinge put in, and so no more than the released moment itself."""
        if force.quantity != "RM" or force in self.preset:
            return False
        return not self.statics.structure.rigid_at(force.owner) and self.system.load_at(force.owner, "phi") == 0

    def goes_without_saying(self, force: Ask) -> bool:
        """Whether it is the moment of such a clamp, which does no work and is not asked."""
        structure = self.sheet.structure
        if not self.is_released_clamp(force) or force in self.sheet.brief.asks:
            return False
        return "phi" not in structure.supports[force.owner].springs and structure.settlement(force.owner, "phi") == 0

    def needs(self, asks: Iterable[Ask]) -> list[Ask]:
        """The forces that lead to the given quantities, themselves included."""
        found = list(dict.fromkeys(map(self.source, asks)))
        for ask in found:
            terms: list[Term] = []
            if ask in self.statics.forces and ask not in self.preset:
                terms = [term for each in self.sums(self.step(ask)) for term in each]
            elif ask not in self.statics.forces and not self.is_pinned(ask):
                terms = self.cut(ask)
            found += [force for force in dict.fromkeys(term.force for term in terms) if force and force not in found]
        return found

    def _introduce(self, forces: Iterable[Ask]) -> None:
        """Says where each new hinge force acts, because no figure shows it."""
        hinges: dict[tuple[str, str], list[Formula]] = {}
        slides: dict[tuple[str, str], list[Formula]] = {}
        for force in filter(self.sheet.first, sorted(forces)):
            place = self.system.members[force.owner].nodes[force.side or 0], between(self.system, force.owner)
            group = hinges if force.quantity in HINGE_FORCES else slides
            group.setdefault(place, []).append(Sym(force_name(self.system, force, PLAIN)))
        for block, group in (("slide_forces", slides), ("hinge_forces", hinges)):
            if group:
                self.sheet.say(block, hinges=[(names, *place) for place, names in group.items()])

    def force_lines(self, wanted: Iterable[Ask], asked: Collection[Ask] = ()) -> Iterator[Line]:
        """The equations for reactions, bar and hinge forces. What is plainly zero is left out unless it is asked."""
        needed = self.needs([*wanted, *asked])
        for force in needed:
            if force.quantity in TURNED and self.sheet.first(force):
                name = Sym(force_name(self.system, force, PLAIN))
                self.sheet.say("turned_reaction", name=name, way=way_in_words(self.statics.whole, force))
        self._introduce([force for force in needed if force.quantity in LINK_FORCES and self.value(force) != 0])
        for step in self.statics.steps:
            if not set(step.forces) & set(needed) or self.name(step.forces[0]) in self.shown:
                continue
            sums = self.sums(step)
            plainly_zero = all(term.force in step.forces for terms in sums for term in terms)
            is_plain = plainly_zero or all(map(self.goes_without_saying, step.forces))
            if is_plain and not set(step.forces) & set(map(self.plain, asked)):
                continue
            lead = self.ritter.lead if is_special(step) else self._lead
            if is_special(step) and self.sheet.first(step.balances[0].region):
                self.ritter.introduce(step.balances[0])
            written = [
                (lead(each), self._balanced(terms, step.forces))
                for each, terms in zip(step.balances, sums, strict=True)
            ]
            results = [self.result(force, asked) for force in step.forces]
            yield from step_lines(self.sheet, written, sums, results, together=len(sums) > 1)

    def section_lines(self, wanted: Iterable[Ask], asked: Collection[Ask] = ()) -> Iterator[Line]:
        """Section forces as the sum over one part. Call it after `force_lines`, for the same quantities."""
        for ask in map(self.source, [*wanted, *asked]):
            trivial = ask in self.statics.forces or self.is_pinned(ask) or self._is_the_unit_load(ask)
            boxed = any(self.name(other) == self.name(ask) for other in asked)
            if self.name(ask) not in self.shown and (boxed or not (trivial or self.value(ask) == 0)):
                terms = [] if trivial else self.cut(ask)
                force = terms[0].force if len(terms) == 1 else None
                lone = [force] if force and not self.goes_without_saying(force) else []
                steps = [self.written(terms, lone), self.written(terms)] if terms else []
                steps = steps if self.sheet.in_plain_numbers else steps[:1]
                place = self.system.members[ask.owner].nodes[ask.side] if terms and ask.side is not None else ""
                yield replace(self.result(ask, asked, *steps), lead=self.sheet.lead("cut", node=place))
