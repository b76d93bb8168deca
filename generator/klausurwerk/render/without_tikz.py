"""LaTeX source whose figures are PDF operators, because TikZ takes more than half of a run of pdflatex.

This source is only compiled. The .tex file that a lecturer gets keeps its TikZ, which can be edited. Both must give
the same page, so what `tikz.py` and the shipped layout do for a figure is repeated here.
"""

from klausurwerk.document.tree import Document
from klausurwerk.drawing.scene import Circle, Label, Path, Pen, Scene
from klausurwerk.memo import remembered
from klausurwerk.render.latex import latex_source
from klausurwerk.render.latex_math import math
from klausurwerk.render.layout import millimetres as mm
from klausurwerk.render.tikz import PathGroup, with_paths_grouped

_END_OF_PACKAGE_LIST = "tikz}\n"  # in the shipped layout, TikZ is the last package of its line
# TikZ would load these two packages, and xcolor changes how a frame is ruled. `flink` is a figure of a given width and
# height, \flinkpfad paints in it in millimetres with y downwards, and \flinktext centres a label on a point.
_IN_PLACE_OF_TIKZ = r"""graphicx,xcolor}
\def\tikzset#1{}
\newenvironment{flink}[2]
  {\leavevmode\hbox to#1mm\bgroup\small\dimen2=\dimexpr#2mm/2\relax\vrule width0pt height\dimen2 depth\dimen2 }
  {\hss\egroup\ignorespacesafterend}
\def\flinkpfad#1{\raise\dimen2\hbox{\pdfliteral{q 2.834646 0 0 -2.834646 0 0 cm 1 j #1 Q}}}
\def\flinktext#1#2#3{\setbox0\hbox{#3}\setbox0\hbox to0pt{\kern#1mm\kern-.5\wd0
  \raise\dimexpr\dimen2-#2mm-(\ht0-\dp0)/2\relax\box0\hss}\ht0=0pt\dp0=0pt\box0 }
"""
_DASHES = "[1.2 0.8] 0 d"  # mm on and off, as in the layout's style `gestrichelt`
_HANDLE = 0.55228475  # the length of the handles of a Bézier curve that is a quarter of the unit circle


def _path(path: Path) -> str:
    """PDF's operators follow their numbers: m moves to a point, l draws a line to it, and h closes the path."""
    first, *others = (f"{mm(point.real)} {mm(point.imag)}" for point in path.points)
    steps = [f"{first} m", *(f"{point} l" for point in others)]
    if path.closed:
        steps.append("h")
    return "\n".join(steps)


def _circle(circle: Circle) -> str:
    """Four Bézier curves (operator c), from the same rounded numbers that TikZ gets."""
    centre = complex(float(mm(circle.centre.real)), float(mm(circle.centre.imag)))
    radius = float(mm(circle.radius))

    def points(*ways: complex) -> str:
        return " ".join(f"{each.real:.4f} {each.imag:.4f}" for each in (centre + radius * way for way in ways))

    quarters = (points(way * (1 - _HANDLE * 1j), way * (_HANDLE - 1j), way * -1j) for way in (1, -1j, -1, 1j))
    return f"{points(1)} m {' c '.join(quarters)} c h"


def _painted(outline: str, pen: Pen) -> str:
    """The command that paints an outline: B fills and strokes it, f only fills, S only strokes, and n does neither."""
    settings = []
    if pen.width:
        settings.append(f"{mm(pen.width)} w")
    if pen.dashed:
        settings.append(_DASHES)
    if pen.fill is None:
        operator = "S" if pen.width else "n"
    else:
        settings.append(f"{1 - pen.fill / 100:.2f} g")  # PDF's grey runs from 0 for black to 1 for white
        operator = "B" if pen.width else "f"
    return rf"\flinkpfad{{{' '.join(settings)} {outline} {operator}}}"


def _command(shape: PathGroup | Circle | Label) -> str:
    match shape:
        case Label(content, centre):
            return rf"\flinktext{{{mm(centre.real)}}}{{{mm(centre.imag)}}}{{$\displaystyle {math(content)}$}}"
        case Circle():
            return _painted(_circle(shape), shape.pen)
        case PathGroup(pen, paths):
            return _painted("\n".join(map(_path, paths)), pen)


@remembered
def _figure(scene: Scene) -> str:
    begin = rf"\begin{{flink}}{{{mm(scene.size.real)}}}{{{mm(scene.size.imag)}}}"
    return "%\n".join([begin, *map(_command, with_paths_grouped(scene.shapes)), r"\end{flink}"])


def to_latex_without_tikz(document: Document) -> str:
    """Source that prints the same pages as that of `to_latex`, but faster. It works only with the shipped layout."""
    return latex_source(document, _figure).replace(_END_OF_PACKAGE_LIST, _IN_PLACE_OF_TIKZ, 1)
