"""A recognised slip in German, for the student's feedback and the lecturer's report."""

from klausurwerk.algebra.formula import Sym
from klausurwerk.document.tree import Text
from klausurwerk.document.wording import Wording
from klausurwerk.grading.slips.kinds import Slip


def slip_words(slip: Slip) -> Text:
    """One sentence that says what went wrong, and at which step."""
    say = Wording("templates/pages/feedback.j2")
    subject = say("subject", kind=slip.step.kind, about=slip.step.about, symbol=slip.symbol and Sym(slip.symbol))
    return say("slip", kind=slip.kind, subject=subject, about=slip.step.about, factor=slip.factor)
