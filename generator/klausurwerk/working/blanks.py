"""The prepared sketch area for the diagrams of a structure."""

from collections.abc import Sequence
from itertools import pairwise

from klausurwerk.drawing import symbols
from klausurwerk.drawing.blanks import FRAME_MARGIN, LINE_LENGTH, WIDEST, blank_frame, blank_lines
from klausurwerk.drawing.canvas import unit
from klausurwerk.drawing.frame import FrameDrawing
from klausurwerk.drawing.scene import MEDIUM, Path, Scene, Shape, side_by_side
from klausurwerk.drawing.system import fitted
from klausurwerk.mechanics.structure import Structure
from klausurwerk.typeset.lower import name_box
from klausurwerk.working.notation import size_label

_DEFLECTION = "w"
_FRAME_HEIGHT, _WIDEST_FRAME = 34.0, 90.0  # mm, of a system line
_TALLEST_FRAME, _AMPLE = 52.0, 26.0  # mm; a frame grows up to that height until its longest beam has that length
_SHORTEST, _LEAST_LONGEST = 8.0, 22.0  # mm; where the members would be shorter, fewer frames stand in a row
_GAP = 2.0  # mm between two frames
_LONGEST_ARM = 14.0  # mm that a member may stand off a level beam


def blank_beam(
    structure: Structure, nodes: Sequence[str], names: Sequence[str], *, arms: bool = True, roomy: bool = False
) -> Scene:
    """The level line through the nodes once for each of the named quantities. That of w has the supports and hinges.

    With `arms`, members that branch off the line are drawn short; bars only for N. An empty name gives a bare line.
    """
    first, last = (structure.points[node] for node in (nodes[0], nodes[-1]))
    points = {node: (point - first) * LINE_LENGTH / abs(last - first) for node, point in structure.points.items()}
    extras: dict[str, list[Shape]] = {name: [] for name in names}
    for member in structure.members.values():
        if arms and len({*member.nodes} & {*nodes}) == 1:
            root, tip = (points[node] for node in sorted(member.nodes, key=lambda node: node not in nodes))
            arm = Path((root, root + unit(tip - root) * min(abs(tip - root), _LONGEST_ARM)), MEDIUM)
            for name in (name for name in names if name == "N" or not member.bar):
                extras[name].append(arm)
    if _DEFLECTION in names:
        drawing = FrameDrawing(structure, points, size_label)
        for node in nodes:
            if node in structure.supports:
                drawing.support(structure.supports[node], node)
            if len(structure.beams_at(node)) > 1 and len(structure.rigid_at(node)) < 2:
                symbols.hinge(drawing.canvas, points[node])
        drawing.hinges()
        extras[_DEFLECTION] += drawing.canvas.shapes
    return blank_lines({node: points[node] for node in nodes}, names, roomy=roomy, extras=extras)


def level_nodes(structure: Structure) -> list[str]:
    """The nodes of a level beam that runs from left to right and has at most single bars on it. Else none."""
    points, members = structure.points, structure.members.values()
    nodes = sorted((node for node in points if structure.beams_at(node)), key=lambda node: points[node].real)
    is_one_run = {each.nodes for each in members if not each.bar} == set(pairwise(nodes))
    is_level = len({round(points[node].imag, 9) for node in nodes}) == 1
    has_only_struts = all(len(structure.ends_at(node)) == 1 for node in points if node not in nodes)
    return nodes if is_one_run and is_level and has_only_struts else []


def blank_diagrams(structure: Structure, names: Sequence[str]) -> Scene:
    """The system line once for each of the named quantities: below each other for a beam, and else side by side."""
    if nodes := level_nodes(structure):
        return blank_beam(structure, nodes, names, roomy=True)
    for columns in range(len(names), 0, -1):
        width = min(_WIDEST_FRAME, WIDEST / columns - 2 * FRAME_MARGIN - 2 * _GAP)
        points = fitted(structure, width, _FRAME_HEIGHT, width)
        beams = (each for each in structure.members.values() if not each.bar)
        longest = max((abs(points[each.end] - points[each.start]) for each in beams), default=_AMPLE)
        points = fitted(structure, width, min(_TALLEST_FRAME, _FRAME_HEIGHT * max(1, _AMPLE / longest)), width)
        lengths = [abs(points[each.end] - points[each.start]) for each in structure.members.values()]
        if min(lengths) >= _SHORTEST and max(lengths) >= _LEAST_LONGEST:
            break
    frames = (
        blank_frame(FrameDrawing(structure, points, size_label), name_box(name), supported=name == _DEFLECTION)
        for name in names
    )
    return side_by_side(frames, _GAP, WIDEST)
