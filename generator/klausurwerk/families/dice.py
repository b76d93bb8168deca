"""Random choices that stay the same on every machine and with every version of Python and NumPy."""

from collections.abc import Sequence
from hashlib import sha256
from typing import TypeVar

import numpy as np

T = TypeVar("T")


class Dice:
    """A stream of random choices. The same names give the same stream, and other names an independent one.

    >>> dice = Dice("an example", 1)
    >>> dice.pick(("pin", "roller", "clamp")), dice.shuffled("ABC"), dice.sign()
    ('pin', ['B', 'A', 'C'], -1)

    Each call moves the stream on. So one more call, or two calls swapped, changes all variants that a seed gives.
    Only the generator's raw bits are used, because NumPy promises stability for nothing else.
    """

    def __init__(self, *names: object) -> None:
        self._bits = np.random.PCG64(int.from_bytes(sha256("\0".join(map(str, names)).encode()).digest()))

    def pick(self, options: Sequence[T]) -> T:
        """One of the options, each as likely as the others. List an option twice to make it twice as likely."""
        return options[int(self._bits.random_raw()) % len(options)]

    def shuffled(self, options: Sequence[T]) -> list[T]:
        """A new list of the options in random order."""
        return sorted(options, key=lambda _: int(self._bits.random_raw()))

    def sign(self) -> int:
        """1 or −1."""
        return self.pick((1, -1))
