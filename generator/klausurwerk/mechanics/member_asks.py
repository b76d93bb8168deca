"""What may be asked of a member beyond N, Q, M and φ at its ends, which are an `Ask`."""

import re
from fractions import Fraction
from typing import NamedTuple

from klausurwerk.algebra.units import FORCE, LENGTH, MOMENT, NONE, STRESS, Dimension

AT_A_SHARE = ("N", "Q", "M", "phi", "w", "sigma", "epsilon")
FUNCTIONS = ("N(x)", "Q(x)", "M(x)", "w(x)")
END_FORCES = ("Fx", "Fz")  # of the node on that end of the member, along the global axes
OF_THE_WHOLE = ("M_max", "x_max", "dl")
AT_A_POINT = ("sigma", "tau", "sigma_1", "sigma_2", "sigma_v")  # of the member's cross-section

_TEXT = re.compile(r"([^@]+)\.(\w+(?:\(x\))?)\s*(?:@\s*(\d{1,9}(?:/\d{1,9}|[.,]\d{1,9})?))?")
_DIMENSIONS = {"M": MOMENT, "w": LENGTH, "x": LENGTH, "dl": LENGTH, "phi": NONE, "epsilon": NONE}
_DIMENSIONS |= {"sigma": STRESS, "tau": STRESS}


class MemberAsk(NamedTuple):
    """`owner` is the member as it was written, so it may be in pieces; see `subdivide.pieces_of`.

    `share` is the place as a share of its length, and `point` a point of its cross-section.

    >>> MemberAsk.read("ab.M@1/3")
    MemberAsk(owner='ab', quantity='M', share=Fraction(1, 3), point='')
    """

    owner: str
    quantity: str
    share: Fraction | None = None
    point: str = ""

    @classmethod
    def read(cls, text: str) -> "MemberAsk | None":
        """A `point` is left in the `owner`, since a member's name may hold a dot too."""
        match = _TEXT.fullmatch(text.strip())
        if not match or re.search(r"/0+$", match[3] or ""):
            return None
        return cls(match[1], match[2], Fraction(match[3].replace(",", ".")) if match[3] else None)

    def __str__(self) -> str:
        name = ".".join(filter(None, (self.owner, self.point, self.quantity)))
        return name if self.share is None else f"{name}@{self.share}"

    @property
    def dimension(self) -> Dimension:
        return _DIMENSIONS.get(re.split(r"[_(]", self.quantity)[0], FORCE)
