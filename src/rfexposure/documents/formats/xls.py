"""XLS, the workbook of Excel 97 to 2003."""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

import xlrd

from rfexposure.documents.formats.number_formats import BUILT_IN, formatted
from rfexposure.documents.formats.pictures import picture_rows
from rfexposure.documents.formats.plain import Look, Plain, Row, check_extent, refusal, tidy
from rfexposure.documents.formats.sheet import NEEDS_PASSWORD, Sheet

_DRAWINGS, _CONTINUED, _END = 0xEB, 0x3C, 0x0A  # Kinds of record.
_SUPERSCRIPT = 1


def read(data: bytes, name: str) -> Plain:
    options = {"formatting_info": True, "on_demand": True, "ragged_rows": True, "logfile": io.StringIO()}
    try:
        book = xlrd.open_workbook(file_contents=data, ignore_workbook_corruption=True, **options)
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise refusal(name, NEEDS_PASSWORD) from None
        raise
    rows: list[Row] = []
    looks = [Look(font.escapement == _SUPERSCRIPT, bool(font.struck_out)) for font in book.font_list]
    for number, source in enumerate(book, 1):
        check_extent(name, len(rows) + source.nrows)
        sheet = Sheet(name, source.name)
        sheet.merged = [(top, left, bottom, right) for top, bottom, left, right in source.merged_cells]
        for row in range(source.nrows):
            for column, cell in enumerate(source.row(row)):
                if cell.value != "":
                    runs = source.rich_text_runlist_map.get((row, column), [])
                    if text := _text(cell, runs, book, looks):
                        sheet.put(row, column, text)
        rows += sheet.rows(number)
    return Plain(name, [*rows, *_pictures(book, name)])


def _text(cell: Any, runs: list[tuple[int, int]], book: Any, looks: list[Look]) -> str:
    """Each run is the offset at which a font begins, and that font."""
    style = book.xf_list[cell.xf_index]
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
    if cell.ctype in {xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE}:
        text = formatted(
            cell.value, BUILT_IN.get(style.format_key) or book.format_map[style.format_key].format_str or ""
        )
    else:
        text = str(bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value)
    spans = zip([(0, style.font_index), *runs], [*(start for start, _ in runs), None], strict=True)
    return tidy("".join(looks[font].shown(text[start:end]) for (start, font), end in spans))


def _pictures(book: Any, name: str) -> Iterator[Row]:
    """The workbook keeps the pictures of all its sheets together, cut into records."""
    store, at, kind, within = bytearray(), book.base, 0, False
    while kind != _END:
        kind, length = struct.unpack_from("<HH", book.mem, at)
        at += 4 + length
        if within := kind == _DRAWINGS or (within and kind == _CONTINUED):
            store += book.mem[at - length : at]
    # A PNG, a JPEG, or the header of a Windows metafile's record.
    for found in re.finditer(
        rb"\x89PNG\r\n|(?<=\xff)\xff\xd8\xff|[\x40\x50]\x3d\x1a\xf0|[\x60\x70]\x21\x1b\xf0", store
    ):
        yield from picture_rows(bytes(store[found.start() :]), name)
