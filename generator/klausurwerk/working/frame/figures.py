"""The figures of a general structure: the system, the primary system, and a state as a free body."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from klausurwerk.algebra.formula import Formula, Sum
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.algebra.units import Dimension
from klausurwerk.drawing.diagrams import titled
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import Rect, Scene
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.typeset.boxes import Box, listing, words
from klausurwerk.typeset.lower import lower, name_box
from klausurwerk.typeset.metrics import measure
from klausurwerk.working.conventions import conventions_of
from klausurwerk.working.frame.naming import bars_of
from klausurwerk.working.frame.sheet import FrameSheet
from klausurwerk.working.free_body import FreedForce, draw_force, free_body
from klausurwerk.working.free_body import with_room as with_room  # others import it from here
from klausurwerk.working.notation import in_decimals, size_label
from klausurwerk.working.runs import runs_of
from klausurwerk.working.statics.bodies import without
from klausurwerk.working.statics.state import State

_SHORTEST = 11.0  # mm that a member needs for its labels
_WIDEST, _LONGEST_LABEL = 108.0, 26.0
_POSED_HEIGHT, _TALLEST_POSED = 34.0, 48.0  # mm, of a structure on the sheet
_NARROW, _AMPLE_LENGTH = 55.0, 26.0  # mm, of a frame's width and of a member on the sheet


def placed(structure: Structure, width: float = 52, height: float = 25, roomy: float = 1) -> dict[str, complex]:
    """The nodes in mm, as small as asked for unless that leaves a member too short for its labels."""
    points = fitted(structure, min(width, _WIDEST), height, width)
    size = Rect.around(points.values()).size
    lengths = [(member.bar, abs(points[member.end] - points[member.start])) for member in structure.members.values()]
    wanted = max(roomy * _SHORTEST * (1.6 if bar else 1) / length for bar, length in lengths)
    scale = max(1, min(wanted, _WIDEST / (size.real or 1e-9), 56 / (size.imag or 1e-9)))
    return {node: point * scale for node, point in points.items()}


def _member_labels(sheet: FrameSheet, structure: Structure) -> dict[tuple[str, ...], Box]:
    """Stiffnesses where they differ, and temperatures, once for each run of members that shares them."""
    structure = structure.under_basic_loads()

    def same_heating(node: str) -> bool:
        first, second = (replace(structure.heating(name), member="") for name, _ in structure.rigid_at(node))
        return first == second

    stepped = len({member.EI for member in structure.members.values() if not member.bar}) > 1
    labels: dict[tuple[str, ...], Box] = {}
    for names in [
        *(run.members for run in runs_of(structure, same_heating)),
        *((bar,) for bar in bars_of(structure)),
    ]:
        member, heating, texts = structure.members[names[0]], structure.heating(names[0]), list[Box]()
        if stepped and not member.bar:
            texts.append(
                words(sheet.posing.plain("rigid")) if member.EI is None else lower(in_decimals(member.EI), slash=True)
            )
        for value in (heating.uniform, heating.difference):
            if value != 0:
                texts.append(size_label(value if sheet.givens.sample(value) > 0 else -value, Dimension()))
        labels |= {names: listing(texts)} if texts else {}
    return labels


def _posed_points(structure: Structure, size: float) -> dict[str, complex]:
    """The nodes of the figure that poses a problem. A narrow frame with short members may be taller than others."""
    points = placed(structure, 100 * size, _POSED_HEIGHT * size, size)
    shortest = min(abs(points[member.end] - points[member.start]) for member in structure.members.values())
    height = min(_TALLEST_POSED, _POSED_HEIGHT * max(1, _AMPLE_LENGTH / shortest))
    is_narrow = Rect.around(points.values()).size.real < _NARROW
    return placed(structure, 100 * size, height * size, size) if is_narrow else points


def system_drawing(
    sheet: FrameSheet,
    size: float = 1,
    thick: Collection[str] = (),
    structure: Structure | None = None,
    *,
    fibre: bool = True,
) -> FrameDrawing:
    """The figure of the sheet's own structure, or of the given one, without its dimensions."""
    structure = structure or sheet.posed
    drawing = FrameDrawing(structure, _posed_points(structure, size), size_label)
    drawing.thick, drawing.conventions = thick, conventions_of(structure, sheet.parts)
    drawing.members(fibre=fibre)
    drawing.supports()
    drawing.ticks()
    drawing.loads()
    drawing.settlements()
    drawing.names()
    drawing.number_members()
    drawing.member_labels(_member_labels(sheet, structure))
    return drawing


def dimensioned(drawing: FrameDrawing) -> Scene:
    """Finishes the drawing with its dimensions, and the axes with its `conventions`."""
    drawing.dimension(1)
    drawing.dimension(0)
    drawing.axes()
    return drawing.canvas.scene()


def primary_drawing(
    structure: Structure, redundants: Mapping[Ask, Formula], rigid_redundants: Iterable[Ask]
) -> FrameDrawing:
    """The primary system, with the arrows and names of its redundants."""
    released = [*redundants, *rigid_redundants]
    whole, structure = structure, without(structure, released)
    drawing = FrameDrawing(structure, placed(structure, 56, 24), size_label)
    drawing.members(cut=[ask.owner for ask in released if ask.quantity == "N"], fibre=True)
    drawing.supports()
    drawing.ticks()
    drawing.loads()
    for force, name in redundants.items():
        draw_force(drawing, whole, FreedForce(force, lower(name)))
    drawing.names()
    drawing.number_members()
    return drawing


def is_named(state: State, force: Ask) -> bool:
    """Whether a force is too long for a label, or a sum that may have either sign."""
    formula = state.sheet.formula(state.value(force))
    return isinstance(formula, Sum) or measure(lower(formula, slash=True)).width > _LONGEST_LABEL


def state_figure(state: State, title: Box) -> Scene:
    """The free body of a state. Each force points the way it really acts, and is labelled with its size."""
    return with_room(lambda size: _free_body(state, title, size))


def _is_drawn(state: State, force: Ask) -> bool:
    return state.value(force) != 0 and not state.is_released_clamp(force)


def _free_body(state: State, title: Box, roomy: float) -> Scene:
    sheet, statics = state.sheet, state.statics

    def size(value: Expr, _: Dimension | None = None) -> Box:
        return lower(sheet.formula(value), slash=True)

    def signed(force: Ask) -> FreedForce:
        if is_named(state, force):
            return FreedForce(force, name_box(state.name(force)))
        sign = 1 if sheet.givens.sample(state.value(force)) > 0 else -1
        return FreedForce(force, size(sign * state.value(force)), sign)

    structure = replace(statics.structure, loads=state.system.loads)
    drawing = FrameDrawing(structure, placed(structure, 52 * roomy, 25 * roomy, roomy), size)
    drawing.force_length = 7.0

    def virtual_moments() -> None:
        for factors, actions, _ in state.extra:
            for index, ((_, name, side), _, _, sign) in enumerate(actions):
                node = structure.members[name].nodes[side]
                drawing.end_moment(node, drawing.inward(name, side), sign > 0, None if index else size(factors[0]))

    forces = dict.fromkeys([*statics.whole.reactions, *statics.released])
    canvas = free_body(
        drawing,
        [signed(force) for force in forces if _is_drawn(state, force)],
        whole=statics.whole,
        cut=[ask.owner for ask in statics.released if ask.quantity == "N"],
        numbered=bool(bars_of(structure)) and not state.ends("M"),
        more_loads=virtual_moments,
    )
    return titled(canvas, title)
