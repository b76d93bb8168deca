"""A problem as posed and worked: all that the sheet, the solution and the key are made from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain, combinations

from klausurwerk.algebra.formula import Formula
from klausurwerk.algebra.givens import Givens
from klausurwerk.algebra.symbolic import Expr
from klausurwerk.document.tree import Block, Text
from klausurwerk.drawing.scene import Scene
from klausurwerk.mechanics.member_asks import MemberAsk
from klausurwerk.mechanics.structure import Ask, Structure
from klausurwerk.stepgraph.graph import MarkingStep

_STEPS = tuple(Fraction(1, parts) for parts in (2, 4, 10, 20, 100))


@dataclass(frozen=True)
class Use:
    """An earlier answer within a formula. Of a function: its derivative of that `order` at `place`."""

    answer: str
    place: Expr | None = None
    order: int = 0


@dataclass(frozen=True)
class Route:
    """One way to compute an answer from the givens and from earlier answers, which are the symbols in `uses`."""

    formula: Expr
    uses: Mapping[str, Use]


@dataclass(frozen=True)
class Case:
    """A way that involves a choice. With `after`, it is taken by those who gave that option in that earlier answer.

    In a choice, the formula is the score of `option`, and the option with the highest score is the consistent one.
    """

    route: Route
    after: tuple[str, str] | None = None
    option: str | None = None


@dataclass(frozen=True)
class Choice:
    """`caption` stands in front of the box."""

    caption: str
    options: tuple[str, ...]
    right: str


@dataclass(frozen=True)
class Answer:
    """A box on the sheet for an `exact` value or a `choice`, or else something that a person marks.

    A sketch has a `canvas`, which the sheet gives the student to draw on.
    `exact` is in kN, m and K. `unit` is that of the box if the answer is a number. A function names its `variable`.
    `about` is the quantity of the structure that the box stands for; `ask` is set if the key may say it equals that,
    or with `negated` minus that. `stated` says that a lecturer gave its points, and `criteria` names the block of
    solutions/common.j2 by which a person marks it.
    """

    name: str
    label: Formula | None
    exact: Expr | None
    weight: int | Fraction
    unit: str = ""
    ask: Ask | None = None
    variable: str | None = None
    period: Expr | None = None
    routes: tuple[Route, ...] = ()
    about: Ask | None = None
    choice: Choice | None = None
    cases: tuple[Case, ...] = ()
    canvas: Scene | None = None
    negated: bool = False
    stated: bool = False
    criteria: str = ""
    of_member: MemberAsk | None = None  # what it answers, alone or with the boxes for the member's other pieces

    @property
    def has_box(self) -> bool:
        return self.exact is not None or self.choice is not None


@dataclass(frozen=True)
class Definition:
    """Words of a part that later ones rest on, such as the choice of a redundant or a sign convention.

    `needed_by` has the names of those answers and checkpoints, or the quantities that they are about, such as "M".
    """

    text: Text
    needed_by: frozenset[str]

    def serves(self, answer: Answer) -> bool:
        return answer.name in self.needed_by or (answer.about is not None and answer.about.quantity in self.needed_by)


@dataclass(frozen=True)
class Part:
    """A lettered part. If it is not asked, only those of its `definitions` stay that an asked part needs.

    In the solution it has the `title`, or else that of the section with its results, and it ends with the `remark`.
    `shown_for_it` are the blocks of the statement that no other part needs.
    """

    text: Text
    answers: tuple[Answer, ...]
    title: Text = ()
    definitions: tuple[Definition, ...] = ()
    remark: Text = ()
    shown_for_it: tuple[Block, ...] = ()


@dataclass(frozen=True)
class Checkpoint:
    """An intermediate result that the sheet may ask for too. Its `words` define it, as in: das Moment M_b in b.

    The `notes` are sentences that it may share with others, such as a sign convention. Each is printed once.
    """

    answer: Answer
    words: Text
    notes: tuple[Text, ...] = ()


@dataclass(frozen=True)
class SolutionSteps:
    """`readings` are the steps that hold each answer and checkpoint."""

    steps: tuple[MarkingStep, ...]
    readings: Mapping[str, tuple[str, ...]]


@dataclass(frozen=True)
class Problem:
    """`values` and `functions` say what each name in the solution's equations stands for.

    The `appendix` stands on a page of its own at the end of the sheet, once for all problems that share it.
    Where the solution finds the answers in another order than they are asked, `order` has their names in that one.
    `checkpoints` are those on offer; the exam chooses among them. `rules` say how each name follows from others.
    """

    title: str
    statement: tuple[Block, ...]
    parts: tuple[Part, ...]
    givens: Givens
    solution: tuple[Block, ...]
    values: Mapping[str, Expr]
    functions: Mapping[str, tuple[Expr, Expr]]
    structure: Structure | None = None
    appendix: tuple[Block, ...] = ()
    order: tuple[str, ...] = ()
    steps: SolutionSteps | None = None
    checkpoints: tuple[Checkpoint, ...] = ()
    rules: Mapping[str, Expr] = field(default_factory=dict)

    @property
    def answers(self) -> list[Answer]:
        return [answer for part in self.parts for answer in part.answers]

    def number(self, answer: Answer) -> Expr | None:
        """The answer's value in kN, m and K, if it has one."""
        if answer.exact is None or answer.variable:
            return None
        value = self.givens.value(answer.exact)
        return None if value.free_symbols else value

    def is_asked_as_number(self, answer: Answer) -> bool:
        """Among formulas, a unit behind one box would betray that its answer is zero."""
        if self.number(answer) != 0 or self.givens.numeric:
            return self.number(answer) is not None
        return any(self.number(other) not in (None, 0) for other in self.answers if other.unit == answer.unit)


def shares(total: Fraction, weights: Sequence[int | Fraction]) -> list[Fraction]:
    """The total split by weight in round steps, by largest remainder. Nothing is lost, and no share is zero."""
    if total == sum(weights):
        return list(map(Fraction, weights))
    exact = [total * weight / sum(weights) for weight in weights]
    step = next((step for step in _STEPS if total % step == 0 and step <= min(exact)), None)
    if step is None:
        return exact
    result = [share // step * step for share in exact]
    left = int((total - sum(result)) / step)
    by_remainder = sorted(range(len(exact)), key=lambda index: result[index] - exact[index])
    # Equal weights get equal points where the steps that are left allow it.
    groups = [
        [index for index in by_remainder if weights[index] == weight]
        for weight in dict.fromkeys(weights[i] for i in by_remainder)
    ]
    choices = (list(chain(*chosen)) for size in range(len(groups) + 1) for chosen in combinations(groups, size))
    for index in next((chosen for chosen in choices if len(chosen) == left), by_remainder[:left]):
        result[index] += step
    return result
