"""Runs the embedded Typst."""

from collections.abc import Mapping
from functools import cache
from typing import Any

import typst

from klausurwerk.errors import EngineError
from klausurwerk.render.scratch import folder_with


@cache
def _typst_compiler() -> typst.Compiler:
    return typst.Compiler(ignore_system_fonts=True)


def _typst(source: str, name: str, files: Mapping[str, bytes], **options: Any) -> Any:
    try:
        with folder_with(files) as folder:
            return _typst_compiler().compile(source.encode(), root=folder, **options)
    except typst.TypstError as error:
        raise EngineError(f"Typst failed on {name}: {error.message}") from error


def run_typst(source: str, name: str, files: Mapping[str, bytes] | None = None) -> bytes:
    return bytes(_typst(source, name, files or {}, format="pdf", pdf_tags=False))


def forget() -> None:
    """Typst keeps what it has set until ten more documents have not used it, which is much after a long one."""
    for _ in range(11):
        _typst("", "an empty page", {}, format="svg")


def typst_images(source: str, name: str, files: Mapping[str, bytes], ppi: float) -> list[bytes]:
    """A PNG of each page."""
    images = _typst(source, name, files, format="png", ppi=ppi)
    return [images] if isinstance(images, bytes) else list(images)
