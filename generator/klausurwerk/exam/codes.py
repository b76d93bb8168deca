"""Variant codes: short, hard to misread, and with a check character."""

from collections.abc import Collection

from klausurwerk.families.dice import Dice
from klausurwerk.files.staging import is_reserved

# No look-alikes (0 O, 1 I, 2 Z, 5 S, 8 B) and no vowels, so no word, number or date can come up. The count is prime.
ALPHABET = "CDFGHJKLMNPQRTVWXY34679"
_LETTERS = ALPHABET.rstrip("34679")
_SHORT = 5000  # so many codes have four characters, and further ones six


def variant_codes(seed: int, count: int, kept: Collection[str] = ()) -> list[str]:
    """The first `count` codes of a seed.

    Any two differ in at least two places, and none turns into another by swapping neighbours.
    More variants only add codes at the end. A reserved name is dealt only if an earlier key has it: it is `kept`.
    """
    dice, codes = Dice(seed, "codes"), dict[str, None]()
    while len(codes) < count:
        stem = dice.pick(_LETTERS) + "".join(dice.pick(ALPHABET) for _ in range(2 if len(codes) < _SHORT else 4))
        check = sum(weight * ALPHABET.index(character) for weight, character in enumerate(stem, 1))
        code = stem + ALPHABET[check % len(ALPHABET)]
        if code in kept or not is_reserved(code):
            codes[code] = None
    return list(codes)
