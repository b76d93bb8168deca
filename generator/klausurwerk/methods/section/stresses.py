"""The method `section-stress`: from the forces on a section to the stresses at its named points."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import sympy

from klausurwerk.algebra.arrange import arrange
from klausurwerk.algebra.condense import by_monomial
from klausurwerk.algebra.formula import Sym
from klausurwerk.algebra.givens import Given, unit_size
from klausurwerk.algebra.parser import parse_unit
from klausurwerk.algebra.symbolic import Expr, is_unwieldy, symbol
from klausurwerk.document.tree import Block, Figures, Line, Paragraph
from klausurwerk.errors import ModelError
from klausurwerk.mechanics.section import Point, Section
from klausurwerk.mechanics.section_numerics import is_symmetric
from klausurwerk.mechanics.section_slices import is_mirrored, matter_of
from klausurwerk.mechanics.section_stress import CutForces, PointShear, naming_point, point_stresses, shear_at
from klausurwerk.mechanics.section_torsion import RoundTorsion, torsion_of
from klausurwerk.methods.section import inertia
from klausurwerk.methods.section.own_values import SECONDS
from klausurwerk.methods.section.point_stress import PointWork, needed_values
from klausurwerk.methods.section.shear_sum import sign_of
from klausurwerk.methods.section.sheet import PROPERTIES, SectionSheet
from klausurwerk.methods.section.stress_figures import HeightDiagrams, forces_figure, points_figure
from klausurwerk.methods.section.torsion import RoundWork, ThinWork
from klausurwerk.working.principal_stresses import STRESS, PrincipalStresses
from klausurwerk.working.problem import Problem
from klausurwerk.working.worksheet import sketch

_PRINCIPAL = ("sigma_1", "sigma_2")
_MOST_TERMS = 2  # unlike ones in σ and τ together, if principal stresses are asked without being named


def with_forces(section: Section, forces: CutForces) -> Section:
    """The section with a given for each force that acts, called N, Q_z and so on."""
    givens, items = section.givens, list[Given]()
    for name, force in forces._asdict().items():
        value = givens.value(force)
        if value == 0 or force == symbol(name):
            continue
        if name in givens.names:
            raise ModelError(f"the pages call that force {name}; give your symbol another name", "given", name)
        unit = ("kN" if value.free_symbols or abs(value) >= 1 else "N") + ("m" if name.startswith("M") else "")
        if not force.free_symbols and force < 0 and not givens.numeric:  # in a formula, each symbol is positive
            items.append(Given(size := f"{name}{'' if '_' in name else '_'}0", -force, unit))
            force = -symbol(size)
        items.append(Given(name, None, unit, givens.reduce(force)) if force.free_symbols else Given(name, force, unit))
    return replace(section, givens=givens.adding(*items))


class StressWork:
    """The steps that all problems about the stresses in a section share. Its givens hold the `acting` forces."""

    def __init__(self, section: Section, acting: Sequence[str], asks: Sequence[str] = ()) -> None:
        numeric = section.givens.numeric
        decimals = not numeric and inertia.needs_decimals(section) and not inertia.has_short_working(section)
        in_numbers = numeric and section.has_plain_lengths
        self.sheet = SectionSheet("section-stress", section, decimals=decimals, in_numbers=in_numbers, asks=asks)
        self.section, self.acting = self.sheet.section, list(acting)
        self.points = PointWork(self.sheet, self.section, {name: name for name in acting}, self._twist)
        self._torsion: RoundWork | ThinWork | None = None

    def pose_section_values(self, forces: CutForces) -> None:
        """Works out and asks what the stresses under these forces need, or all values if a file asks for others."""
        sheet, needed = self.sheet, needed_values(self.section, forces)
        if set(sheet.asks) & set(PROPERTIES) - set(needed):
            inertia.pose_properties(sheet)
        elif needed:
            seconds = [name for name in SECONDS if name in needed]
            is_evident = any(is_symmetric(self.section, axis) for axis in "yz")
            inertia.show_properties(sheet, centroid=True, seconds=seconds if is_evident or not seconds else SECONDS)
            sheet.pose("some", sheet.boxes(*(name for name in needed if name not in seconds), weight=1))
            sheet.pose("some", sheet.boxes(*seconds, weight=2))
        self.points.names |= {name: name for name in ("A", "y_S", "z_S", *SECONDS) if name in sheet.values}

    def pose_torsion_constant(self) -> None:
        sheet, torsion = self.sheet, torsion_of(self.section)
        self._torsion = RoundWork(sheet, torsion) if isinstance(torsion, RoundTorsion) else ThinWork(sheet, torsion)
        sheet.heading("torsion")
        self._torsion.show_constant()
        sheet.pose("some", sheet.boxes("I_T", weight=3))

    def _twist(self, name: str, point: Point, shear: PointShear) -> Line:
        torque = "M_T" if sign_of(self.section, symbol("M_T")) > 0 else "-M_T"
        label = name.removeprefix("tau_").removeprefix("T_")
        if isinstance(self._torsion, RoundWork):
            return self._torsion.stress(name, point, torque, radius=f"r_{label}")
        assert self._torsion and shear.spot
        return self._torsion.stress(name, shear.spot.number, torque, thickness=f"t_{label}")

    def offer_static_moment(self, label: str) -> None:
        """Offers the static moment at that point as a checkpoint, if it is one that needs no convention."""
        sheet, name = self.sheet, f"S_y_{label}"
        if label in self.points.sides and not self.points.is_skew:
            words = sheet.posing(
                "static_moment",
                label=Sym(name),
                point=label,
                centroid=label not in self.section.points,
                side=self.points.sides[label],
            )
            sheet.offer(name, sheet.unit(3), words, [sheet.posing("static_axis")])

    def pose_point(self, label: str, kinds: Sequence[str]) -> None:
        """Works out and asks those stresses at a point of the section."""
        sheet, point = self.sheet, self.section.points[label]
        combined = bool(set(kinds) - {"sigma", "tau"})
        sheet.heading("point", point=label)
        if combined or "sigma" in kinds:
            self.points.sigma(label, point)
        is_at_step = False
        if combined or "tau" in kinds:
            self.points.tau(label, point)
            self.offer_static_moment(label)
            is_at_step = shear_at(self.section, self.points.forces, point).is_at_step
        principal = PrincipalStresses(sheet, f"sigma_{label}", f"tau_{label}", suffix=f"_{label}", axis="z")
        if set(kinds) & set(_PRINCIPAL):
            principal.show_values()
        if "sigma_v" in kinds:
            principal.show_equivalent()
        for kind in (kind for kind in ("sigma", "tau") if combined and kind not in kinds):
            name = f"{kind}_{label}"
            sheet.offer(name, STRESS, sheet.posing("stress_in", kind=kind, label=Sym(name), point=label))
        boxes = [sheet.answer(f"{kind}_{label}", 2 if kind in ("sigma", "tau") else 1, STRESS) for kind in kinds]
        stresses = [sheet.posing("stress", kind=kind, label=box.label) for kind, box in zip(kinds, boxes, strict=True)]
        sheet.pose("point", boxes, point=label, stresses=stresses, step=is_at_step)

    def _ordinate_unit(self) -> Expr | None:
        """The stress of which all are multiples. None if the givens have no such one."""
        sheet, forces, exact = self.sheet, self.points.forces, self.section.properties
        if sheet.numeric:
            return unit_size(STRESS)
        length = next(each for each in self.section.measures if each != 0)
        sizes = [each / exact.A for each in (forces.N, forces.Q_z, forces.M_y / length) if each != 0]
        units = {unit for each in sizes for unit in by_monomial(sheet.givens.reduce(each))}
        return sympy.S(units.pop()).doit() if len(units) == 1 and self.section.is_determined else None

    def pose_diagrams(self, *, asked: bool) -> None:
        """Draws σ and τ over the height, where each has one value at each height. They may be `asked` too."""
        sheet, section, forces = self.sheet, self.section, self.points.forces
        if (
            self.points.is_skew
            or not set(self.acting) <= {"N", "Q_z", "M_y"}
            or (unit := self._ordinate_unit()) is None
        ):
            return
        has_shear = forces.Q_z != 0 and not section.walls and is_mirrored(matter_of(section), axis=1)
        names = ["sigma"] * (forces.M_y != 0) + ["tau"] * has_shear
        if not names:
            return
        shown_unit = parse_unit(STRESS) if sheet.numeric else arrange(unit)
        diagrams = HeightDiagrams(sheet, [sheet.lead("diagram", name=Sym(name), unit=shown_unit) for name in names])
        N, Q, M = (section.number(each / unit) for each in (forces.N, forces.Q_z, forces.M_y))
        if "sigma" in names:
            diagrams.normal(N / sheet.second["A"], M / sheet.second["I_y"])
        if has_shear:
            diagrams.shear(Q)
        sheet.heading("diagrams", answer="sketch")
        sheet.draw(diagrams.scene())
        if asked:
            blank = HeightDiagrams(sheet, [sheet.lead("blank", name=Sym(name)) for name in names]).blank()
            sheet.pose("sketch", sketch(weight=3, canvas=blank), names=[Sym(name) for name in names], shear=has_shear)

    def statement(self, block: str, **values: object) -> list[Block]:
        sheet = self.sheet
        figures = [points_figure(sheet)]
        if self.acting:
            figures.append(forces_figure(self.acting, sheet.lead("forces_caption")))
        twisted = self._torsion.facts() if self._torsion else ()
        text = sheet.posing(
            block,
            forces=[Sym(name) for name in self.acting],
            acting=self.acting,
            solid=not self.section.walls,
            has_open_walls=bool(self._torsion and isinstance(self._torsion, ThinWork) and self._torsion.net.open_walls),
            twisted=twisted,
            **sheet.facts(),
            **values,
        )
        return [Figures(tuple(figures)), Paragraph(text)]


def _sigma_and_tau(work: StressWork, label: str) -> list[Expr]:
    section = work.section
    stresses = point_stresses(section, work.points.forces, section.points[label], ("sigma", "tau")).values()
    return [section.givens.value(each) if work.sheet.numeric else each for each in stresses]


def _worth_asking(work: StressWork, label: str, kinds: Sequence[str]) -> list[str]:
    """The stresses without those that are zero for want of a force, only repeat σ or τ, or have long formulas."""
    forces = work.points.forces
    has_sigma, has_tau = any((forces.N, forces.M_y, forces.M_z)), bool(forces.shear_axes or forces.M_T != 0)
    if not has_tau or list(kinds) == ["sigma"]:
        return ["sigma"]
    if not has_sigma:
        return ["tau"]
    stresses = _sigma_and_tau(work, label)
    terms = {term for each in stresses for term in by_monomial(each)}
    is_worth_combining = 0 not in stresses and len(terms) <= _MOST_TERMS and not any(map(is_unwieldy, stresses))
    return list(kinds) if is_worth_combining else ["sigma", "tau"]


def _check_askable(work: StressWork, label: str, kinds: Sequence[str]) -> None:
    if label[0].isdigit():
        raise ModelError(f"on the pages, its σ would read as a principal stress; call it P{label}")
    if set(kinds) - {"sigma", "tau"} and any(map(is_unwieldy, _sigma_and_tau(work, label))):
        raise ModelError("its principal and equivalent stresses fit no box in these symbols; give values or relations")


def stress_problem(
    section: Section,
    forces: CutForces,
    wanted: Mapping[str, Sequence[str]],
    asks: Sequence[str] = (),
    *,
    sketches: bool = False,
) -> Problem:
    """Asks the stresses that are `wanted` at each point with the values of the section that they need.

    If there are `asks`, such as I_y and P.tau, only those get a box.
    """
    acting = [name for name, force in forces._asdict().items() if section.givens.value(force) != 0]
    on_the_sheet = ["_".join(reversed(name.split("."))) for name in asks]  # P.tau is tau_P
    work = StressWork(with_forces(section, forces), acting, on_the_sheet)
    sheet, forces = work.sheet, work.points.forces
    needs_tau = not asks or any(set(kinds) - {"sigma"} for kinds in wanted.values())
    needs_sigma = not asks or any(set(kinds) - {"tau"} for kinds in wanted.values())
    idle = ("Q_y", "Q_z") * (not needs_tau) + ("N", "M_y", "M_z") * (not needs_sigma)
    work.pose_section_values(forces._replace(**dict.fromkeys(idle, sympy.S.Zero)))
    if "I_T" in asks or not acting or (needs_tau and forces.M_T != 0):
        work.pose_torsion_constant()
    for label, kinds in wanted.items():
        with naming_point(label, "stress_at", label):
            asked = kinds if asks else _worth_asking(work, label, kinds)
            _check_askable(work, label, asked)
            work.pose_point(label, asked)
    if not asks:
        work.pose_diagrams(asked=sketches)
    points = [each for each in sheet.coordinates() if each[0] in wanted]
    return sheet.problem(
        work.statement("statement", places=sheet.posing("places", points=points)), sheet.parts, stresses=bool(wanted)
    )
