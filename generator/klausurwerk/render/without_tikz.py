"""Rewrites the figures of our own LaTeX source as PDF operators, because TikZ takes more than half of a run.

The stored source keeps its TikZ, which a lecturer can edit. This knows only what `latex.py` writes.
"""

import re

# TikZ loads these two, and xcolor changes how a frame is ruled.
_IN_ITS_PLACE = r"""graphicx,xcolor}
\def\tikzset#1{}
\newenvironment{flink}[2]
  {\leavevmode\hbox to#1mm\bgroup\small\dimen2=\dimexpr#2mm/2\relax\vrule width0pt height\dimen2 depth\dimen2 }
  {\hss\egroup\ignorespacesafterend}
\def\flinkpfad#1{\raise\dimen2\hbox{\pdfliteral{q 2.834646 0 0 -2.834646 0 0 cm 1 j #1 Q}}}
\def\flinktext#1#2#3{\setbox0\hbox{#3}\setbox0\hbox to0pt{\kern#1mm\kern-.5\wd0
  \raise\dimexpr\dimen2-#2mm-(\ht0-\dp0)/2\relax\box0\hss}\ht0=0pt\dp0=0pt\box0 }
"""
_FIGURE = re.compile(r"\\begin\{skizze\}(\{.*?\}\{.*?\})(.*?)\\end\{skizze\}", re.DOTALL)
_SHAPE = re.compile(r"\\node at \((.*?),(.*?)\) (\{.*\});$|\\path\[(.*?)\] ([^;]*);", re.MULTILINE)
_STEP = re.compile(r"(-- )?\((.*?),(.*?)\)|cycle")
_CIRCLE = re.compile(r"\((.*?),(.*?)\) circle\[radius=(.*?)mm\]")
_HANDLE = 0.55228475  # of a Bézier curve that is a quarter of the unit circle


def _circle(centre: complex, radius: float) -> str:
    def points(*ways: complex) -> str:
        return " ".join(f"{each.real:.4f} {each.imag:.4f}" for each in (centre + radius * way for way in ways))

    quarters = (points(way * (1 - _HANDLE * 1j), way * (_HANDLE - 1j), way * -1j) for way in (1, -1j, -1, 1j))
    return f"{points(1)} m {' c '.join(quarters)} c h"


def _course(text: str) -> str:
    if circle := _CIRCLE.fullmatch(text):
        return _circle(complex(float(circle[1]), float(circle[2])), float(circle[3]))
    return "\n".join(f"{x} {y} {'l' if joined else 'm'}" if x else "h" for joined, x, y in _STEP.findall(text))


def _shape(match: re.Match[str]) -> str:
    x, y, label, style, course = match.groups()
    if label:
        return rf"\flinktext{{{x}}}{{{y}}}{label}"
    width, fill = re.search(r"width=(.*?)mm", style), re.search(r"black!(\d+)", style)
    state = [f"{width[1]} w"] if width else []
    state += ["[1.2 0.8] 0 d"] * ("gestrichelt" in style) + ([f"{1 - int(fill[1]) / 100:.2f} g"] if fill else [])
    paint = "B" if width and fill else "S" if width else "f" if fill else "n"
    return rf"\flinkpfad{{{' '.join(state)} {_course(course)} {paint}}}"


def _figure(match: re.Match[str]) -> str:
    return "%\n".join([rf"\begin{{flink}}{match[1]}", *map(_shape, _SHAPE.finditer(match[2])), r"\end{flink}"])


def without_tikz(source: str) -> str:
    """For the shipped layout, in which TikZ is the last package of its line."""
    return _FIGURE.sub(_figure, source).replace("tikz}\n", _IN_ITS_PLACE, 1)
