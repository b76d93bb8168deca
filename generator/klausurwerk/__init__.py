"""Randomised engineering-mechanics exams in German, with worked solutions and a checker.

The names in `__all__` are the whole public interface; every submodule is internal.
"""

from klausurwerk.api import Checked, build, check, grade, solve
from klausurwerk.errors import InputError, KlausurwerkError

__all__ = ["Checked", "InputError", "KlausurwerkError", "build", "check", "grade", "solve"]
