"""The shapes of a figure as TikZ commands, which a lecturer can edit in the .tex file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from klausurwerk.drawing.scene import Circle, Label, Path, Pen, Scene, Shape
from klausurwerk.render.latex_math import math
from klausurwerk.render.layout import millimetres as mm


@dataclass
class PathGroup:
    """Paths that one command paints with one pen."""

    pen: Pen
    paths: list[Path]


def with_paths_grouped(shapes: Iterable[Shape]) -> list[PathGroup | Circle | Label]:
    """The shapes in painting order. Successive paths with one pen and no fill form one group.

    TikZ takes long for each command, so fewer commands are faster.
    """
    grouped: list[PathGroup | Circle | Label] = []
    for shape in shapes:
        last = grouped[-1] if grouped else None
        if not isinstance(shape, Path):
            grouped.append(shape)
        elif isinstance(last, PathGroup) and shape.pen.fill is None and shape.pen == last.pen:
            last.paths.append(shape)
        else:
            grouped.append(PathGroup(shape.pen, [shape]))
    return grouped


def _point(point: complex) -> str:
    return f"({mm(point.real)},{mm(point.imag)})"


def _style(pen: Pen) -> str:
    options = []
    if pen.width:
        options.append(f"draw,line width={mm(pen.width)}mm")
    if pen.dashed:
        options.append("gestrichelt")
    if pen.fill is not None:
        options.append(f"fill=black!{pen.fill}")
    return ",".join(options)


def _path(path: Path) -> str:
    return " -- ".join(map(_point, path.points)) + (" -- cycle" if path.closed else "")


def _command(shape: PathGroup | Circle | Label) -> str:
    match shape:
        case Label(content, centre):
            return rf"\node at {_point(centre)} {{$\displaystyle {math(content)}$}};"
        case Circle(centre, radius, pen):
            return rf"\path[{_style(pen)}] {_point(centre)} circle[radius={mm(radius)}mm];"
        case PathGroup(pen, paths):
            return rf"\path[{_style(pen)}] " + "\n  ".join(map(_path, paths)) + ";"


def tikz_commands(scene: Scene) -> Iterator[str]:
    """The commands that draw the scene inside the layout's environment `skizze`."""
    return map(_command, with_paths_grouped(scene.shapes))
