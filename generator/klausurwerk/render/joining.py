"""Puts PDFs together into one."""

from collections.abc import Iterable
from io import BytesIO
from pathlib import Path


def join_pdfs(pdfs: Iterable[bytes], path: Path, *, duplex: bool = False) -> None:
    """Writes the PDFs to `path` as one.

    With `duplex`, an empty page follows each that has an odd number of pages, so the next starts a new leaf.
    """
    import pypdfium2  # only where PDFs are made

    with pypdfium2.PdfDocument.new() as whole:
        for pdf in pdfs:
            with pypdfium2.PdfDocument(pdf) as part:
                whole.import_pages(part)
                if duplex and len(part) % 2:
                    whole.new_page(*part.get_page_size(0)).close()
        content = BytesIO()  # PDFium would swallow the error of a full disk
        whole.save(content)
    path.write_bytes(content.getbuffer())
