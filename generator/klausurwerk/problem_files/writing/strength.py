"""The files of cross-sections, bars, tubes, columns and stress states."""

from collections.abc import Sequence

from klausurwerk.algebra.givens import Givens
from klausurwerk.mechanics.bar import Bar
from klausurwerk.mechanics.buckling import Column
from klausurwerk.mechanics.girder import Girder, RoundBar
from klausurwerk.mechanics.section import Arc, Disc, Polygon, Section, Shape, Wall, rectangle
from klausurwerk.mechanics.stress_point import StressPoint
from klausurwerk.mechanics.tube import Tube
from klausurwerk.problem_files.writing.values import Entries, at_both_ends, pair, present, started, written


def _polygon(polygon: Polygon, unit: str) -> Entries:
    """As a rectangle, if that gives the same corners in the same order."""
    (left, top), (right, bottom) = polygon.points[0], polygon.points[2]
    centre, size = ((left + right) / 2, (top + bottom) / 2), (right - left, bottom - top)
    if polygon == rectangle(centre, *size, polygon.hole) and not any(each.could_extract_minus_sign() for each in size):
        return {"rectangle": pair(size, unit), "at": pair(centre, unit)}
    return {"polygon": [pair(point, unit) for point in polygon.points]}


def _shape(shape: Shape, unit: str) -> Entries:
    match shape:
        case Wall(start, end, t):
            return {"wall": [pair(start, unit), pair(end, unit)], "t": written(t, unit)}
        case Arc(centre, radius, t, first, last, closed):
            ring = {"circle" if closed else "arc": written(radius, unit), "at": pair(centre, unit)}
            angles = {} if closed else {"from": written(first, "°"), "to": written(last, "°")}
            return ring | angles | {"t": written(t, unit)}
        case Disc(centre, radius):
            solid: Entries = {"circle": written(radius, unit), "at": pair(centre, unit)}
        case Polygon():
            solid = _polygon(shape, unit)
    return solid | ({"hole": True} if shape.hole else {})


def _parts(section: Section) -> list[Entries]:
    return [_shape(shape, section.unit) for shape in section.shapes]


def section_entries(section: Section) -> Entries:
    return started("section", section.givens) | {"parts": _parts(section)}


def stressed_section_entries(section: Section, forces: Sequence[str]) -> Entries:
    """The `forces` are among its givens."""
    points = {name: pair(point, section.unit) for name, point in section.points.items()}
    return section_entries(section) | {"forces": {name: name for name in forces}, "stress_at": points}


def girder_entries(girder: Girder) -> Entries:
    load = {"q" if girder.distributed else "F": written(girder.load)}
    angle = {"angle": written(girder.angle, "°")} if girder.angle != 0 else {}
    return {"supports": girder.supports} | present(length=girder.length, E=girder.E) | load | angle


def round_bar_entries(bar: RoundBar) -> Entries:
    return started("round-bar", bar.givens) | present(diameter=bar.diameter, stress=bar.stress)


def bar_entries(bar: Bar) -> Entries:
    stretches = [
        present(length=each.length, E=each.E, A=each.A, alpha=each.alpha)
        | ({"T": at_both_ends(*each.heat)} if each.heated else {})
        for each in bar.stretches
    ]
    return started("thermal-bar", bar.givens) | {"stretches": stretches} | present(spring=bar.spring, gap=bar.gap)


def tube_entries(tube: Tube) -> Entries:
    sizes = {key: getattr(tube.section, key, None) for key in ("r", "b", "h", "t")}
    loads = {key: getattr(tube, key) or None for key in ("Fx", "Fy", "Fz", "Mx", "ey", "ez")}
    return started("tube", tube.givens) | {
        "length": written(tube.length),
        "section": present(**sizes),
        "loads": present(**loads),
        "point": {"x": written(tube.place), "side": tube.side},
    }


def column_entries(column: Column, section: Section, *, heated: bool) -> Entries:
    entries = {"ends": [column.foot, column.head], "length": written(column.length), "E": "E", "parts": _parts(section)}
    return (
        started("buckling", section.givens) | entries | ({"alpha": "alpha_T", "T": "DeltaT"} if heated else {"F": "F"})
    )


def column_row_entries(columns: Sequence[Column], givens: Givens) -> Entries:
    rows = [{"ends": [each.foot, each.head]} | present(length=each.length, EI=each.stiffness) for each in columns]
    return started("buckling", givens) | {"columns": rows}


def stress_point_entries(point: StressPoint) -> Entries:
    entries = started("stress-state", point.givens)
    if point.stress:
        entries["stress"] = present(**point.stress._asdict())
    else:
        entries["rosette"] = {written(each.angle, "°"): written(each.strain) for each in point.gauges}
    entries |= present(**point.material._asdict()) if point.material else {}
    entries |= {"cut": written(point.cut, "°")} if point.cut is not None else {}
    return entries | {"hypothesis": point.hypothesis, "ask": list(point.ask)}
