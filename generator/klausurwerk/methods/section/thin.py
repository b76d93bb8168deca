"""The centroid and the second moments of a thin-walled section, as far as its shear flow needs them."""

from collections.abc import Iterator, Sequence

import sympy

from klausurwerk.algebra.formula import (
    ZERO,
    Formula,
    Frac,
    Integral,
    Series,
    StandsFor,
    Sym,
    add,
    multiply,
    negate,
    substitute,
)
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, expand, symbol, tidy, to_sympy
from klausurwerk.mechanics.section import Arc, Point
from klausurwerk.methods.section.pieces import FORMULAS, Piece, pieces_of
from klausurwerk.methods.section.sheet import SectionSheet, gathered

# The place in `FORMULAS`, and the integrand without its sign
_SECONDS = {"I_y": (1, "z^2"), "I_z": (2, "y^2"), "I_yz": (3, "y z")}


def _share(name: str, point: Point) -> Expr:
    return to_sympy(notation(_SECONDS[name][1]), dict(zip("yz", point, strict=True))) * (-1 if name == "I_yz" else 1)


def _arm(piece: Piece, centre: Point) -> Point:
    return piece.own.y_S - centre[0], piece.own.z_S - centre[1]


def _over_arc(sheet: SectionSheet, name: str, arc: Arc) -> Formula:
    """The integral over an arc that gives the named second moment, without its sign."""
    angle, centre = symbol("theta"), sheet.section.properties.centroid
    point = (expand(sympy.expand_trig(each)) for each in arc.at(arc.first + angle))
    arms = {axis: sheet.polynomial(each - own, power=1) for axis, each, own in zip("yz", point, centre, strict=True)}
    sizes = (sheet.amount(size, sheet.unit(1)) for size in (arc.t, arc.radius))
    body = multiply([substitute(notation(_SECONDS[name][1]), arms), *sizes], dotted=True)
    return Integral(body, "theta", (ZERO, sheet.angle(arc.last - arc.first)))


def _terms(sheet: SectionSheet, name: str, piece: Piece) -> Iterator[Formula]:
    (index, square), own, length = _SECONDS[name], getattr(piece.own, name), sheet.unit(1)
    arm = _arm(piece, sheet.section.properties.centroid)
    if name != "I_yz":  # a square loses the sign, and mirrored walls get equal terms
        y, z = (each if sheet.section.number(each) > 0 else -each for each in arm)
        arm = y, z
    if isinstance(piece.shape, Arc):
        shown, value = _over_arc(sheet, name, piece.shape), tidy(own + piece.own.A * _share(name, arm))
        sign = -1 if name == "I_yz" else 1
        term: Formula = StandsFor(shown, sheet.amount(sign * value, sheet.unit(4)))
        yield term if sign > 0 else negate(term)
        return
    sizes = {letter: sheet.amount(size, length) for letter, size in piece.sizes.items()}
    if own != 0:
        term = substitute(notation(FORMULAS[piece.kind][index]), sizes)
        yield term if sheet.section.number(own) > 0 else negate(term)
    if tidy(_share(name, arm)) != 0:
        arms = {axis: sheet.amount(tidy(each), length) for axis, each in zip("yz", arm, strict=True)}
        term = substitute(notation(f"{FORMULAS[piece.kind][0]} {square}"), sizes | arms)
        yield negate(term) if name == "I_yz" else term


def _show_second(sheet: SectionSheet, name: str, pieces: Sequence[Piece]) -> None:
    exact = sheet.section.properties
    y, z = (symbol(each) if each in sheet.values else getattr(exact, each) for each in ("y_S", "z_S"))

    def about(point: Point) -> Expr:
        return sum(getattr(each.own, name) + each.own.A * _share(name, _arm(each, point)) for each in pieces)

    sheet.define(name, about((y, z)), sheet.givens.reduce(getattr(exact, name)))
    sheet.also(name, about((0, 0)) - exact.A * _share(name, (y, z)))
    sheet.confirm_property(name)
    total = gathered(term for piece in pieces for term in _terms(sheet, name, piece))
    general = Integral(notation(f"{_SECONDS[name][1].replace('y', 'ybar').replace('z', 'zbar')} t"), "s")
    shown = StandsFor(negate(general) if name == "I_yz" else general, total)
    sheet.show(sheet.concluded(name, shown, total, unit=sheet.unit(4)))


def _show_centroid(sheet: SectionSheet, name: str, pieces: Sequence[Piece]) -> None:
    sheet.define(name, getattr(sheet.section.properties, name))
    sheet.confirm_property(name)
    top = add(sheet.amount(tidy(getattr(piece.own, name) * piece.own.A), sheet.unit(3)) for piece in pieces)
    bottom = add(sheet.amount(piece.own.A, sheet.unit(2)) for piece in pieces)
    general = Frac(Series(notation(f"{name[0]}_i A_i"), (top,)), Series(Sym("A_i"), (bottom,)))
    sheet.show(sheet.concluded(name, general, Frac(top, bottom), unit=sheet.unit(1)))


def pose_properties(sheet: SectionSheet, axes: str) -> None:
    """Works out and asks the second moments that the flows under shear forces along these axes need.

    A centroid off the origin gets boxes too.
    """
    exact, pieces = sheet.section.properties, pieces_of(sheet.section)
    skew = exact.I_yz != 0
    centroid = [f"{axis}_S" for axis in ("yz" if skew else sorted(axes))]
    sheet.heading("properties")
    if any(getattr(exact, name) != 0 for name in centroid):
        sheet.say("centroid_of_walls")
        for name in centroid:
            _show_centroid(sheet, name, pieces)
        sheet.pose("centroid", sheet.boxes(*centroid, weight=1))
    kinds = {piece.kind for piece in pieces}
    sheet.say("thin_moments", kinds=kinds, zeros=[Sym(name) for name in centroid if name not in sheet.values])
    names = list(_SECONDS) if skew else [{"z": "I_y", "y": "I_z"}[axis] for axis in axes]
    for name in names:
        _show_second(sheet, name, pieces)
    sheet.pose("inertia", sheet.boxes(*names, weight=2), skew=skew)
