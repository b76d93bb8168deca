"""Who gets which variant. Those who have one from an earlier build keep it."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from klausurwerk.errors import InputError
from klausurwerk.files.roster import Student, same_id

MAX_VARIANTS = 20_000
MAX_GROUPS = len(ascii_uppercase)


@dataclass(frozen=True)
class Seating:
    """`seats` has for each variant its student, or None for an unnamed sheet. The first `kept` were built before.

    Those in `left` are no longer on the roster. Their variants stay, because the later ones depend on them.
    """

    seats: list[Student | None]
    groups: int = 0
    kept: int = 0
    left: frozenset[int] = frozenset()

    def group(self, number: int) -> str:
        return ascii_uppercase[number % self.groups] if self.groups else ""


def count_of(variants: int | None, usual: int, students: int, groups: int, spares: int) -> int:
    """The number of variants to build: `variants`, or else one for each student, or else `usual`; and the spares."""
    if not 0 <= groups <= MAX_GROUPS or spares < 0:
        raise InputError(f"there can be up to {MAX_GROUPS} groups, and no negative number of groups or spares")
    count = variants if variants is not None else students or usual
    if not 1 <= count <= MAX_VARIANTS - spares:
        raise InputError(f"the number of variants must be between 1 and {MAX_VARIANTS}, not {count + spares}")
    if count < students:
        raise InputError(f"--variants {count} is too few: each of the {students} students gets a variant")
    return count + spares


def seated(
    students: Sequence[Student], count: int, groups: int, earlier: Sequence[Student | None], force: bool
) -> Seating:
    """Give each student a variant, whatever the order of the roster.

    With `force`, earlier seats are kept only if none becomes needless.
    """
    waiting = {same_id(each.id): each for each in sorted(students, key=lambda each: same_id(each.id).rjust(40))}
    named = [number for number, each in enumerate(earlier) if each]
    left = frozenset(number for number, each in enumerate(earlier) if each and same_id(each.id) not in waiting)
    if len(left) == len(named) or (force and (left or count < len(earlier))):
        return Seating([*waiting.values(), *[None] * (count - len(students))], groups)
    seats = [each and waiting.pop(same_id(each.id), each) for each in earlier]
    more_spares = count - len(students) - seats.count(None)
    return Seating([*seats, *waiting.values(), *[None] * more_spares], groups, len(earlier), left)
