"""Random choices that stay the same on every machine and with every version of Python and NumPy."""

from collections.abc import Sequence
from hashlib import sha256
from typing import TypeVar

import numpy as np

T = TypeVar("T")


class Dice:
    """An independent stream for each tuple of names. NumPy promises stability only for a generator's raw bits."""

    def __init__(self, *names: object) -> None:
        self._bits = np.random.PCG64(int.from_bytes(sha256("\0".join(map(str, names)).encode()).digest()))

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self._bits.random_raw()) % len(options)]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        return sorted(options, key=lambda _: int(self._bits.random_raw()))

    def sign(self) -> int:
        return self.pick((1, -1))
