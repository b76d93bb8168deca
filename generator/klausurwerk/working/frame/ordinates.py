"""The ordinates of a line over a run, as its chord plus multiples of the ω functions, in a table."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import Formula, Frac, Power, Sym, add, integer, multiply
from klausurwerk.algebra.numbers import decimal
from klausurwerk.algebra.symbolic import Expr, expand, fraction, symbol
from klausurwerk.document.tree import TEXT_WIDTH, Cell, Equation, Line, Table
from klausurwerk.typeset.lower import lower
from klausurwerk.working.fit import MisfitError
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.runs import Run, load_shapes_of
from klausurwerk.working.statics.state import State
from klausurwerk.working.tables import fits
from klausurwerk.working.work_equation.lines import show_rises
from klausurwerk.working.work_equation.traced import load_integral

XI = symbol("xi")
OMEGAS = {
    "omega_D": XI - XI**3,
    "omegaprime_D": 2 * XI - 3 * XI**2 + XI**3,
    "omega_P1": XI - 2 * XI**3 + XI**4,
    "omega_R": XI - XI**2,
    "omega_K": 7 * XI - 10 * XI**3 + 3 * XI**5,
    "omegaprime_K": expand(7 * (1 - XI) - 10 * (1 - XI) ** 3 + 3 * (1 - XI) ** 5),
}
_MOST_PARTS = 8


class Bend(NamedTuple):
    """The quantity called `name` times an ω function."""

    name: str
    omega: str


def _traced_bends(state: State, run: Run, stiffness: Expr) -> dict[str, Expr]:
    """For marking, the factors of those ω functions that the end moments and the temperature bring in."""
    sheet, member = state.sheet, state.sheet.traced.members[run.members[0]]
    factors = {}
    if member.EI is not None:
        soft = (sheet.posed_reference if stiffness == 1 else 1) * run.length**2 / (6 * member.EI)
        factors = {omega: soft * state.traced(run.end(side)) for side, omega in enumerate(("omegaprime_D", "omega_D"))}
    if (difference := state.twin.system.heating(run.members[0]).difference) != 0:
        factors["omega_R"] = member.alpha * difference / member.depth * run.length**2 / 2
    return factors


def misread_sag(state: State, run: Run, node: int) -> Expr:
    """For marking, what misread loads on the run and its misread stiffness add to the deflection of an inner node."""
    place, EI = run.places[node], state.sheet.traced.members[run.members[0]].EI
    if EI is None:
        return sympy.S.Zero
    peak = [
        min(at, place, key=run.places.index) * (1 - max(at, place, key=run.places.index) / run.length)
        for at in run.places
    ]
    virtual = list(pairwise(peak))
    right = load_integral(state.system, run, virtual) / state.system.members[run.members[0]].EI
    return load_integral(state.twin.system, run, virtual) / EI - right


def bends(
    state: State, run: Run, stiffness: Expr, suffix: str = "", unit: str | None = None
) -> Iterator[tuple[Bend, Line]]:
    """What the moments and the temperature add to the chord. With `stiffness` 1, the moments are multiples of EI_c."""
    sheet, member = state.sheet, state.system.members[run.members[0]]
    square, number = Power(sheet.formula(run.length), integer(2)), sheet.formula
    parts: list[tuple[str, list[Formula], Expr]] = []
    if member.EI is not None:
        soft = sheet.resolve(sheet.reference / stiffness / member.EI)

        def part(omega: str, top: int, bottom: int, value: Expr, named: Expr) -> None:
            over = Frac(square, number(1 / soft)) if stiffness != 1 else multiply([square, number(soft)], dotted=True)
            parts.append(
                (
                    omega,
                    [Frac(integer(top), integer(bottom)), number(value), over],
                    named * run.length**2 * soft * top / bottom,
                )
            )

        for side, omega in ((0, "omegaprime_D"), (1, "omega_D")):
            if (moment := state.value(run.end(side))) != 0:
                part(omega, 1, 6, moment, state.symbol(run.end(side)))
        for load_shape in load_shapes_of(state.system, run) or ():
            show_rises(sheet, [(run, load_shape)])
            shape = (
                ("omega_P1", 1, 3)
                if load_shape.kind == "parabola"
                else ("omega_K" if load_shape.at else "omegaprime_K", 2, 45)
            )
            part(*shape, load_shape.rise, load_shape.rise)
    if (difference := state.system.heating(run.members[0]).difference) != 0:
        factors = [
            Frac(integer(1), integer(2)),
            number(member.alpha),
            Frac(number(difference), number(member.depth)),
            square,
        ]
        parts.append(("omega_R", factors, member.alpha * difference / member.depth * run.length**2 / 2))
    traced = _traced_bends(state, run, stiffness)
    for omega, factors, rule in parts:
        letter, _, index = omega.partition("_")
        name = f"{letter.replace('omega', 'c')}_{index}__{run.nodes[0]}{run.nodes[-1]}{suffix}"
        sheet.define(name, rule)
        sheet.steps.trace(name, traced.get(omega, rule), work=1.5, about=run.label)
        yield Bend(name, omega), sheet.line(name, sheet.product(*factors), unit=unit)


def shares_of(sheet: FrameSheet, run: Run, fine: bool) -> list[Expr]:
    """The places of a table: at the lecturer's step, else every metre (if `fine`, half), else the quarter points."""
    own = sheet.brief.step
    usual = [sympy.S.Half, 1] if fine else [1]
    steps = [own] if own is not None else usual if sheet.in_plain_numbers else []
    counts = (sheet.resolve(run.length / step) for step in steps)
    fewest, most = (1, 3 * _MOST_PARTS) if own is not None else (3, _MOST_PARTS)
    count = next((int(count) for count in counts if count.is_Integer and fewest <= count <= most), 4)
    return [sympy.Rational(index, count) for index in range(count + 1)]


@dataclass(frozen=True)
class Ordinates:
    """`ends` are the rules for the values at the run's ends. `own` is one more polynomial in ξ for each member."""

    sheet: FrameSheet
    letter: str
    run: Run
    ends: tuple[Expr, Expr]
    bends: Sequence[Bend]
    own: Sequence[Expr] = ()

    def parts(self, member: int) -> Mapping[str, Expr]:
        """The parts of the line within a member, by the names of the table's rows."""
        parts = {f"{self.letter}_E": self.ends[0] * (1 - XI) + self.ends[1] * XI}
        parts |= {bend.name: symbol(bend.name) * OMEGAS[bend.omega] for bend in self.bends}
        return {
            name: sympy.S(part)
            for name, part in (parts | ({"wstar_0": self.own[member]} if self.own else {})).items()
            if part != 0
        }

    def polynomial(self, member: int) -> Expr:
        return sympy.Add(*self.parts(member).values())

    def share(self, node: int) -> Expr:
        return self.sheet.resolve(self.run.places[node] / self.run.length)

    def at(self, node: int, member: int) -> tuple[Expr, Formula]:
        """The rule for the ordinate at a node, and the same with its numbers."""
        sheet, here = self.sheet, {XI: self.share(node)}
        terms = [sheet.product(end, share) for end, share in zip(self.ends, (1 - here[XI], here[XI]), strict=True)]
        terms += [sheet.product(symbol(bend.name), OMEGAS[bend.omega].xreplace(here)) for bend in self.bends]
        terms += [sheet.number(sympy.S(self.own[member]).xreplace(here))] if self.own else []
        return sympy.S(self.polynomial(member).xreplace(here)), add(terms)

    def _columns(self) -> Iterator[tuple[Expr, int]]:
        """Each share with the member that it lies in; twice where the line jumps."""
        sample, edges = self.sheet.givens.sample, [self.share(node) for node in range(len(self.run.nodes))]
        for share in shares_of(self.sheet, self.run, fine=self.letter == "w"):
            inside = [
                index for index in range(len(edges) - 1) if sample(edges[index]) <= share <= sample(edges[index + 1])
            ]
            values = {self.sheet.resolve(self.polynomial(index).xreplace({XI: share})): index for index in inside}
            yield from ((share, index) for index in values.values())

    def _table(self, columns: Sequence[tuple[Expr, int]], size: Expr) -> Table:
        sheet, omegas = self.sheet, {bend.name: bend.omega for bend in self.bends}
        names = dict.fromkeys(name for member in range(len(self.run.members)) for name in self.parts(member))

        def numbers(lines: Sequence[Expr]) -> list[Formula]:
            exact = (
                sheet.resolve(sympy.S(line).xreplace({XI: share}))
                for line, (share, _) in zip(lines, columns, strict=True)
            )
            return [decimal(fraction(sheet.givens.sample(each / size))) for each in exact]

        rows: list[tuple[Cell, ...]] = []
        values = {name: numbers([self.parts(member).get(name, 0) for _, member in columns]) for name in names}
        for name in names:
            label: Formula = Sym(name)
            if name in omegas:
                scaled = (10**4 * OMEGAS[omegas[name]].xreplace({XI: share}) for share, _ in columns)
                head = multiply([Power(integer(10), integer(4)), Sym(omegas[name])])
                rows.append((head, *(integer(int(each + sympy.S.Half)) for each in scaled)))
                label = multiply([Sym(name.partition("__")[0]), Sym(omegas[name])])
            rows.append((label, *values[name]))
        totals = numbers([self.polynomial(member) for _, member in columns])
        claims = (
            Equation((add(parts), total), rounded=True) for total, *parts in zip(totals, *values.values(), strict=True)
        )
        shares = (Sym("xi"), *(sheet.symbolic(share) for share, _ in columns))
        foot = (Sym(self.letter), *totals)
        return Table("l" + "r" * len(columns), shares, tuple(rows), foot, claims=tuple(claims))

    def show_table(self, size: Expr) -> None:
        """Prints the table in multiples of `size`, and in as many pieces as the width of the page needs."""
        columns = list(self._columns())
        for count in range(1, len(columns) + 1):
            width = -(-len(columns) // count)
            tables = [self._table(columns[start : start + width], size) for start in range(0, len(columns), width)]
            if all(fits(zip(each.head, *each.rows, each.foot, strict=True), TEXT_WIDTH) for each in tables):
                break
        self.sheet.blocks += tables


def omega_definitions(sheet: FrameSheet, used: Sequence[Bend]) -> list[tuple[Formula, Formula]]:
    """For the wording: the ω functions that occur, with rising powers."""

    def rising(polynomial: Expr) -> Formula:
        return add(sheet.symbolic(polynomial.coeff(XI, power) * XI**power) for power in range(1, 6))

    return [(Sym(name), rising(OMEGAS[name])) for name in OMEGAS if any(bend.omega == name for bend in used)]


def table_unit(sheet: FrameSheet, lines: list[Ordinates], plain: Expr) -> Expr:
    """`plain` if the ordinates are numbers, or else the symbols that they all share."""
    if sheet.numeric:
        return plain
    polynomials = (sheet.resolve(line.polynomial(index)) for line in lines for index in range(len(line.run.members)))
    terms = [term for each in polynomials for term in sympy.Add.make_args(expand(each)) if term != 0]
    monomials = {sympy.S(term.xreplace({XI: 1})).as_coeff_Mul()[1] for term in terms}
    if len(monomials) > 1:
        raise MisfitError("a table needs numbers, or symbols that all ordinates share; relate the givens", "given")
    return monomials.pop() if monomials else sympy.S.One
