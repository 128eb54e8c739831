"""Sheets and cells. A string is always written as text; only a `Live` becomes a formula."""

import datetime
import io
import itertools
import re
import struct
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from rfexposure.errors import InputError, quoted
from rfexposure.exhibit.document import Document, Options, Picture, Shift, runs_of
from rfexposure.exhibit.layout import needs_markup, width_em
from rfexposure.exhibit.palette import ACCENT, MUTED, RULE, SHADE, VERDICT_COLOURS

_CELL = {"border": 1, "border_color": f"#{RULE}", "valign": "vcenter"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": f"#{ACCENT}"},
    "section": {"bold": True, "font_size": 12, "font_color": f"#{ACCENT}"},
    "caption": {"bold": True},
    "prose": {"text_wrap": True, "valign": "top"},
    "small": {"text_wrap": True, "valign": "top", "font_size": 9, "font_color": f"#{MUTED}"},
    "heading": _CELL | {"bold": True, "bg_color": f"#{SHADE}", "text_wrap": True, "align": "center"},
    "text": _CELL | {"text_wrap": True},
    "figure": _CELL | {"align": "right"},
    "input": _CELL | {"align": "right", "bg_color": "#FFF9E0", "font_color": "#0033CC"},
    "verdict": _CELL | {"bold": True, "align": "center"},
}
_SCRIPTS = {"": 0, "raised": 1, "lowered": 2}
_PAPERS = {"letter": 1, "a4": 9}

# Excel's limits. Beyond them XlsxWriter leaves a cell out, cuts it short, or writes a file that Excel refuses.
MOST_SERIES = 255
_MOST_ROWS, _MOST_COLUMNS = 1_048_576, 16_384
_LONGEST_FORMULA, _LONGEST_TEXT, _LONGEST_NAME, _LONGEST_HEADER = 8_192, 32_767, 31, 255
_TALLEST_ROW = 409
_PT_PER_CHARACTER, _PT_PER_PIXEL = 5.25, 0.75


class Live(NamedTuple):
    formula: str
    value: float | str  # As the product calculated it, for programs that do not recalculate.


Value = Live | float | str | None


class Book:
    def __init__(self, target: io.BytesIO, document: Document, options: Options) -> None:
        self.workbook = xlsxwriter.Workbook(target, {"in_memory": True})
        created = datetime.datetime.combine(document.date, datetime.time())
        self.workbook.set_properties({"title": document.title, "author": document.author, "created": created})
        self.document, self.options = document, options
        self.inputs: dict[Hashable, tuple[str, float]] = {}  # The one cell for each input, and its value.
        self._names = {"history"}  # Excel keeps this one for itself.
        self._formats: dict[tuple[str, str], Any] = {}
        self._fonts: dict[tuple[str, Shift], Any] = {}

    def format(self, style: str, digits: str = "General") -> Any:
        if (style, digits) not in self._formats:
            self._formats[style, digits] = self.workbook.add_format(_STYLES[style] | {"num_format": digits})
        return self._formats[style, digits]

    def font(self, style: str, shift: Shift) -> Any:
        """For a run within a cell, which inherits nothing from the cell's format."""
        if (style, shift) not in self._fonts:
            self._fonts[style, shift] = self.workbook.add_format(_STYLES[style] | {"font_script": _SCRIPTS[shift]})
        return self._fonts[style, shift]

    def sheet(self, name: str, widths: Sequence[float]) -> "Sheet":
        page = self.workbook.add_worksheet(self._free_name(name))
        page.hide_gridlines(2)
        page.set_paper(_PAPERS[self.options.paper])
        page.set_landscape()
        page.fit_to_pages(1, 0)
        page.set_header(f"&L{_in_margin(self.document.header_left)}&R{_in_margin(self.document.header_right)}")
        page.set_footer(f"&L{_in_margin(self.document.footer)}&RPage &P of &N")
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        return Sheet(self, page, widths)

    def _free_name(self, wanted: str) -> str:
        """The nearest name that no sheet has, and that is safe in a formula."""
        name = re.sub(r"[^\w ,.()+-]|[^\x00-\uffff]", " ", wanted)
        name = re.sub(r"(?<=\w)\(", " (", name)  # XlsxWriter takes SINGLE( for a function, even between quotes.
        name = " ".join(name.split())[:26].strip() or "Sheet"
        suffixes = itertools.chain([""], (f" {n}" for n in itertools.count(len(self.workbook.worksheets()) + 1)))
        names = (name[: _LONGEST_NAME - len(suffix)] + suffix for suffix in suffixes)
        name = next(each for each in names if each.casefold() not in self._names)
        self._names.add(name.casefold())
        return name


class Sheet:
    """Written from the top down. `row` is the next free one."""

    def __init__(self, book: Book, page: Any, widths: Sequence[float]) -> None:
        self.book, self.page, self.widths = book, page, widths
        self.row = 0

    def address(self, row: int, column: int, *, outside: bool = False) -> str:
        return f"'{self.page.name}'!" * outside + str(xl_rowcol_to_cell(row, column, outside, outside))

    def put(self, row: int, column: int, value: Value, style: str = "figure", digits: str = "General") -> str:
        self._check_room(row, column, value)
        look = self.book.format(style, digits)
        if isinstance(value, Live):
            self.page.write_formula(row, column, f"={value.formula}", look, value.value)
        elif isinstance(value, str) and needs_markup(value) and len(runs := [r for r in runs_of(value) if r[0]]) > 1:
            pieces = (piece for run, shift in runs for piece in (self.book.font(style, shift), run))
            self.page.write_rich_string(row, column, *pieces, look)
        elif isinstance(value, str):
            self.page.write_string(row, column, str(value), look)
        elif value is None:
            self.page.write_blank(row, column, None, look)
        else:
            self.page.write_number(row, column, value, look)
        if style == "verdict":
            for verdict, (ink, fill) in VERDICT_COLOURS.items():
                colours = self.book.workbook.add_format({"font_color": f"#{ink}", "bg_color": f"#{fill}"})
                rule = {"type": "cell", "criteria": "==", "value": f'"{verdict.upper()}"', "format": colours}
                self.page.conditional_format(row, column, row, column, rule)
        return self.address(row, column)

    def _check_room(self, row: int, column: int, value: Value) -> None:
        formula, shown = value if isinstance(value, Live) else ("", value)
        for needed, most, what in (
            (row + 1, _MOST_ROWS, "rows"),
            (column + 1, _MOST_COLUMNS, "columns"),
            (_length(formula) + 1, _LONGEST_FORMULA, "characters in a formula"),
            (_length(shown) if isinstance(shown, str) else 0, _LONGEST_TEXT, "characters in a cell"),
        ):
            if needed > most:
                raise InputError(
                    f"The workbook's sheet {quoted(self.page.name)} needs more than Excel's {most:,} {what}. "
                    "Split the input into parts, or choose another format."
                )

    def put_input(
        self, row: int, column: int, value: float, key: Hashable, digits: str = "General", *, linear: bool = False
    ) -> str:
        """An input that already stands elsewhere follows that cell, and is not a number if that is not.

        It may be restated here: shifted in decibels, or if it is `linear`, in another unit.
        """
        if key not in self.book.inputs:
            self.book.inputs[key] = self.address(row, column, outside=True), value
            return self.put(row, column, value, "input", digits)
        first, original = self.book.inputs[key]
        restated = "" if value == original else f"*{value / original!r}" if linear else f"+({value - original!r})"
        return self.put(row, column, Live(f'IF(ISNUMBER({first}),{first}{restated},"?")', value), digits=digits)

    def line(self, text: str | Live, style: str) -> None:
        """Text across the sheet."""
        if style in {"prose", "small"}:
            last = min(len(self.widths), 8) - 1
            self.page.merge_range(self.row, 0, self.row, last, "", self.book.format(style))
            lines = _lines(text if isinstance(text, str) else str(text.value), sum(self.widths[: last + 1]))
            self.page.set_row(self.row, min(15 * lines, _TALLEST_ROW))
        self.put(self.row, 0, text, style)
        self.row += 1

    def picture(self, picture: Picture) -> None:
        """In a row of its own height."""
        width_px, height_px = struct.unpack(">II", picture.png[16:24])
        width_pt = min(
            picture.width_pt, _PT_PER_CHARACTER * sum(self.widths), (_TALLEST_ROW - 6) * width_px / height_px
        )
        scale = width_pt / width_px / _PT_PER_PIXEL
        self._check_room(self.row, 0, None)
        self.page.set_row(self.row, width_pt * height_px / width_px + 6)
        placing = {"x_scale": scale, "y_scale": scale, "y_offset": 3, "description": picture.description}
        self.page.insert_image(self.row, 0, "picture.png", {"image_data": io.BytesIO(picture.png), **placing})
        self.row += 1

    def cells(self, texts: Iterable[str], style: str = "text") -> None:
        lines = 1
        for column, text in enumerate(texts):
            self.put(self.row, column, text, style)
            lines = max(lines, _lines(text, self.widths[min(column, len(self.widths) - 1)]))
        self.page.set_row(self.row, min(15 * lines + 2, _TALLEST_ROW))
        self.row += 1


def _length(text: str) -> int:
    """As Excel counts, in units of UTF-16."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _in_margin(text: str) -> str:
    """The start of a text, as one of the two parts of a page header or footer.

    XlsxWriter finds the codes &G and &[Page] even after an escaping &. Bold on and off again keeps them apart.

    >>> _in_margin("AT&T, P&G")
    'AT&&T, P&&&B&BG'
    """
    for end in range(60, 0, -1):
        coded = re.sub(r"&(?=[G\[])", "&&B&B", text[:end].replace("&", "&&"))
        if _length(coded) <= _LONGEST_HEADER // 2 - len("&L"):
            break
    return coded


def _lines(text: str, width: float) -> int:
    return sum(1 + int(2.1 * width_em(line) / width) for line in text.split("\n"))
