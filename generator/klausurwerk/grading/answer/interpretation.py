"""Judges the whole text of an answer, which may have a name, steps, remarks, and its value in several forms."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce

import numpy as np

from klausurwerk.algebra.floats import anywhere, everywhere
from klausurwerk.algebra.formula import ONE, Formula, FormulaError, Frac, Neg, Product, Sym, substitute, symbol_names
from klausurwerk.algebra.lexer import MAX_LENGTH
from klausurwerk.algebra.parser import parse
from klausurwerk.algebra.vocabulary import authored
from klausurwerk.grading.answer.meaning import AnswerBox, Target
from klausurwerk.grading.answer.numbers import NumberTarget, unit_at_end
from klausurwerk.grading.answer.pasted_latex import without_latex
from klausurwerk.grading.answer.reading import (
    TwoForms,
    WrittenEquation,
    has_decimals,
    listed_forms,
    read_equation,
    two_forms,
    without_remarks,
)
from klausurwerk.grading.answer.spelling import respelled
from klausurwerk.grading.answer.verdict import AMBIGUOUS, Judgement

_MOST_FORMS = 4  # of one answer, side by side or within each other
_SAME_VALUE = 0.01  # the share by which two forms of a wrong value may differ, beyond their rounding


def judge_text(text: str, target: Target) -> Judgement:
    """Judge the text of an answer. Raises `FormulaError` for what cannot be read, or not without a doubt."""
    if isinstance(target, NumberTarget) and (judgement := target.judge_quickly(text)):
        return judgement
    if len(text) > MAX_LENGTH:
        raise FormulaError(f"longer than {MAX_LENGTH} characters")
    text, sign = _without_words(text)
    return _judge_forms(text, AnswerBox(target, sign), _MOST_FORMS)


def value_written(text: str, target: Target) -> Formula:
    """The likeliest reading of an answer with one value, to show to whoever types it. Raises `FormulaError`."""
    text, sign = _without_words(text)
    readings = AnswerBox(target, sign).natural_readings(read_equation(text, target.symbols).result)
    if not readings or ((forms := two_forms(text)) and not forms.calculates):
        raise FormulaError("it is not one plain value")
    return readings[0]


def _without_words(text: str) -> tuple[str, int | None]:
    return without_remarks(" ".join(without_latex(text.removeprefix("'")).split()))


def _agree(first: Judgement, second: Judgement) -> bool:
    """Whether two forms are one answer: both right, or the same value but for rounding."""
    if "correct" in (first.verdict, second.verdict) or first.typed is None or second.typed is None:
        return first.verdict == second.verdict == "correct"
    one, other = first.typed.at(None), second.typed.at(None)
    allowed = _SAME_VALUE * np.maximum(abs(one), abs(other)) + first.typed.slack + second.typed.slack
    return everywhere(abs(one - other) <= allowed)


def _as_one(first: Judgement, second: Judgement) -> Judgement:
    if not _agree(first, second):
        raise FormulaError("it gives two values that differ")
    return first


def _judge_forms(text: str, box: AnswerBox, most_forms: int) -> Judgement:
    """Judge one value, or several as in "12,5 kN bzw. 12500 N"."""
    equations = [read_equation(form, box.target.symbols) for form in listed_forms(text)]
    if len(equations) > most_forms:
        raise FormulaError("it gives too many values")
    return reduce(_as_one, (_judge_named(each, box, most_forms) for each in equations))


def _judge_named(equation: WrittenEquation, box: AnswerBox, most_forms: int) -> Judgement:
    """Judge an answer with a name in front, which may have an EI more or less than the box."""
    as_boxed, target, named = _judge_equation(equation, box, most_forms), box.target, equation.stiffness
    if isinstance(target, NumberTarget):
        return AMBIGUOUS if equation.names_another_quantity and as_boxed.verdict != "correct" else as_boxed
    boxed = "".join(target.factors)
    if not equation.name or named == boxed or (named or boxed) not in target.points:
        return as_boxed
    if as_boxed.verdict == "correct":
        return as_boxed if boxed else AMBIGUOUS

    def convert(formula: Formula) -> Formula:
        return Frac(formula, Sym(named)) if named else Product((Sym(boxed), formula))

    return _judge_equation(equation, replace(box, convert=convert), most_forms)


def _judge_equation(equation: WrittenEquation, box: AnswerBox, most_forms: int) -> Judgement:
    """Judge an equation by its last side. The steps before that must lead there.

    A step in symbols that we do not know is let pass.
    """
    judgement = _judge_result(equation.result, box, most_forms)
    if not equation.steps or judgement.verdict == "review":
        return judgement
    forms = two_forms(equation.result)
    first_form = forms.first if forms else equation.result
    results = box.natural_readings(first_form) + box.natural_readings(equation.result)
    for index, text in enumerate(equation.steps):
        steps = box.natural_readings(text)
        if steps and (unit := unit_at_end(first_form)):  # 25000/2 = 12500 N
            steps += box.natural_readings(f"({text}) {unit}")
        if steps and not any(_leads_to(step, result, box.target) for step in steps for result in results):
            raise FormulaError("the sides of the equation differ")
        if not steps and index == 0 and not equation.name:
            _refuse_unsolved(text, results, judgement, box.target)
    return judgement


def _leads_to(step: Formula, result: Formula, target: Target) -> bool:
    with suppress(FormulaError):
        return target.leads_to(step, result)
    return False


def _refuse_unsolved(front: str, results: list[Formula], judgement: Judgement, target: Target) -> None:
    """Refuse an equation that is not solved yet, such as 2 B = 25. But 0,7 l = 3,5 m gives one value twice."""
    formula = parse(respelled(front, among_symbols=True), authored())
    names = symbol_names(formula)
    if not names:
        raise FormulaError(f"cannot read '{front}'")
    if isinstance(target, NumberTarget) and all(name in target.givens for name in names):
        return
    factor = substitute(formula, dict.fromkeys(names, ONE))
    names_the_box = target.label.partition("_")[0] in {name.partition("_")[0] for name in names}
    signs_differ = isinstance(formula, Neg) and judgement.typed and anywhere(judgement.typed.at(None) > 0)
    right_if_solved = judgement.verdict != "correct" and any(target.is_right(Frac(each, factor)) for each in results)
    if names_the_box or signs_differ or right_if_solved:
        raise FormulaError(f"it gives {front}, which may not be what the box asks for")


def _judge_result(text: str, box: AnswerBox, most_forms: int) -> Judgement:
    """Judge the last side of an equation.

    It may give its value twice, as in 25/2 (12,5), or be a product, as in 5 (1 + √2).
    """
    forms = two_forms(text)
    if forms is None or (forms := _as_meant(forms, box)) is None:
        return box.judge(text)
    whole: Judgement | None = None
    with suppress(FormulaError):
        whole = box.judge(text)
    whole_is_right = whole is not None and whole.verdict == "correct"
    if whole and whole_is_right and forms.calculates:
        return whole
    try:
        first, second = (_judge_forms(form, box, most_forms - 1) for form in (forms.first, forms.second))
    except FormulaError:
        if whole and (whole_is_right or forms.calculates):
            return whole
        raise
    a_form_is_right = "correct" in (first.verdict, second.verdict)
    if whole and whole_is_right:
        return AMBIGUOUS if a_form_is_right or _agree(first, second) else whole
    if whole and forms.calculates and not a_form_is_right:
        return whole._replace(others=(*whole.others, *filter(None, (first.typed, second.typed))))
    return _as_one(first, second)


def _as_meant(forms: TwoForms, box: AnswerBox) -> TwoForms | None:
    """The two forms as they are meant. None if they cannot be two forms, as in 12,5 [kN] and q l (1 + 1/2)."""
    if box.target.symbols:
        names = [set(symbol_names(each)) for each in box.parsed([forms.first, forms.second])]
        if len(names) < 2:
            return forms
        if not all(names) and not has_decimals(forms.second):
            return None
        return forms._replace(calculates=forms.calculates or names[0] != names[1])
    if unit_at_end(f" {forms.second}") != forms.second:
        return forms
    unit = unit_at_end(forms.first)  # -80 N/mm² (MPa) says -80 MPa too
    return forms._replace(second=forms.first.removesuffix(unit) + forms.second) if unit else None
