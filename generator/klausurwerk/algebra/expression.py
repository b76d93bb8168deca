"""The type of a SymPy expression."""

from typing import Any, TypeAlias

Expr: TypeAlias = Any  # SymPy ships no type information
