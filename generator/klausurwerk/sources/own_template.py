"""A lecturer's template as a source of problems."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice, product
from operator import methodcaller
from typing import Any

from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.wording import Wording
from klausurwerk.errors import InputError
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft, worked
from klausurwerk.files.yamlfile import YamlFile
from klausurwerk.mechanics.structure import Ask
from klausurwerk.problem_files.parameters import Draw
from klausurwerk.problem_files.template_file import Choice, Layout, TemplateFile, choice_text
from klausurwerk.problem_files.writing.values import Entries, started
from klausurwerk.sources.own_draws import Search, explained, solved_structure
from klausurwerk.sources.pool import shape_of, with_weights
from klausurwerk.sources.problem_file import FixedProblem, budget_for, kind_of
from klausurwerk.sources.source import Source
from klausurwerk.working.problem import Problem

_TRIED = 24  # layouts that are worked when the template is read
_PER_LAYOUT, _IN_ALL = 2500, 20_000  # draws of the parameters


def _with_plain_parts(file: YamlFile) -> YamlFile:
    """One part for the forces that are asked, and one for the displacements."""
    asks, say = file.data["ask"], Wording("templates/frame.j2")
    groups: dict[str, list[str]] = {"own_forces": [], "own_displacements": []}
    for text in [asks] if isinstance(asks, str) else asks:
        ask = Ask.read(text)
        groups["own_displacements" if ask and ask.quantity.islower() else "own_forces"].append(text)
    parts = [{"text": say.plain(block), "ask": own} for block, own in groups.items() if own]
    return replace(file, data=file.data | {"parts": parts}, lines=file.lines | {("parts",): file.line("ask")})


def as_problem_file(file: YamlFile, givens: Givens) -> Entries:
    """A variant as a file that has its values."""
    return started(kind_of(file), givens) | file.data


class OwnTemplate(Source):
    """The `options` are those of a problem file in an exam."""

    def __init__(self, name: str, file: YamlFile, numeric: bool, options: dict[str, Any]) -> None:
        work: Callable[[FixedProblem], Problem] = methodcaller(
            "problem", options["method"], sketches=options["sketches"], table=options["table"]
        )
        self.name, self.identity, self._options = name, repr((name, numeric, work)), options
        self._template, self._numeric, self._work = TemplateFile(file), numeric, work
        self._is_structure = kind_of(file) == "structure"
        self._dead: set[Choice] = set()
        self._plain_parts = False
        self._search = Search()
        if (first := self._drawn(Dice("first"), _IN_ALL)) is None:
            raise self.barren()
        self.warnings = tuple(file.warnings)
        samples = [first, *self._samples(first[0])]
        problems = [self._problem(*each) for each in samples]
        if len(set(map(shape_of, problems))) > 1 and self._is_structure:
            self._plain_parts = all("ask" in each.file.data and "parts" not in each.file.data for each, _ in samples)
            problems = [self._problem(*each) for each in samples]
        self._shape, self._weights = shape_of(problems[0]), [answer.weight for answer in problems[0].answers]
        for (layout, _), problem in zip(samples, problems, strict=True):
            if shape_of(problem) != self._shape:
                raise file.error(
                    f"all variants must have the same fields, but ({first[0]}) has {self._shape} and ({layout}) has "
                    f"{shape_of(problem)}; name the same number of quantities in each 'ask'",
                    "alternatives",
                )
        self._sample = problems
        self.points = Fraction(self._template.entry.points or sum(self._weights))

    def sample(self) -> list[Problem]:
        return self._sample

    def _choice(self, dice: Dice) -> Choice:
        return tuple((group, dice.pick(names)) for group, names in self._template.groups.items())

    def _layout(self, choice: Choice) -> Layout:
        with explained(choice_text(choice)):
            return self._template.layout(choice)

    def _samples(self, done: Layout) -> Iterator[tuple[Layout, Draw]]:
        """Tries all layouts, or a few in which each alternative comes up, so that faults show early."""
        groups, dice = self._template.groups, Dice("samples")
        choices = list(islice(product(*([(group, name) for name in names] for group, names in groups.items())), _TRIED))
        if self._template.size > _TRIED:
            rounds = max(_TRIED, *map(len, groups.values()))
            columns = (
                dice.shuffled([(group, names[n % len(names)]) for n in range(rounds)])
                for group, names in groups.items()
            )
            choices = list(dict.fromkeys(zip(*columns, strict=True)))
        for choice in choices:
            if choice != done.choice and not self._template.is_excluded(choice):
                layout, search = self._layout(choice), Search()
                with budget_for(layout.file).spending():
                    draw = search.find(layout, dice, 2 * _PER_LAYOUT)
                if draw:
                    yield layout, draw
                    continue
                cause, line = search.obstacle()
                self._dead.add(choice)
                self.warnings += (f"{layout.file.path}:{line}: ({layout}) is left out, because {cause}",)

    def _drawn(self, dice: Dice, most_draws: int) -> tuple[Layout, Draw] | None:
        """The layout comes first, so that one that is hard to fit comes up as often as the others."""
        self._search = search = Search()
        with budget_for(self._template.file).spending():
            while search.cost < most_draws:
                choice = self._choice(dice)
                if self._template.is_excluded(choice) or choice in self._dead:
                    search.cost += 1
                elif draw := search.find(layout := self._layout(choice), dice, _PER_LAYOUT):
                    return layout, draw
        return None

    def _file(self, layout: Layout, draw: Draw) -> YamlFile:
        file = replace(layout.file, drawn=draw.givens())
        return _with_plain_parts(file) if self._plain_parts else file

    def _problem(self, layout: Layout, draw: Draw) -> Problem:
        with explained(layout, draw):
            return self._work(FixedProblem(self._file(layout, draw), symbolic=not self._numeric, draw=draw))

    def _draft(self, layout: Layout, draw: Draw) -> Draft:
        """Only a structure takes so long to work that it pays to wait until it is dealt."""
        draft = Draft(layout.name, "", (), partial(self._problem, layout, draw), self.name)
        if self._is_structure:
            with explained(layout, draw), budget_for(layout.file).spending():
                givens, found = solved_structure(self._file(layout, draw))
            results: list[Expr] = [each.value for each in found.values()]
        else:
            draft = worked(draft, problem := draft.work())
            givens = problem.givens
            results = [givens.sample(each.exact) for each in problem.answers if each.exact is not None]
        identity = repr((layout.choice, (givens if self._numeric else givens.without_values()).items))
        in_mode = givens if self._numeric else givens.without_values()
        model = as_problem_file(self._file(layout, draw), in_mode.only(draw.givens().names)), dict(self._options)
        return replace(draft, model=model, identity=identity, results=tuple(map(float, results)))

    def drafts(self, dice: Dice) -> Iterator[Draft]:
        while drawn := self._drawn(dice, 10 * _IN_ALL):
            yield self._draft(*drawn)

    def vetted(self, draft: Draft) -> Draft | None:
        """A method may spare a box where a value happens to be zero."""
        problem = draft.work()
        return worked(draft, with_weights(lambda: problem, self._weights)) if shape_of(problem) == self._shape else None

    def barren(self) -> InputError:
        cause, line = self._search.obstacle()
        return InputError(cause, str(self._template.file.path), line or self._template.file.line("exclude"))
