"""Deals the problems of each variant: new layouts first, none twice, and results that differ from the others'."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import count, islice, repeat

import numpy as np

from klausurwerk.exam.examfile import Exam
from klausurwerk.families.dice import Dice
from klausurwerk.families.draft import Draft
from klausurwerk.sources.source import Fixed, Source

_PATIENCE = 60  # drafts in a row that were all dealt before, after which the template counts as used up
_NEAR = 0.025  # results this close would earn a copier points, with a margin
_MOST_UNFIT = 150  # drafts that one deal may reject
_MOST_DRAWN = 20 * _PATIENCE  # drafts for one shortlist, with those that are known to be unfit
_PATIENCE_IF_USED_UP = 3
_ATTEMPTS = 20  # at a variant that differs from all before it
_RECENT = 200  # variants whose results a draft is compared with
# Being choosy pays while there are few variants; in a large cohort, neighbours are a random pair anyway.
_LARGE_COHORT = 50
_LONG_SHORTLIST, _SHORT_SHORTLIST = 12, 2
_VARIANTS_PER_ALIKE = 8  # a draft with a new layout is taken at once if it has one alike result for so many variants
_FEW = 8  # this many variants also share as few parts of their layouts as they can


def _features(layout: str) -> set[str]:
    return set(re.findall(r"[A-Za-z]{3,}", layout))


class Deck:
    """What one template, with its options and mode, has dealt so far."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.identities: set[str] = set()
        self.unfit: set[str] = set()
        self.layouts: Counter[str] = Counter()
        self.results: list[tuple[float, ...]] = []
        self.used_up = False

    def _cost(self, draft: Draft) -> tuple[int, int]:
        """How often the draft's layout was dealt, and how much else it has in common with earlier drafts."""
        comparable = [each for each in self.results[-_RECENT:] if len(each) == len(draft.results)]
        earlier = np.array(comparable).reshape(len(comparable), len(draft.results))
        alike = int((abs(earlier - draft.results) <= _NEAR * abs(earlier)).sum())
        if len(self.results) < _FEW:
            alike += sum(len(_features(draft.layout) & _features(other)) for other in self.layouts)
        return self.layouts[draft.layout], alike

    def _shortlist(self, drafts: Iterator[Draft]) -> list[Draft]:
        """Some new drafts, the best first. If there are no new ones, the list holds one that was dealt before."""
        wanted = _LONG_SHORTLIST if len(self.results) < _LARGE_COHORT else _SHORT_SHORTLIST
        good_enough = (0, len(self.results) // _VARIANTS_PER_ALIKE)
        fresh: list[tuple[tuple[int, int], Draft]] = []
        dealt: list[Draft] = []
        untried = (each for each in islice(drafts, _MOST_DRAWN) if each.identity not in self.unfit)
        for draft in islice(untried, _PATIENCE_IF_USED_UP if self.used_up else _PATIENCE):
            if draft.identity in self.identities:
                dealt = [draft]
                continue
            fresh.append((self._cost(draft), draft))
            if len(fresh) == wanted or fresh[-1][0] <= good_enough:
                break
        self.used_up |= not fresh
        return [draft for _, draft in sorted(fresh, key=lambda pair: pair[0])] or dealt

    def _best(self, dice: Dice) -> Draft:
        drafts, limit = self.source.drafts(dice), len(self.unfit) + _MOST_UNFIT
        while len(self.unfit) < limit and (shortlist := self._shortlist(drafts)):
            # A layout that is dealt already is taken only from the head of a list; a new list may hold a new one.
            for draft in (each for each in shortlist if self.layouts[each.layout] <= self.layouts[shortlist[0].layout]):
                if fit := self.source.vetted(draft):
                    return fit
                self.unfit.add(draft.identity)
        raise self.source.barren()

    def deal(self, dice: Dice) -> Draft:
        best = self._best(dice)
        self.identities.add(best.identity)
        self.layouts[best.layout] += 1
        self.results.append(best.results)
        return best


class Dealer:
    """Deals the variants of an exam. More variants only add to the end: the first ones stay as they were."""

    def __init__(self, exam: Exam, seed: int) -> None:
        self.exam, self.seed = exam, seed
        shared: dict[str, Deck] = {}
        self._decks = {
            index: Deck(source) if exam.slots[index].draw else shared.setdefault(source.identity, Deck(source))
            for index, source in enumerate(exam.sources)
            if not isinstance(source, Fixed)
        }
        self._dealt: set[tuple[str, ...]] = set()

    def _dice(self, index: int, number: int, attempt: int) -> Dice:
        draw = self.exam.slots[index].draw
        return Dice(self.seed, "draw", *draw, number, attempt) if draw else Dice(self.seed, index, number, attempt)

    def one_slot(self, index: int) -> Iterator[Draft]:
        """What a slot draws for each variant in turn, without dealing those that have no bearing on it."""
        if isinstance(source := self.exam.sources[index], Fixed):
            yield from repeat(source.draft)
        deck = self._decks[index]
        sharing = [other for other, own in self._decks.items() if own is deck]
        for number in count():
            yield [deck.deal(self._dice(other, number, 0)) for other in sharing][sharing.index(index)]

    def group(self, number: int) -> list[Draft]:
        """Like `variant`, with what the group keeps. It draws all the same, so that the others stay as they are."""
        pairs = zip(self.variant(number), self.exam.kept, strict=True)
        return [kept[number].draft if number in kept else drawn for drawn, kept in pairs]

    def variant(self, number: int) -> list[Draft]:
        for attempt in range(_ATTEMPTS):
            drafts = {index: deck.deal(self._dice(index, number, attempt)) for index, deck in self._decks.items()}
            identity = tuple(draft.identity for draft in drafts.values())
            if not drafts or identity not in self._dealt:
                self._dealt.add(identity)
                return [
                    source.draft if isinstance(source, Fixed) else drafts[index]
                    for index, source in enumerate(self.exam.sources)
                ]
        raise self.exam.file.error(
            f"the templates give only about {number} different variants with these options and modes; "
            "use groups or fewer variants, add a problem, or use numeric mode",
            "problems",
        )

    def warnings(self, variants: int) -> list[str]:
        if not self._decks and variants > 1:
            return ["every problem is a fixed one, so all variants are alike"]
        return [
            f"problem {self.exam.slots[index].number} ({deck.source.name}) has only about "
            f"{len(deck.identities)} different forms with these options and this mode, "
            f"so some of the {variants} variants share it"
            for index, deck in self._decks.items()
            if deck.used_up
        ]
