"""Trains one of the two networks that read handwritten numbers. docs/reader.md says what it needs.

python training/train.py line|digit DATA
"""

import argparse
from collections.abc import Callable, Iterator
from pathlib import Path

import cv2
import numpy as np
import torch
from glyphs import Glyphs, Rng
from samples import character_sample, line_sample
from torch import nn

from klausurwerk.scanning.raster import Darkness
from klausurwerk.scanning.reader.by_character import CLASSES
from klausurwerk.scanning.reader.network import WEIGHTS
from klausurwerk.scanning.reader.whole_line import ALPHABET

Sample = tuple[np.ndarray, str]
Maker = Callable[[Glyphs, Rng], tuple[Darkness, str] | None]
_SORTED_TOGETHER = 2048  # samples, so that those of a batch are about equally wide


def _layer(inputs: int, outputs: int, size: tuple[int, int] = (3, 3), padding: tuple[int, int] = (1, 1)) -> nn.Module:
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, 1, padding, bias=False), nn.BatchNorm2d(outputs), nn.ReLU())


def _first_layer(outputs: int) -> nn.Module:
    """It halves the image."""
    return nn.Sequential(nn.Conv2d(1, outputs, 5, 2, 2, bias=False), nn.BatchNorm2d(outputs), nn.ReLU())


def line_network() -> nn.Module:
    """Gives scores for the ALPHABET at every fourth column."""
    return nn.Sequential(
        _first_layer(16),
        _layer(16, 32), nn.MaxPool2d(2),
        _layer(32, 48), _layer(48, 48), nn.MaxPool2d((2, 1)),
        _layer(48, 128, (4, 3), (0, 1)), nn.Dropout(0.1),
        _layer(128, 128, (1, 3), (0, 1)), _layer(128, 96, (1, 5), (0, 2)),
        nn.Conv2d(96, len(ALPHABET), 1), nn.Flatten(2),
    )  # fmt: skip


def digit_network() -> nn.Module:
    return nn.Sequential(
        _first_layer(24),
        _layer(24, 32), nn.MaxPool2d(2),
        _layer(32, 64), _layer(64, 64), nn.MaxPool2d(2),
        nn.Flatten(), nn.Dropout(0.25), nn.Linear(64 * 9, 128), nn.ReLU(), nn.Linear(128, len(CLASSES)),
    )  # fmt: skip


def line_loss(scores: torch.Tensor, texts: list[str]) -> torch.Tensor:
    wanted = torch.tensor([ALPHABET.index(character) for character in "".join(texts)])
    logs, lengths = scores.permute(2, 0, 1).log_softmax(2), torch.tensor(list(map(len, texts)))
    return nn.functional.ctc_loss(logs, wanted, torch.full_like(lengths, len(logs)), lengths, zero_infinity=True)


def digit_loss(scores: torch.Tensor, texts: list[str]) -> torch.Tensor:
    return nn.functional.cross_entropy(scores, torch.tensor(list(map(CLASSES.index, texts))))


def _samples(make: Maker, glyphs: Glyphs, count: int, rng: Rng) -> list[Sample]:
    made = filter(None, (make(glyphs, rng) for _ in range(count)))
    return [((255 * image).astype(np.uint8), text) for image, text in made]


def _batches(samples: list[Sample], size: int, rng: Rng) -> Iterator[tuple[torch.Tensor, list[str]]]:
    order = rng.permutation(len(samples))
    for start in range(0, len(order), _SORTED_TOGETHER):
        alike = sorted(
            (samples[each] for each in order[start : start + _SORTED_TOGETHER]), key=lambda each: each[0].shape[1]
        )
        for first in rng.permutation(len(alike) // size) * size:
            images, texts = zip(*alike[first : first + size], strict=True)
            width = -(-images[-1].shape[1] // 14) * 14  # few different sizes keep the work fast
            padded = np.stack([np.pad(each, ((0, 0), (0, width - each.shape[1]))) for each in images])
            yield torch.from_numpy(padded[:, None] / np.float32(255)), list(texts)


def _warped(images: torch.Tensor) -> torch.Tensor:
    """Each image a little shrunk, sheared and moved, so that no epoch sees the same."""
    count, _, rows, columns = images.shape
    change = torch.zeros(count, 2, 3)
    change[:, 0, 0], change[:, 1, 1] = 1 + 0.12 * torch.rand(count), 0.97 + 0.15 * torch.rand(count)
    change[:, 0, 1], change[:, 1, 2] = 0.1 * torch.randn(count) * rows / columns, 0.03 * torch.randn(count)
    grid = nn.functional.affine_grid(change, list(images.shape), align_corners=False)
    warped = nn.functional.grid_sample(images, grid, align_corners=False)
    return torch.where(torch.rand(count, 1, 1, 1) < 0.7, warped, images)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("network", choices=["line", "digit"])
    parser.add_argument("data", type=Path)
    arguments = parser.parse_args()
    build, make, loss_of, count, epochs, size, seed = {
        "line": (line_network, line_sample, line_loss, 55_000, 9, 32, 1),
        "digit": (digit_network, character_sample, digit_loss, 130_000, 8, 64, 2),
    }[arguments.network]
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    torch.manual_seed(seed)
    rng, network = np.random.default_rng(seed), build().to(memory_format=torch.channels_last)
    samples = _samples(make, Glyphs(arguments.data), count, rng)
    print(f"{len(samples)} samples", flush=True)
    optimiser = torch.optim.AdamW(network.parameters(), weight_decay=0.05)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 3e-3, epochs * len(samples) // size, pct_start=0.1)
    for epoch in range(epochs):
        losses = []
        for images, texts in _batches(samples, size, rng):
            optimiser.zero_grad()
            (loss := loss_of(network(_warped(images)), texts)).backward()
            optimiser.step()
            schedule.step()
            losses.append(loss.item())
        print(f"epoch {epoch + 1} of {epochs}: loss {np.mean(losses):.4f}", flush=True)
    final, path = nn.Sequential(network, nn.Softmax(1)).eval(), WEIGHTS / f"{arguments.network}.onnx"
    any_width = {"image": {3: "width"}} if arguments.network == "line" else None
    torch.onnx.export(final, (images[:1],), path, input_names=["image"], dynamic_axes=any_width, dynamo=False)


if __name__ == "__main__":
    main()
