"""The end moments of the basic elements. They count counter-clockwise on the member's end."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import sympy

from klausurwerk.algebra.formula import (
    ONE,
    ZERO,
    Formula,
    Frac,
    Integral,
    Neg,
    Sym,
    negate,
    substitute,
    undotted,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.plain import unstacked
from klausurwerk.algebra.symbolic import Expr, definite, symbol, tidy, to_sympy
from klausurwerk.mechanics.structure import Ask
from klausurwerk.methods.displacement.model import End, Model, chord_name
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.runs import Run, across_at, line_load_on
from klausurwerk.working.statics.bodies import Element, Region, effect, point_on

# For an element whose far end is clamped, and for one whose far end is hinged. a is measured from the near end, b
# from the far one. The loads and curvatures change their sign with the end; the moments and rotations do not.
_FORMULAS = {
    "uniform": ("q l^2/12", "q l^2/8"),
    "trapezoid": ("l^2/60 (3 p + 2 q)", "l^2/120 (8 p + 7 q)"),
    "force": ("F a b^2/l^2", "F a b (l + b)/(2 l^2)"),
    "part": ("q x (l - x)^2/l^2", "q x (l - x) (2 l - x)/(2 l^2)"),
    "moment": ("M b (2 a - b)/l^2", "M (l^2 - 3 b^2)/(2 l^2)"),
    "carried": ("0", "M/2"),
    "gradient": ("EI alpha T/h", "3 EI alpha T/(2 h)"),
    "part_gradient": ("EI alpha T/h (4 l - 6 x)/l^2", "3 EI alpha T/h (l - x)/l^2"),
    "near": ("4 EI phi/l", "3 EI phi/l"),
    "far": ("2 EI phi/l", "0"),
    "chord": ("-6 EI psi/l", "-3 EI psi/l"),
}
_PRINTED = {"alpha": "alpha_T", "T": "DeltaT", "p": "q_1", "u": "x_1", "v": "x_2", "a": "l_1", "b": "l_2", "M": "M_L"}


class MomentShare(NamedTuple):
    """A share of an end moment: its formula, the same with the values put in, and its value."""

    general: Formula
    filled: Formula
    value: Expr


def _general(rule: Formula, names: Mapping[str, Formula]) -> Formula:
    """The formula of the table in the symbols of one element."""
    return undotted(substitute(rule, names))


def _flat(filled: Formula) -> Formula:
    """A formula with its values put in, without double fractions and with at most one sign in front."""
    return negate(_flat(filled.operand)) if isinstance(filled, Neg) else unstacked(filled)


class Moments:
    def __init__(self, sheet: FrameSheet, model: Model) -> None:
        self.sheet, self.model, self.structure = sheet, model, model.structure
        self._used: dict[tuple[str, bool], Formula] = {}
        self._is_stepped = len({self.structure.members[run.members[0]].EI for run in model.elements}) > 1

    def used(self) -> list[tuple[str, bool, Formula]]:
        """The formulas so far, each with its kind and whether the far end is clamped."""
        return [(*key, rule) for key, rule in self._used.items() if rule != ZERO]

    def part(self, end: End, kind: str, sign: int = 1, bounds: tuple[Expr, ...] = (), /, **values: Expr) -> MomentShare:
        """One formula of the table with its numbers, and its value. With `bounds` it is integrated over x."""
        far_clamped, far_hinged = _FORMULAS[kind]
        rule = notation(far_clamped if self.model.is_clamped(end.far) else far_hinged)
        values = {"l": end.run.length, "EI": self.structure.members[end.run.members[0]].EI} | values
        numbers = {name: self.sheet.number(value) for name, value in values.items()}
        if bounds:
            rule = Integral(rule, "x", (notation("u"), notation("v")))
            values |= dict(zip("uv", bounds, strict=True))
            numbers |= {name: self.sheet.number(values[name]) for name in "uv"}
        printed = {old: Sym(new) for old, new in (_PRINTED | ({"q": "q_2"} if "p" in values else {})).items()}
        self._used[kind, self.model.is_clamped(end.far)] = _general(rule, printed)
        element, turned = End(end.run, 0).label, end.far.node if kind == "far" else end.node
        own = {"l": f"l_{element}", "phi": f"phi_{turned}", "psi": chord_name(end.run, 0)}
        own |= {"EI": f"EI_{element}"} if self._is_stepped else {}
        own |= {"M": f"M_{end.far.label}__0"} if kind == "carried" else {}
        general = _general(rule, printed | {old: Sym(new) for old, new in own.items()})
        filled = substitute(rule, numbers)
        if sign < 0:
            general, filled = negate(general), negate(filled)
        value = sign * to_sympy(rule, values)
        return MomentShare(general, filled if bounds else _flat(filled), value)

    def of_rotations(self, end: End, turn: Callable[[str], Expr], chord: Expr, **values: Expr) -> Iterator[MomentShare]:
        for kind, angle in (
            ("near", turn(end.node)),
            ("far", turn(end.far.node) if self.model.is_clamped(end.far) else 0),
        ):
            if angle != 0:
                yield self.part(end, kind, phi=angle, **values)
        if chord != 0:
            yield self.part(end, "chord", psi=chord, **values)

    def of_loads(self, end: End) -> Iterator[MomentShare]:
        structure, run, sign = self.structure, end.run, -1 if end.side else 1
        places = [run.length - place if end.side else place for place in run.places]
        spans = [(places[index + end.side], places[index + 1 - end.side]) for index in range(len(run.members))]
        whole = line_load_on(structure, run)
        if whole and whole[0] == whole[1] != 0:
            yield self.part(end, "uniform", sign, q=whole[0])
        elif whole and whole[0] != whole[1]:
            yield self.part(end, "trapezoid", sign, p=whole[end.side], q=whole[1 - end.side])
        for name, (low, high) in zip(run.members, spans, strict=True) if whole is None else ():
            near, far = (structure.line_load(name, side)[1] for side in (end.side, 1 - end.side))
            if near != 0 or far != 0:
                yield self.part(
                    end, "part", sign, (low, high), q=tidy(near + (far - near) * (symbol("x") - low) / (high - low))
                )
        for node, place in zip(run.nodes[1:-1], places[1:-1], strict=True):
            if (force := across_at(structure, node, run.members[0])) != 0:
                yield self.part(end, "force", sign, F=force, a=place, b=run.length - place)
            if (moment := structure.load_at(node, "phi")) != 0:
                yield self.part(end, "moment", M=moment, a=place, b=run.length - place)
        if (moment := self.known(end.far)) != 0:
            yield self.part(end, "carried", M=moment)
        heatings = [
            {
                "alpha": structure.members[name].alpha,
                "T": structure.heating(name).difference,
                "h": structure.members[name].depth,
            }
            for name in run.members
        ]
        even = all(each == heatings[0] for each in heatings)
        for values, span in list(zip(heatings, spans, strict=True))[: 1 if even else None]:
            if values["T"] != 0:
                yield self.part(end, "gradient" if even else "part_gradient", sign, () if even else span, **values)

    def _passed_on(self, moment: Expr) -> MomentShare:
        return MomentShare(self.sheet.formula(moment), self.sheet.formula(moment), moment)

    def of_load_state(self, end: End) -> list[MomentShare]:
        """The parts of an end moment while all restraints hold."""
        if not self.model.is_clamped(end):
            return [self._passed_on(self.known(end))]
        chord = self.model.chord(end.run, self.model.imposed)
        turned = self.of_rotations(end, lambda node: self.structure.settlement(node, "phi"), chord)
        return [*self.of_loads(end), *turned]

    def of_unit_state(self, end: End, joint: str | None, chord: Expr, reference: Expr) -> list[MomentShare]:
        """The parts of an end moment when a joint or a chord turns by 1 over the reference stiffness."""
        ratio = self.structure.members[end.run.members[0]].EI / reference
        return list(
            self.of_rotations(end, lambda node: sympy.S.One if node == joint else sympy.S.Zero, chord, EI=ratio)
        )

    def unit_formula(self, end: End, joint: str | None, state: int) -> Formula:
        """The formula of `of_unit_state`, in which a chord's angle is multiplied by the reference stiffness."""
        kind = "chord" if joint is None else "near" if joint == end.node else "far"
        rule, element = notation(_FORMULAS[kind][0 if self.model.is_clamped(end.far) else 1]), End(end.run, 0).label
        length, chord = Sym(f"l_{element}"), Sym(chord_name(end.run, state))
        general = _general(rule, {"EI": ONE, "phi": ONE, "l": length, "psi": chord})
        if self.sheet.reference == self.structure.members[end.run.members[0]].EI:
            return general
        return self.sheet.product(general, Frac(Sym(f"I_{element}"), Sym("I_c")))

    def known(self, end: End) -> Expr:
        """The moment that its node passes on to an end that is not clamped."""
        alone = end in self.model.rigid_ends(end.node) and not self.model.is_clamped(end)
        return self.model.load_on(end.node, None) if alone else sympy.S.Zero

    def _moment_of(self, region: Region, ask: Ask) -> Expr:
        point = point_on(self.structure, ask.owner, ask.side)
        return sympy.Add(
            *(sympy.Mul(*each.factors) * effect(each.actions, region, None, point) for each in self.model.loads)
        )

    def inside(self, ask: Ask) -> tuple[Run | None, Expr, Expr]:
        """For the bending moment at a member's end: its element, the share of the length, and the loads' part.

        That part is the moment of the simply supported element, or all of the moment in a cantilever.
        """
        assert ask.side is not None
        if ask.owner in self.model.cantilevers:
            root, beyond = self.model.cantilevers[ask.owner]
            region = beyond if ask.side == root else beyond - {Element("beam", ask.owner)}
            return None, sympy.S.Zero, tidy((-1 if root else 1) * self._moment_of(region, ask))
        run = next(run for run in self.model.elements if ask.owner in run.members)

        def from_start(at: Ask) -> Expr:
            index = run.members.index(at.owner)
            region = [
                *(Element("beam", name) for name in run.members[: index + (at.side or 0)]),
                *(Element("node", node) for node in run.nodes[1 : index + 1]),
            ]
            return -self._moment_of(Region(region), at)

        share = tidy(run.places[run.members.index(ask.owner) + ask.side] / run.length)
        return run, share, tidy(from_start(ask) - share * from_start(run.end(1)))

    def bending(self, ask: Ask, end_moment: Callable[[End], Expr]) -> Expr:
        run, share, loaded = self.inside(ask)
        if run is None:
            return loaded
        return share * end_moment(End(run, 1)) - (1 - share) * end_moment(End(run, 0)) + loaded


class TracedMoments(Moments):
    """The same moments of the traced structure, for marking.

    Each formula of the table is a step, and none is printed.
    """

    def __init__(self, sheet: FrameSheet, model: Model) -> None:
        super().__init__(sheet, model)
        self._of_elements: dict[Run, tuple[Expr, Expr]] = {}

    def _factors(self, end: End) -> tuple[Expr, Expr]:
        """Those of its element: for the column of the table, and for a stiffness of 4EI/l in place of 3EI/l."""
        if end.run not in self._of_elements:
            steps, slip = self.sheet.steps, ("table-entry", 3 / 4 if self.model.is_clamped(end.far) else 4 / 3)
            self._of_elements[end.run] = (
                steps.factor("table-entry", about=end.run.label),
                steps.factor("table-size", about=end.run.label, slips=[slip]),
            )
        return self._of_elements[end.run]

    def _passed_on(self, moment: Expr) -> MomentShare:
        return MomentShare(ZERO, ZERO, moment)

    def part(self, end: End, kind: str, sign: int = 1, bounds: tuple[Expr, ...] = (), /, **values: Expr) -> MomentShare:
        values = {"l": end.run.length, "EI": self.structure.members[end.run.members[0]].EI} | values
        far_clamped, far_hinged = (to_sympy(notation(text), values) for text in _FORMULAS[kind])
        own, other = (far_clamped, far_hinged) if self.model.is_clamped(end.far) else (far_hinged, far_clamped)
        if bounds:
            own, other = (definite(each, symbol("x"), *bounds) for each in (own, other))
        if own == 0:
            return MomentShare(ZERO, ZERO, own)
        # At 0, each of these factors takes the other column of the table: in this formula, or for the whole element.
        whole, size = self._factors(end)
        right = whole * self.sheet.steps.factor("table-entry", about=end.run.label)
        own *= size if kind in ("near", "far", "chord") else 1
        return MomentShare(ZERO, ZERO, sign * (right * own + (1 - right) * other))
