"""The outline of a girder: what stands at each of its ends and joints, and the proportions of its lengths."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from klausurwerk.families.dice import Dice
from klausurwerk.mechanics.directions import Direction

System = Literal["any", "beam", "frame"]
HOLDS: dict[str, tuple[Direction, ...]] = {
    "roller": ("z",), "pin": ("x", "z"), "clamp": ("x", "z", "phi"), "sleeve": ("z", "phi"), "guide": ("x", "phi"),
}  # fmt: skip
_ENDS = ("roller", "roller", "pin", "clamp", "clamp", "free", "sleeve")
_INNER = ("roller", "roller", "pin", "hinge")
_COLUMNS = ("column:pin", "column:pin", "column:clamp", "column:clamp", "column:roller")
_ATTEMPTS = 40  # at a row of posts
_EQUILIBRIUM_CONDITIONS = 3


class Proportions(NamedTuple):
    """The multiples of l that lengths in symbols are drawn from, and those of EI for the stiffer part."""

    height: tuple[int, ...]
    overhang: tuple[int, ...]
    span: tuple[int, ...]
    cut_span: tuple[int, ...]  # one with an inner node, which lies at a whole multiple of l
    stiffer: tuple[str, ...]


# Simple ones keep the fractions of a large system small. A small system needs varied ones to give enough problems.
SIMPLE = Proportions(height=(1,), overhang=(1,), span=(1, 1, 2), cut_span=(2,), stiffer=("2",))
VARIED = Proportions(height=(1, 2, 3), overhang=(1, 1, 2), span=(1, 2, 2, 3), cut_span=(2, 3, 3, 4), stiffer=("2", "3"))


def held_by(post: str) -> tuple[Direction, ...]:
    """The directions that the support of a post holds."""
    return HOLDS.get(post.removeprefix("column:").removesuffix("+hinge"), ())


def posts_for(dice: Dice, system: System, spans: int, degree: int, *, more: Sequence[str] = ()) -> list[str] | None:
    """Draws what stands at each end and joint of a girder, so that the counting rule gives the `degree`.

    These are the `posts` of a `GirderBuilder`. `more` may stand at an end too. Returns None if no such row turned up.
    """
    frame = system == "frame" or (system == "any" and dice.pick((True, True, False)))
    end_columns = (*_COLUMNS, *_COLUMNS, "column:pin+hinge", "column:clamp+hinge") if frame else ()
    inner_columns = _COLUMNS[:4] if frame else ()  # not the one on a roller
    for _ in range(_ATTEMPTS):
        ends = [dice.pick((*_ENDS, *more, *end_columns)) for _ in range(2)]
        posts = [ends[0], *(dice.pick((*_INNER, *inner_columns)) for _ in range(spans - 1)), ends[1]]
        held_along_girder = sum("x" in held_by(post) for post in posts if "column" not in post)
        reactions, hinges = sum(len(held_by(post)) for post in posts), sum("hinge" in post for post in posts)
        has_degree = reactions - hinges - _EQUILIBRIUM_CONDITIONS == degree
        if has_degree and held_along_girder <= 1 and frame == any("column" in post for post in posts):
            return posts
    return None


def one_cut(dice: Dice, spans: int, wanted: bool = True) -> list[int]:
    """The `cuts` for a `GirderBuilder`: an inner node in one of the spans if it is `wanted`, and else in none."""
    return dice.shuffled([1 if wanted else 0, *[0] * (spans - 1)])
