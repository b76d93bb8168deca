"""Sets text in single cells of an old Excel file (XLS), which is written anew with its values and formats."""

from collections.abc import Mapping
from io import BytesIO, StringIO


def with_texts(data: bytes, title: str, column: int, texts: Mapping[int, str]) -> bytes:
    """A copy with `texts`, by row number, in one column (counted from 0) of the sheet `title`."""
    import xlrd
    from xlutils.filter import XLRDReader, XLWTWriter, process

    book, writer = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=StringIO()), XLWTWriter()
    process(XLRDReader(book, "list.xls"), writer)
    copy, old = writer.output[0][1], book.sheet_by_name(title)
    new = copy.get_sheet(book.sheet_names().index(title))
    for number, text in texts.items():
        new.write(number - 1, column, text, writer.style_list[old.cell_xf_index(number - 1, column)])
    written = BytesIO()
    copy.save(written)
    return written.getvalue()
