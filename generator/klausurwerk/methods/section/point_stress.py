"""The lines that lead from the forces on a section to the stresses at one of its points, on any worksheet."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

import sympy

from klausurwerk.algebra.formula import Formula, StandsFor, Sym, add, negate, rebuild, substitute, symbol_names
from klausurwerk.algebra.givens import Given
from klausurwerk.algebra.parser import notation
from klausurwerk.algebra.symbolic import Expr, symbol, to_sympy
from klausurwerk.document.tree import Line, Paragraph
from klausurwerk.document.wording import Wording
from klausurwerk.mechanics.section import Arc, Disc, Point, Section
from klausurwerk.mechanics.section_cells import net_of
from klausurwerk.mechanics.section_slices import ShearCut, sign_if_thin
from klausurwerk.mechanics.section_stress import CutForces, PointShear, check_inside, shear_at, size_of
from klausurwerk.mechanics.section_stress_numerics import SHEAR_AGREEMENT, shear_by_numbers, sigma_by_numbers
from klausurwerk.methods.section.pieces import pieces_of
from klausurwerk.methods.section.shear_sum import summed, tangent_at, way_of
from klausurwerk.methods.section.sheet import AGREEMENT
from klausurwerk.methods.section.static_moments import StaticMoments
from klausurwerk.working.principal_stresses import STRESS
from klausurwerk.working.worksheet import Worksheet

WORDING = Wording("solutions/section-stress.j2")
# By the first letter of a quantity, so that a formula for a stress has one system of units
_UNITS = {"N": "N", "Q": "N", "M": "N*mm", "A": "mm^2", "S": "mm^3", "I": "mm^4"}
_PLANE = {"M_y": "M_y/I_y * zbar", "M_z": "-M_z/I_z * ybar"}
_SKEW = {
    "M_y": "M_y * (I_z zbar + I_yz ybar)/(I_y I_z - I_yz^2)",
    "M_z": "-M_z * (I_y ybar + I_yz zbar)/(I_y I_z - I_yz^2)",
}
Twist = Callable[[str, Point, PointShear], Line]  # defines the size of the stress from the torque under that name


def _meant(formula: Formula) -> Formula:
    """The formula with exact values in place of those that are printed rounded."""
    return formula.value if isinstance(formula, StandsFor) else rebuild(formula, _meant)


def needed_values(section: Section, forces: CutForces) -> list[str]:
    """The section's values that the stresses under these forces rest on. A coordinate that is zero is left out."""
    exact = section.properties
    seconds = ["I_y"] * ((forces.M_y, forces.Q_z) != (0, 0)) + ["I_z"] * ((forces.M_z, forces.Q_y) != (0, 0))
    if seconds and exact.I_yz != 0:
        seconds = ["I_y", "I_z", "I_yz"]
    centroid = [name for name, second in (("y_S", "I_z"), ("z_S", "I_y")) if second in seconds]
    centroid = [name for name in centroid if getattr(exact, name) != 0]
    return ["A"] * bool(forces.N != 0 or centroid) + centroid + seconds


class PointWork:
    """`names` says what the sheet calls each of the forces, such as "M_y", and each of the `needed_values`.

    The stresses at a point P are called sigma_P and tau_P. A torque needs a `twist`.
    """

    def __init__(
        self, sheet: Worksheet, section: Section, names: Mapping[str, str], twist: Twist | None = None
    ) -> None:
        self.sheet, self.names, self.twist = sheet, dict(names), twist
        self.section = replace(section, givens=sheet.givens)
        values = {role: sheet.resolve(symbol(names[role])) for role in CutForces._fields if role in names}
        self.forces = CutForces(**{role: each for role, each in values.items() if sheet.givens.value(each) != 0})
        self.is_skew = section.properties.I_yz != 0
        self.sides: dict[str, str] = {}  # "above" or "below": the part of a solid section that each point's S_y is of
        self._said: set[str] = set()

    @property
    def centre(self) -> Point:
        exact = self.section.properties
        y, z = (symbol(self.names[role]) if role in self.names else getattr(exact, role) for role in ("y_S", "z_S"))
        return y, z

    def _say(self, block: str, **values: object) -> None:
        text = WORDING(block, **values)
        self.sheet.blocks.append(Paragraph(text, leads_on=isinstance(text[-1], str) and text[-1].endswith(":")))

    def _is_new(self, reason: str) -> bool:
        """Whether that reason is given for the first time."""
        is_new = reason not in self._said
        self._said.add(reason)
        return is_new

    def _stress(self, name: str, text: str, own: Mapping[str, str], letters: Mapping[str, Expr], size: bool) -> Line:
        """Defines a stress by a formula in the usual names, which `own` adds to. `letters` are plain lengths."""
        sheet, usual, names = self.sheet, notation(text), self.names | dict(own)
        rule = substitute(usual, {role: Sym(each) for role, each in names.items()})
        where = {
            names[role]: (letters.get(names[role], symbol(names[role])), _UNITS.get(role[0], "mm"))
            for role in symbol_names(usual)
        }
        value = None
        if size:  # without the bars, where the givens settle the sign
            inner = sympy.S(to_sympy(rule, letters)).replace(sympy.Abs, lambda inside: inside)
            value = size_of(self.section, sheet.resolve(inner))
        return sheet.calculate(name, rule, STRESS, value=value, where=where)

    def sigma(self, label: str, point: Point) -> str:
        """Defines and prints σ at the point of that label, and returns its name."""
        sheet, name, forces = self.sheet, f"sigma_{label}", self.forces
        check_inside(self.section, point)
        terms = {"N": "N/A"} | (_SKEW if self.is_skew else _PLANE)
        text = " + ".join(term for role, term in terms.items() if getattr(forces, role) != 0).replace("+ -", "- ")
        if not text:
            self._say("no_normal")
            sheet.show(sheet.derive(name, sympy.S.Zero, unit=STRESS))
            return name
        if self._is_new("normal"):
            self._say("normal", skew=self.is_skew, pulled=forces.N != 0, bent=text != "N/A")
        arms, letters = {}, {}
        for index, axis in enumerate("yz"):
            if f"{axis}bar" not in text:
                continue
            arms[f"{axis}bar"] = arm = f"{axis}bar_{label}"
            if f"{axis}_S" in self.names and getattr(self.section.properties, f"{axis}_S") != 0:
                own = axis if label == "S" else f"{axis}_{label}"
                rule = add([Sym(own), negate(Sym(self.names[f"{axis}_S"]))])
                sheet.steps.trace(arm, point[index] - self.centre[index], work=0.5)
                sheet.show(
                    sheet.calculate(arm, rule, self.section.unit, where={own: (point[index], self.section.unit)})
                )
            else:
                letters[arm] = point[index] - self.centre[index]
        sheet.show(self._stress(name, text, arms, letters, size=False))
        reach = max(abs(self.section.number(each)) for each in self.section.measures)
        scale = sum(abs(self.section.number(each)) for each in (forces.N, forces.M_y / reach, forces.M_z / reach))
        second = sigma_by_numbers(self.section, forces, point)
        sheet.confirm(
            name, sheet.values[name], second, AGREEMENT, scale / self.section.number(self.section.properties.A)
        )
        return name

    @cached_property
    def _in_pieces(self) -> Section:
        """The section in the pieces of a formulary. Its givens know the centroid, so that a cut may lie there."""
        section = self.section
        if section.walls:
            return section
        exact = section.properties
        known = (
            Given(self.names[role], relation=getattr(exact, role)) for role in ("y_S", "z_S") if role in self.names
        )
        pieces = replace(section, shapes=tuple(piece.shape for piece in pieces_of(section)))
        return replace(pieces, givens=section.givens.adding(*known))

    def _say_cut(self, cut: ShearCut, axis: int, label: str, shear: PointShear) -> None:
        values = {"point": label, "force": Sym(self.names[f"Q_{'yz'[axis]}"])}
        if not shear.spot:
            side = ("right", "left", "above", "below")[2 * axis + (cut.sense > 0)]
            if axis == 1:
                self.sides[label] = side
            segments = any(isinstance(part.shape, Disc) and part.chord != 0 for part in cut.slices)
            named = len(shear.cuts) > 1 or self.forces.M_T != 0 or f"sigma_{label}" in self.sheet.values
            values |= {"width": Sym(f"{'hb'[axis]}_{label}"), "first": self._is_new(f"width {axis}")}
            self._say("solid_cut", side=side, segments=segments, named=named, **values)
        elif cut.legs:
            way = WORDING("way", way=way_of(tangent_at(self.section, shear.spot)))
            self._say("cell_cut", way=way, first=self._is_new("cell"), **values)
        else:
            arcs = any(isinstance(part.shape, Arc) for part in cut.slices)
            way = WORDING("way", way=way_of(cut.sense * tangent_at(self.section, shear.spot)))
            closed = shear.spot.number not in net_of(self.section).open_walls
            self._say("wall_cut", closed=closed, arcs=arcs, way=way, **values)

    def _of_shear(self, name: str, section: Section, axis: int, label: str, shear: PointShear) -> None:
        """Defines and prints the size of the stress from the shear force along the axis with that index."""
        sheet, cut, (own_axis, across) = self.sheet, shear.cuts[axis], ("zy" if axis else "yz")
        moments, force = StaticMoments(sheet, section, self.centre), f"Q_{own_axis}"
        mark = "" if len(shear.cuts) == 1 or not self.is_skew else f"__{own_axis}"
        width = f"{'t' if shear.spot else 'hb'[axis]}_{label}"
        own = {"b": width}
        self._say_cut(cut, axis, label, shear)
        for index in (axis, 1 - axis) if self.is_skew else (axis,):
            own[f"S_{'zy'[index]}"] = first = f"S_{'zy'[index]}_{label}{mark}"
            if cut.legs:
                sheet.show(moments.around_cell(first, cut, index))
            else:
                sheet.show(moments.of_slices(first, cut, index, as_size=not self.is_skew))
        if self.is_skew:
            text = f"abs({force} (I_{own_axis} S_{across} + I_yz S_{own_axis})/((I_y I_z - I_yz^2) b))"
        else:
            factors = (force, self.names[force]), (f"S_{across}", own[f"S_{across}"])
            sizes = (
                role if sign_if_thin(section, sheet.resolve(symbol(each))) == 1 else f"abs({role})"
                for role, each in factors
            )
            text = f"{' '.join(sizes)}/(I_{across} b)"
        sheet.show(self._stress(name, text, own, {width: cut.width}, size="abs" in text))

    def tau(self, label: str, point: Point, name: str = "") -> str:
        """Defines and prints the size of τ at the point of that label, and returns its name.

        A coordinate of the point may be the sheet's symbol for that of the centroid.
        """
        sheet, name, section = self.sheet, name or f"tau_{label}", self._in_pieces
        shear = shear_at(section, self.forces, point)
        axes = [axis for axis, value in shear.of_shear.items() if section.givens.value(value) != 0]
        is_twisted = any(section.givens.value(each) != 0 for each in shear.of_torque)
        parts: dict[int | None, str] = {axis: f"tau_Q{'yz'[axis] * (len(axes) > 1)}_{label}" for axis in axes}
        if is_twisted:
            parts[None] = f"tau_T_{label}"
        if len(parts) == 1:
            parts = dict.fromkeys(parts, name)
        for axis in shear.cuts:
            if axis in axes:
                self._of_shear(parts[axis], section, axis, label, shear)
            else:
                self._say(
                    "no_flow",
                    point=label,
                    force=Sym(self.names[f"Q_{'yz'[axis]}"]),
                    edge=not shear.cuts[axis].slices and not shear.cuts[axis].legs,
                )
            self._confirm(section, axis, point, shear, parts.get(axis))
        if is_twisted:
            assert self.twist
            self._say(
                "twist",
                point=label,
                kind="round" if not shear.spot else "open" if shear.of_torque[0] == 0 else "closed",
            )
            sheet.show(self.twist(parts[None], point, shear))
        if not parts:
            if not shear.cuts:
                self._say("no_shear", twisted=self.forces.M_T != 0)
            sheet.show(sheet.derive(name, sympy.S.Zero, unit=STRESS))
        elif len(parts) > 1:
            rule, ways = summed(StaticMoments(sheet, section, self.centre), parts, point, shear)
            on_face = bool(shear.spot) and is_twisted and shear.of_torque[0] == 0
            self._say(
                "together",
                ways=[(Sym(each), WORDING("way", way=way)) for each, way in ways],
                face=on_face and Sym(parts[None]),
            )
            whole = sheet.resolve(shear.magnitude(section))
            filled = substitute(rule, {each: sheet.printed(each) for each in parts.values()})
            sheet.show(sheet.derive(name, to_sympy(_meant(rule)), rule, filled, unit=STRESS, value=whole))
            sheet.confirm(name, sheet.values[name], whole, AGREEMENT, section.number(sheet.values[parts[axes[0]]]))
        return name

    def _confirm(self, section: Section, axis: int, point: Point, shear: PointShear, name: str | None) -> None:
        force, area = section.number((self.forces.Q_y, self.forces.Q_z)[axis]), section.number(section.properties.A)
        second, scale = force * shear_by_numbers(section, axis, point, shear), abs(force) / area
        self.sheet.confirm("tau", section.number(shear.of_shear[axis]), second, SHEAR_AGREEMENT, scale)
        if name:
            self.sheet.confirm(name, self.sheet.values[name], abs(second), SHEAR_AGREEMENT, scale)
