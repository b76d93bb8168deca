"""What a solution says about the truss itself: its degree of indeterminacy, and the slopes of its bars."""

from collections.abc import Collection

from klausurwerk.algebra.formula import Formula, add, integer, multiply, negate
from klausurwerk.document.tree import Paragraph
from klausurwerk.mechanics.structure import Structure
from klausurwerk.working.statics.bodies import local_axes
from klausurwerk.working.worksheet import Worksheet


def _say_ragged(sheet: Worksheet, block: str, *, leads_on: bool = False, **values: object) -> None:
    """Adds words that are not justified, because they stand in the narrow column beside a figure."""
    if text := sheet.wording(block, **values):
        sheet.blocks.append(Paragraph(text, leads_on=leads_on, ragged=True))


def show_degree(sheet: Worksheet, truss: Structure, degree: int) -> None:
    bars, reactions, nodes = len(truss.members), len(truss.restraints), len(truss.nodes)
    equations = multiply([integer(2), integer(nodes)], dotted=True)
    _say_ragged(
        sheet,
        "degree",
        degree=degree,
        plain=sheet.in_plain_numbers,
        bars=bars,
        reactions=reactions,
        nodes=nodes,
        title=sheet.wording("counting"),
        count=add([integer(bars), integer(reactions), negate(equations)]),
    )


def show_slopes(sheet: Worksheet, truss: Structure, only: Collection[str] | None = None) -> None:
    """Gives the cosine and the sine of the slanted bars, or of `only` some, which the sums use."""
    slopes: dict[tuple[Formula, ...], list[int]] = {}
    for number, member in enumerate(truss.members, 1):
        parts = [truss.givens.reduce(part) for part in local_axes(truss, member)[0]]
        if 0 not in parts and (only is None or member in only):
            sizes = (-part if truss.givens.sample(part) < 0 else part for part in parts)
            slopes.setdefault(tuple(map(sheet.formula, sizes)), []).append(number)
    listed = [(numbers, *sizes) for sizes, numbers in slopes.items()]
    _say_ragged(sheet, "slopes", leads_on=only is not None, slopes=listed)
