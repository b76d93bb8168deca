"""Digits as the strokes of a pen, in the forms that are usual in German-speaking countries and elsewhere."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw

Points = NDArray[np.complex128]  # x + iy; a digit runs from y = 0 at its top to 1 on the line

# Each form is a list of strokes, parted by |. A stroke is rounded along its points x,y, in hundredths of the height.
_FORMS = {
    "0": ("34,0 6,4 -4,50 4,100 48,102 60,50 54,0 24,2", "26,4 2,20 0,96 36,106 58,60 52,-2 22,0"),
    "1": ("0,42 34,0|34,0 32,100", "0,68 22,36 38,0|38,0 40,100", "8,0 6,100", "4,22 26,0|26,0 26,100|4,100 48,100"),
    "2": ("2,24 16,-4 54,0 52,44 0,100|0,100 30,96 60,100", "4,20 26,-6 58,14 34,92 4,104 -2,78 26,78 44,102 64,94"),
    "3": ("4,12 26,-6 56,8 50,38 20,46|20,46 56,48 62,90 24,106 0,88", "4,0 52,0|52,0 20,42|20,42 62,44 56,100 0,98"),
    "4": ("22,0 0,64|0,64 62,62|44,30 42,100", "44,0 0,66|0,66 62,66|44,0 44,100", "6,0 0,54 26,56 50,48|52,0 48,100"),
    "5": ("12,0 8,44|8,44 34,32 62,52 54,98 18,104 0,88|12,0 58,0", "56,0 10,2 4,40 56,44 58,96 2,100"),
    "6": ("48,0 16,10 -4,64 10,104 52,100 58,58 24,48 2,72", "36,0 4,48 2,100 50,102 54,56 12,62"),
    "7": ("0,2 56,0|56,0 18,100|12,52 60,50", "0,16 2,0|2,0 26,6 56,0|56,0 34,50 26,100|14,56 60,52",
          "0,0 56,0|56,0 20,100"),
    "8": ("50,14 34,-6 0,6 8,38 56,60 56,100 4,102 0,64 46,38 54,10",),
    "9": ("54,10 24,-6 -4,18 6,54 44,46 54,8|54,8 58,70 42,104 4,94", "52,8 20,-6 -4,24 14,52 52,28|52,4 46,100"),
    ",": ("10,88 10,104 0,122", "12,84 0,124"),
    "-": ("0,54 48,52",),
}  # fmt: skip
CHARACTERS = "".join(_FORMS)
_ROUNDINGS = 3
_FINE = 2  # strokes are drawn so many times larger, and then scaled down


def _rounded(points: Points) -> Points:
    """The line with its corners cut off again and again, as Chaikin does it."""
    for _ in range(_ROUNDINGS if len(points) > 2 else 0):
        cuts = np.column_stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]])
        points = np.concatenate([points[:1], cuts.ravel(), points[-1:]])
    return points


def strokes_of(character: str, rng: np.random.Generator, unsteady: float = 0.03) -> list[Points]:
    """One of the character's forms, bent at random by about so much of its height."""
    waves, phases = rng.normal(0, 3, (2, 4)), rng.uniform(0, 2 * np.pi, 4)
    sizes = rng.normal(0, unsteady / 1.4, 4) + 1j * rng.normal(0, unsteady / 1.4, 4)
    strokes = []
    for stroke in str(rng.choice(_FORMS[character])).split("|"):
        points = np.array([complex(*map(int, point.split(","))) / 100 for point in stroke.split()])
        bend = np.sin(np.outer(points.real, waves[0]) + np.outer(points.imag, waves[1]) + phases) @ sizes
        strokes.append(_rounded(points + bend))
    return strokes


def drawn(strokes: list[Points], pen: float) -> tuple[Image.Image, complex]:
    """Strokes that are given in pixels, white on black, and the place of that image's top left corner."""
    points = np.concatenate(strokes)
    corner = complex(points.real.min(), points.imag.min()) - pen * (1 + 1j)
    size = [int(np.ptp(each) + 2 * pen) + 1 for each in (points.real, points.imag)]
    image = Image.new("L", (size[0] * _FINE, size[1] * _FINE))
    draw = ImageDraw.Draw(image)
    for stroke in strokes:
        line = [(point.real, point.imag) for point in (stroke - corner) * _FINE]
        draw.line(line, 255, max(1, round(pen * _FINE)))
        for point in line:
            draw.circle(point, pen * _FINE / 2, 255)
    return image.reduce(_FINE), corner


def written(text: str, height: float, pen: float, rng: np.random.Generator) -> Image.Image:
    """A number, white on black. The digits' `height` and the `pen` are in pixels."""
    strokes, left, slant = [], 0.0, rng.uniform(0, 0.15)
    for character in text:
        own = strokes_of(character, rng)
        reach = np.concatenate(own).real
        strokes += [(each - reach.min() + left - slant * each.imag) * height for each in own]
        left += np.ptp(reach) + rng.uniform(0.22, 0.32)
    return drawn(strokes, pen)[0]
