"""The points, the times and the pages of an exam while it is composed. What is still true is not worked again."""

import json
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from klausurwerk.course import counting_reactions, reactions_up
from klausurwerk.document import overrides
from klausurwerk.exam.deal import Dealer
from klausurwerk.exam.examfile import Exam, Slot, exam_of, scheme_for
from klausurwerk.exam.pinning import pinned_text
from klausurwerk.exam.variant import tasks_of
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, worked
from klausurwerk.files.yamlfile import Place, YamlFile
from klausurwerk.paper import pages
from klausurwerk.paper.cover import Cover
from klausurwerk.paper.scoring import Task
from klausurwerk.paper.working_time import minutes_by_problem
from klausurwerk.render.engines import typst_pdf
from klausurwerk.sources.naming import FileOptions, source_named, source_of_file
from klausurwerk.sources.source import Fixed, Source

_T = TypeVar("_T")
_REMEMBERED = 400  # sources, draws and pages


class ProblemSummary(NamedTuple):
    title: str
    points: Fraction
    minutes: float


class ShownPages(NamedTuple):
    """Two PDFs."""

    sheet: bytes
    solution: bytes


def _printed(cover: Cover, tasks: Sequence[Task]) -> ShownPages:
    return ShownPages(*(typst_pdf(make(cover, tasks), make.__name__) for make in (pages.sheet, pages.solution)))


class Previews:
    """One thread works at a time."""

    def __init__(self) -> None:
        self._turn = threading.RLock()
        self._memory: OrderedDict[Hashable, Any] = OrderedDict()
        self._contents: dict[str, bytes] = {}  # of the files that the exam names

    def _remembered(self, key: tuple[Hashable, ...], make: Callable[[], _T]) -> _T:
        key = (*key, reactions_up(), overrides.current().files)
        found: _T = self._memory.pop(key) if key in self._memory else make()
        self._memory[key] = found
        if len(self._memory) > _REMEMBERED:
            self._memory.popitem(last=False)
        return found

    def _named(self, name: str, options: dict[str, Any], numeric: bool, file: YamlFile, place: Place) -> Source:
        if not (path := file.beside(name)):  # a built-in template is quick to make, and blames today's lines
            return source_named(name, options, numeric, file, place)
        self._contents[name] = path.read_bytes()
        key = "source", name, self._contents[name], json.dumps(options), numeric
        return self._remembered(key, lambda: source_named(name, options, numeric, file, place))

    def _key(self, source: Source) -> tuple[Hashable, ...]:
        if isinstance(source, Fixed):  # its identity is only its name, but `_named` keeps the object while it is true
            return (source,)
        return source.identity, *(self._contents.get(name) for name in source.name.split("|"))

    def exam(self, file: YamlFile) -> Exam:
        with self._turn:
            return exam_of(file, self._named)

    @contextmanager
    def _working_on(self, exam: Exam) -> Iterator[None]:
        with self._turn, exam.overrides.in_force(), counting_reactions(up=exam.reactions_up):
            yield

    def _slot(self, exam: Exam, index: int) -> Slot:
        """As a build has it."""
        source = exam.sources[index]
        if exam.grading.marking == "boxes" and not exam.checkpoints:
            return exam.slots[index]
        key = "scheme", exam.checkpoints, *self._key(source)
        scheme = self._remembered(key, lambda: scheme_for(source, checkpoints=exam.checkpoints))
        return replace(exam.slots[index], scheme=scheme)

    def _draft_key(self, exam: Exam, index: int, group: int) -> tuple[Hashable, ...]:
        if kept := exam.kept[index].get(group):
            return "kept", kept.name, self._contents.get(kept.name), *self._key(exam.sources[index])
        source, draw = exam.sources[index], exam.slots[index].draw
        alike = (
            n for n, each in enumerate(exam.sources) if each.identity == source.identity and not exam.slots[n].draw
        )
        return "draft", exam.seed, draw or (index, *alike), group, *self._key(source)

    def _draft(self, exam: Exam, index: int, group: int) -> Draft:
        def dealt() -> Draft:
            if kept := exam.kept[index].get(group):
                return kept.draft
            draft = next(islice(Dealer(exam, exam.seed).one_slot(index), group, None))
            return worked(draft, draft.work())

        return self._remembered(self._draft_key(exam, index, group), dealt)

    def _tasks(self, exam: Exam, number: int, group: int) -> list[Task]:
        indices = slots_of(exam, number)
        slots, drafts = [self._slot(exam, n) for n in indices], [self._draft(exam, n, group) for n in indices]
        return tasks_of(slots, drafts, "in the preview")

    def _tasks_key(self, exam: Exam, number: int, group: int) -> tuple[Hashable, ...]:
        return tuple((self._slot(exam, n), self._draft_key(exam, n, group)) for n in slots_of(exam, number))

    def summary(self, exam: Exam, number: int) -> ProblemSummary:
        """Of a problem as the first variant has it."""

        def summed_up() -> ProblemSummary:
            tasks = self._tasks(exam, number, 0)
            points = sum((task.points for task in tasks), Fraction(0))
            return ProblemSummary(pages.title_of(tasks), points, minutes_by_problem(tasks)[0])

        with self._working_on(exam):
            return self._remembered(("summary", self._tasks_key(exam, number, 0)), summed_up)

    def pages(self, exam: Exam, number: int, group: int) -> ShownPages:
        """The sheet and the solution of one problem, as a build deals it to that group or variant."""
        cover = replace(exam.cover, work_pages={})
        with self._working_on(exam):
            key = "pages", repr(replace(cover, logo=None)), self._tasks_key(exam, number, group)
            return self._remembered(key, lambda: _printed(cover, self._tasks(exam, number, group)))

    def cover(self, exam: Exam) -> bytes:
        """A PDF that starts with the cover."""
        with self._working_on(exam):
            tasks = [task for number in range(1, exam.slots[-1].number + 1) for task in self._tasks(exam, number, 0)]
            cover = replace(exam.cover, variant="XXXX", group="A" if exam.groups else "")
            return typst_pdf(pages.sheet(cover, tasks), "sheet")

    def pinned(self, exam: Exam, number: int, group: int, path: Path) -> str:
        """The text of a file at `path` that keeps what `pages` shows."""
        (index,) = slots_of(exam, number)
        with self._working_on(exam):
            return pinned_text(self._draft(exam, index, group), exam.sources[index], path)

    def of_file(self, file: YamlFile, draw: int, *, reactions_up: bool, checkpoints: bool) -> ShownPages:
        """The pages of a problem file, or of one draw of a template. It need not be saved."""
        with self._turn, overrides.read_overrides(file.path.parent).in_force(), counting_reactions(up=reactions_up):
            key = "unsaved", file.path, json.dumps(file.data), repr(file.lines)
            source = self._remembered(key, lambda: source_of_file(file.path.name, file, FileOptions(), True))
            slot = Slot(source.points, Fraction(0), None, 1, scheme=scheme_for(source, checkpoints=checkpoints))
            tasks = tasks_of([slot], [source.fit(Dice("preview", draw))], "in the preview")
            return _printed(Cover(tasks[0].problem.title), tasks)


def slots_of(exam: Exam, number: int) -> list[int]:
    """The indices of the slots of the problem with that number."""
    return [index for index, slot in enumerate(exam.slots) if slot.number == number]
