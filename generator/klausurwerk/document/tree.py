"""The document tree that every back end prints. Text in it is plain text, never markup."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal

from klausurwerk.algebra.formula import Formula, Sym
from klausurwerk.drawing.scene import Scene
from klausurwerk.memo import Remembering
from klausurwerk.typeset.boxes import Box

TEXT_WIDTH = 160.0  # mm; the page layouts in templates/pages leave this much
GUTTER = 6.0  # mm, between things that stand side by side


@dataclass(frozen=True)
class Strong:
    text: str


Inline = str | Strong | Box
Text = tuple[Inline, ...]


@dataclass(frozen=True)
class Equation:
    """Formulas that are all equal; with `rounded`, the last only to the digits printed."""

    sides: tuple[Formula, ...]
    rounded: bool = False


@dataclass(frozen=True)
class Line:
    """Equations that follow from one another. `answer` names the answer whose points stand in the margin.

    `step_points` are the id of a field, and those of its points that the line is worth as a step towards it.
    `in_decimals` gives the size of an awkward result. With `shares_row`, the line stands beside the one before it.
    """

    equations: tuple[Equation, ...]
    lead: Box | None = None
    number: int | None = None
    underlines: int = 0
    answer: str | None = None
    margin: str = ""
    step_points: tuple[str, Fraction] | None = None
    in_decimals: Formula | None = None
    shares_row: bool = False

    @property
    def defines(self) -> str | None:
        """The name of the quantity that the line gives."""
        first = self.equations[-1].sides[0]
        return self.answer or (first.name if isinstance(first, Sym) else None)


@dataclass(frozen=True)
class Display(Remembering):
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class Title:
    """Centred lines at the head of a document; `main` is the large one."""

    above: tuple[str, ...]
    main: str
    below: tuple[str, ...]


@dataclass(frozen=True)
class Heading:
    text: Text
    level: Literal[1, 2] = 2
    aside: str = ""
    answer: str | None = None


@dataclass(frozen=True)
class Paragraph:
    """Running text, perhaps after a bold `title`. With `leads_on`, no page break separates it from what follows."""

    text: Text
    leads_on: bool = False
    title: Text = ()
    ragged: bool = False
    margin: str = ""


@dataclass(frozen=True)
class Item:
    label: str
    text: Text
    margin: str = ""
    answer: str | None = None


@dataclass(frozen=True)
class Items:
    items: tuple[Item, ...]
    ragged: bool = False


@dataclass(frozen=True)
class Figures:
    """Scenes side by side, in as many rows as they need, on one page. A lone one may have an `anchor`, like a box."""

    scenes: tuple[Scene, ...]
    anchor: str = ""


@dataclass(frozen=True)
class Picture:
    """A lecturer's image, as a PDF of one page. `name` is that of its file beside the pages, and `size` is in mm."""

    name: str
    size: complex
    pdf: bytes = field(repr=False, compare=False)


@dataclass(frozen=True)
class Banner:
    """Above a title: a logo at the left, and at the right a QR code as its rows of dark and light modules."""

    logo: Picture | None
    code: tuple[tuple[bool, ...], ...] = ()


@dataclass(frozen=True)
class Beside:
    """A small figure with words and equations to its right. `width` is the figure's share of the line, in mm."""

    scene: Scene
    blocks: tuple[Paragraph | Display, ...]
    width: float


Cell = Text | Scene | Formula  # a formula in a cell has its fractions on one line


@dataclass(frozen=True)
class Table:
    """Rows of cells. `columns` has l, c or r for each column. A grid is ruled all over and has room to write in.

    `claims` are the equations that the cells make, so that they can be evaluated like displayed ones.
    """

    columns: str
    head: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    foot: tuple[Cell, ...] = ()
    grid: bool = False
    claims: tuple[Equation, ...] = ()


@dataclass(frozen=True)
class Blank:
    """A box to write in, with what stands before and after it, and perhaps filled in already.

    The `anchor` is a name under which its place can be found in the PDF.
    """

    label: str
    before: Text
    after: Text = ()
    content: str = ""
    anchor: str = ""


@dataclass(frozen=True)
class Blanks:
    """Boxes in one or two columns. `before` is the room in millimetres for what stands before a box."""

    blanks: tuple[Blank, ...]
    columns: int = 1
    before: float = 24.0


@dataclass(frozen=True)
class PageBreak:
    pass


Block = Banner | Title | Heading | Paragraph | Items | Display | Figures | Picture | Beside | Table | Blanks | PageBreak


@dataclass(frozen=True)
class Document:
    """The blocks of one PDF. `head` is the running head, left and right; `foot` stands left of the page number.

    With `pages`, the foot also gives the page count. It is the count to expect, which spares LaTeX a second run.
    """

    title: str
    head: tuple[str, str]
    foot: str
    blocks: tuple[Block, ...]
    pages: int | None = None


def without_anchors(document: Document) -> Document:
    def plain(block: Block) -> Block:
        if isinstance(block, Blanks):
            return replace(block, blanks=tuple(replace(each, anchor="") for each in block.blanks))
        return replace(block, anchor="") if isinstance(block, Figures) else block

    return replace(document, blocks=tuple(map(plain, document.blocks)))


def lines_of(blocks: Iterable[Block]) -> Iterator[Line]:
    for block in blocks:
        if isinstance(block, Display):
            yield from block.lines
        elif isinstance(block, Beside):
            yield from lines_of(block.blocks)


def answers_in(block: Block) -> set[str]:
    """The names of the answers that the block gives."""
    marked = block.items if isinstance(block, Items) else [block] if isinstance(block, Heading) else lines_of([block])
    return {each.answer for each in marked if each.answer}


def with_displays(block: Block, change: Callable[[Display], Display]) -> Block:
    """The block with each display in it changed."""
    if isinstance(block, Beside):
        return replace(
            block, blocks=tuple(change(each) if isinstance(each, Display) else each for each in block.blocks)
        )
    return change(block) if isinstance(block, Display) else block


def with_lines(block: Block, change: Callable[[Line], Line]) -> Block:
    """The block with each line in it changed."""
    return with_displays(block, lambda display: replace(display, lines=tuple(map(change, display.lines))))


def scenes_of(blocks: Iterable[Block]) -> Iterator[Scene]:
    for block in blocks:
        if isinstance(block, Figures):
            yield from block.scenes
        elif isinstance(block, Beside):
            yield block.scene
        elif isinstance(block, Table):
            yield from (cell for cells in (block.head, *block.rows) for cell in cells if isinstance(cell, Scene))


def pictures_of(blocks: Iterable[Block]) -> dict[str, bytes]:
    """The PDF of each picture and logo among the blocks, by the name of its file."""
    pictures = (block.logo if isinstance(block, Banner) else block for block in blocks)
    return {each.name: each.pdf for each in pictures if isinstance(each, Picture)}
