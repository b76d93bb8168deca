"""Which scanned page belongs to which script: by its codes, unless a person has said otherwise."""

from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

from klausurwerk.desk.pages import StoredBox, StoredPage, frame_from
from klausurwerk.paper.sheet_map import SheetMap
from klausurwerk.scanning.frame import PageFrame

DISCARDED = "discarded"
BoxState = Literal["blank", "accepted", "open"]


class Leaf(NamedTuple):
    """A scanned page in a script. A loose one has no `sheet_page` and no `frame`, but a `problem`; 0 is any.

    It is shown after a `turn` in degrees.
    """

    page: StoredPage
    script: str
    sheet_page: int | None
    frame: PageFrame | None
    problem: int = 0
    turn: int = 0


class BoxScans(NamedTuple):
    """A box in each scan of its page. There are several if the page came twice."""

    scans: list[StoredBox]

    @property
    def differ(self) -> bool:
        """Whether the scans may be those of two students."""
        readings = {each.reading for each in self.scans if each.reading}
        return len(readings) > 1 or len({each.blank for each in self.scans}) > 1

    @property
    def state(self) -> BoxState:
        first = self.scans[0]
        if len(self.scans) > 1 and (self.differ or any(each.reading != first.reading for each in self.scans)):
            return "open"
        return "blank" if first.blank else "accepted" if first.accepted else "open"

    @property
    def reading(self) -> str | None:
        return None if self.differ else self.scans[0].reading


class ScannedStack:
    """`variants` has the variant of each script, and `decided` what people have said of pages, by their id."""

    def __init__(
        self,
        pages: Mapping[int, StoredPage],
        boxes: Mapping[tuple[int, str, int], Mapping[str, StoredBox]],
        decided: Mapping[str, Any],
        variants: Mapping[str, str],
    ) -> None:
        self.pages, self._variants = pages, variants
        self.leaves: dict[int, Leaf] = {}
        self.unplaced: list[StoredPage] = []
        self.by_script: dict[str, list[Leaf]] = {}
        self.boxes: dict[str, dict[str, BoxScans]] = {}  # by script and field
        for page in pages.values():
            decision = decided.get(str(page.id))
            if leaf := self._leaf(page, decision):
                self.leaves[page.id] = leaf
                self.by_script.setdefault(leaf.script, []).append(leaf)
                for field, box in boxes.get((page.id, variants[leaf.script], leaf.sheet_page or 0), {}).items():
                    self.boxes.setdefault(leaf.script, {}).setdefault(field, BoxScans([])).scans.append(box)
            elif page.kind != "blank" and decision != DISCARDED:
                self.unplaced.append(page)

    def _leaf(self, page: StoredPage, decision: Any) -> Leaf | None:
        if decision is None and page.variant and page.variant in self._variants:
            return Leaf(page, page.variant, page.sheet_page, page.frame)
        if isinstance(decision, dict) and decision["script"] in self._variants:
            frame = frame_from(decision.get("frame"))
            loose = decision.get("problem", 0), decision.get("turn", 0)
            return Leaf(page, decision["script"], decision.get("sheet_page"), frame, *loose)
        return None

    def box(self, script: str, field: str) -> BoxScans | None:
        return self.boxes.get(script, {}).get(field)

    def missing(self, maps: Mapping[str, SheetMap]) -> Iterator[tuple[str, int]]:
        """Script and number of each page that lacks, where another page of the same sheet was found."""
        for script, leaves in self.by_script.items():
            found, sheet = {each.sheet_page for each in leaves} - {None}, maps.get(self._variants[script])
            if found and sheet:
                yield from ((script, number) for number in range(1, sheet.pages + 1) if number not in found)

    def doubles(self) -> Iterator[tuple[Leaf, Leaf]]:
        """Each further scan of a page, after the first."""
        first: dict[tuple[str, int], Leaf] = {}
        for leaf in self.leaves.values():
            if leaf.sheet_page and first.setdefault((leaf.script, leaf.sheet_page), leaf) is not leaf:
                yield first[leaf.script, leaf.sheet_page], leaf

    def was_scanned_twice(self, script: str) -> bool:
        """Whether the script's double pages seem to be the same paper: numbers agree, and no box differs."""
        twice = [box for box in self.boxes.get(script, {}).values() if len(box.scans) > 1]
        agreeing = [box for box in twice if all(each.reading for each in box.scans)]
        return bool(agreeing) and not any(box.differ for box in twice)
