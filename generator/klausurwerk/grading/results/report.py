"""The lecturer's report on a graded exam: grades, and how each field and layout performed."""

from collections import Counter
from collections.abc import Iterator, Sequence
from statistics import mean, median

from klausurwerk.algebra.numbers import german, with_decimal_comma
from klausurwerk.document.tree import Block, Document, Figures, Heading, Paragraph, Table, Text, Title
from klausurwerk.document.wording import Wording
from klausurwerk.drawing.charts import column_chart, dot_chart, item_chart
from klausurwerk.grading.marks import Result
from klausurwerk.grading.results.statistics import FEWEST, Analysis, FieldStatistics
from klausurwerk.grading.settings import FAILED, GRADES

_ROWS = 30  # of one chart
_LISTED = 12  # layouts or features of one problem
_LONGEST_NAME = 40  # characters; a longer name loses its middle
_NAME_END = 12  # characters that stay behind the gap


def _two_decimals(value: float | None) -> Text:
    return ("–" if value is None else with_decimal_comma(f"{round(value, 2) + 0.0:.2f}").replace("-", "−"),)


def _table(say: Wording, heading: str, items: Sequence[FieldStatistics]) -> Table:
    def row(item: FieldStatistics) -> tuple[Text, ...]:
        name = item.name
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME - _NAME_END - 1]}…{name[-_NAME_END:]}"
        return (
            (name,),
            (str(item.count),),
            _two_decimals(item.difficulty),
            _two_decimals(item.discrimination),
            (*_two_decimals(item.offset), " !" if item.suspect else ""),
        )

    return Table(
        "lrrrr",
        tuple(say(block) for block in (heading, "count", "share", "correlation", "offset")),
        tuple(map(row, items)),
    )


def _layouts(say: Wording, analysis: Analysis) -> Iterator[Block]:
    problems = analysis.present[0].script.variant.problems
    yield Heading(say("layouts"))
    suspects = [say("suspect", item=item) for item in (*analysis.layouts, *analysis.features) if item.suspect]
    yield Paragraph(say("about_layouts", fewest=FEWEST, suspects=suspects))
    dots = [
        (
            say.plain("short", number=number),
            [(item.offset or 0, item.suspect) for item in analysis.layouts if item.problem == number],
        )
        for number in range(1, len(problems) + 1)
    ]
    yield from (
        Figures((dot_chart(dots[start : start + _ROWS], say.plain("offsets")),)) for start in range(0, len(dots), _ROWS)
    )
    for number, problem in enumerate(problems, 1):
        yield Heading(say("problem", number=number, title=problem.title))
        for heading, items in (("layout", analysis.layouts), ("feature", analysis.features)):
            own = sorted(
                (item for item in items if item.problem == number),
                key=lambda item: (not item.suspect, -abs(item.offset or 0) * item.count**0.5),
            )
            if len(own) > _LISTED:
                yield Paragraph(say("listed", shown=_LISTED, count=len(own), kind=heading), leads_on=True)
            if own:
                yield _table(say, heading, own[:_LISTED])


def _slips(say: Wording, present: Sequence[Result]) -> Iterator[Block]:
    """How many students made each kind of slip in each problem, the most frequent first."""
    made = ({(number, each.slip.kind) for number, each in result.slips} for result in present)
    counts = Counter(key for own in made for key in own)
    doubts = [result for result in present if result.doubts]
    if counts or doubts:
        yield Heading(say("slips"))
        weighty = len([result for result in doubts if result.best_grade != result.grade])
        yield Paragraph(say("about_slips", doubts=len(doubts), weighty=weighty), leads_on=bool(counts))
    rows = [
        (say("slip_kind", kind=kind), (str(number),), (str(count),), (f"{round(100 * count / len(present))} %",))
        for (number, kind), count in sorted(counts.items(), key=lambda item: (-item[1], item[0]))
    ]
    head = tuple(say(block) for block in ("slip", "problem_number", "count", "of_cohort"))
    yield from (Table("lrrr", head, tuple(rows[start : start + _ROWS])) for start in range(0, len(rows), _ROWS))


def report(title: str, results: Sequence[Result], analysis: Analysis) -> Document:
    say, present = Wording("templates/pages/report.j2"), analysis.present
    blocks: list[Block] = [Title((title,), say.plain("title"), ())]
    grades = Counter(result.grade for result in present)
    counts = {"present": len(present), "absent": len(results) - len(present), "passed": len(present) - grades[FAILED]}
    blocks.append(Paragraph(say("counts", provisional=sum(result.provisional for result in present), **counts)))
    if present:
        points = [result.points for result in present]
        averages = {
            "mean": german(round(mean(points), 1)),
            "median": german(median(points)),
            "most": german(present[0].max_points),
        }
        blocks += [Paragraph(say("averages", **averages)), Heading(say("grades"))]
        blocks.append(Figures((column_chart([(grade, grades[grade]) for grade in (*GRADES, FAILED)]),)))
        blocks += _slips(say, present)
        blocks += [Heading(say("fields")), Paragraph(say("about_fields"))]
        rows = [(item.name, item.difficulty, item.discrimination) for item in analysis.fields]
        titles = say.plain("difficulty"), say.plain("discrimination")
        blocks += [Figures((item_chart(rows[start : start + _ROWS], titles),)) for start in range(0, len(rows), _ROWS)]
        blocks += _layouts(say, analysis)
    return Document(f"{say.plain('title')}: {title}", (title, say.plain("title")), "", tuple(blocks))
