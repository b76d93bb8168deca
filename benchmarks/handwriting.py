"""Numbers put together from the digits of writers whom the reader was not trained on.

This shares no code with the training. The folder holds semeion16.npz and MNIST's test files;
docs/scanning.md says where they come from. Neither has commas, minus signs or strokes, so those are drawn.
"""

from pathlib import Path

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFilter

from klausurwerk.simulation.filling import PER_MM

SOURCES = ("semeion", "mnist")
Rng = np.random.Generator


class Writers:
    def __init__(self, folder: Path) -> None:
        semeion = np.load(folder / "semeion16.npz")
        mnist = np.frombuffer((folder / "t10k-images-idx3-ubyte").read_bytes(), np.uint8, offset=16).reshape(-1, 28, 28)
        labels = np.frombuffer((folder / "t10k-labels-idx1-ubyte").read_bytes(), np.uint8, offset=8)
        self._digits = {
            "semeion": [255 * semeion["images"][semeion["labels"] == digit] for digit in range(10)],
            "mnist": [mnist[labels == digit] for digit in range(10)],
        }

    def _digit(self, source: str, digit: int, height: float, rng: Rng) -> Image.Image:
        images = self._digits[source][digit]
        image = Image.fromarray(images[rng.integers(len(images))])
        image = image.crop(image.getbbox())
        shape = image.width / image.height
        if source == "semeion":  # its digits are stretched to a square
            shape = rng.uniform(0.35, 0.5) if digit == 1 else rng.uniform(0.55, 0.75)
        image = image.resize((max(2, round(height * shape)), round(height)), Image.Resampling.BICUBIC)
        return image.filter(ImageFilter.GaussianBlur(1)).point(lambda grey: min(255, max(0, 3 * (grey - 90))))

    def number(self, text: str, source: str, rng: Rng, height: float | None = None) -> Image.Image:
        """White on black. The digits are 4 to 7 mm high, and now and then they touch."""
        height = height or rng.uniform(4, 7) * PER_MM
        pen, gap = round(height * rng.uniform(0.07, 0.1)), rng.uniform(0.1, 0.35)
        line = Image.new("L", (round(height * (1.6 * len(text) + 2)), round(2.2 * height)))
        left, base, draw = height / 2, 1.4 * height, ImageDraw.Draw(line)
        for character in text:
            if character == "-":
                width, y = height * rng.uniform(0.35, 0.65), base - height * rng.uniform(0.35, 0.6)
                draw.line([(left, y), (left + width, y + rng.normal(0, 0.04 * height))], 255, pen)
            elif character == ",":
                width, top = height * rng.uniform(0.05, 0.18), base - height * rng.uniform(0.02, 0.2)
                length = height * rng.uniform(0.22, 0.45)
                draw.line([(left + width, top), (left + 0.8 * width, top + length / 2), (left, top + length)], 255, pen)
            else:
                digit = self._digit(source, int(character), height * rng.uniform(0.9, 1.08), rng)
                line.paste(255, (round(left), round(base - digit.height + rng.normal(0, 0.04 * height))), digit)
                width = digit.width
            left += width + height * (gap + rng.normal(0, 0.05))
        return line.crop(line.getbbox())


def struck_out(writing: Image.Image, rng: Rng) -> Image.Image:
    """With one or two level lines through it, a slanted one, a cross or a zigzag."""
    image = ImageChops.offset(writing.crop((0, 0, writing.width + 20, writing.height)), 10, 0)
    middle, kind = rng.uniform(0.35, 0.55), rng.integers(5)
    ways: list[list[list[tuple[float, float]]]] = [
        [[(0, middle), (1, middle + rng.normal(0, 0.07))]],
        [[(0, middle - 0.12), (1, middle - 0.1)], [(0, middle + 0.1), (1, middle + 0.13)]],
        [[(0, 0.9), (1, 0.05)]],
        [[(0, 0.9), (1, 0.05)], [(0, 0.05), (1, 0.9)]],
        [[(step / 9, 0.15 + 0.6 * (step % 2)) for step in range(10)]],
    ]
    for line in ways[kind]:
        ImageDraw.Draw(image).line([(x * image.width, y * image.height) for x, y in line], 255, int(rng.integers(3, 6)))
    return image


def both(first: Image.Image, second: Image.Image, rng: Rng) -> Image.Image:
    """Two numbers in one box: side by side, one above the other, or one written over the other."""
    x, y = [(first.width + int(rng.uniform(3, 8) * PER_MM), 0), (0, first.height), (int(rng.integers(4, 20)), 4)][
        rng.integers(3)
    ]
    image = first.crop((0, 0, max(first.width, x + second.width), max(first.height, y + second.height)))
    image.paste(255, (x, y), second)
    return image
