"""The formulas and the figure of the four standard beams."""

from klausurwerk.drawing import symbols
from klausurwerk.drawing.scene import RIGHT, Scene
from klausurwerk.drawing.system import SystemDrawing, fitted
from klausurwerk.mechanics.structure import Structure
from klausurwerk.working.notation import size_label

# The largest deflection and moment in plane bending, under a force and under a line load P
PLANE = {
    ("cantilever", False): ("P l^3/(3 E I)", "-P l"),
    ("cantilever", True): ("P l^4/(8 E I)", "-P l^2/2"),
    ("simple", False): ("P l^3/(48 E I)", "P l/4"),
    ("simple", True): ("5 P l^4/(384 E I)", "P l^2/8"),
}


def beam_figure(structure: Structure, down: str = "z") -> Scene:
    """The beam with its supports, load and length. `down` names the axis along the load, if there is one."""
    drawing = SystemDrawing(structure, fitted(structure, width=44, height=20, longest=44), size_label)
    drawing.members()
    drawing.supports()
    drawing.loads()
    drawing.hinges()
    drawing.dimension(axis=0)
    origin = complex(0, drawing.canvas.bounds.bottom + 4)
    if down:
        symbols.axes(drawing.canvas, origin, down=down)
    else:
        symbols.axis(drawing.canvas, origin, 7 * RIGHT, "x")
    return drawing.canvas.scene()
