"""What every file format is read into: rows of text, each with its place. A line of prose is a row of one cell."""

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rfexposure.errors import InputError, Problem
from rfexposure.notes import Note

if TYPE_CHECKING:
    from PIL.Image import Image

MOST_ROWS = 100_000
MOST_COLUMNS = 256
MOST_CELLS = 2_000_000  # Where a few bytes can stand for many: paragraphs, and merged or repeated cells.
_SPARE_ROWS = 1_000  # For titles, headings and notes around the most rows of data.
_RAISED = str.maketrans("0123456789-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻")
ILLEGIBLE = "(illegible)"  # Stands for print in a picture that could not be read.
PRIVATE = re.compile("[\uf000-\uf0ff]")
# What these fonts draw for a character, which also stands at U+F000 and up.
_SYMBOL = dict(zip("mplhqSDW£³´¸»Ö×±-=+<>()/.0123456789", "µπληθΣΔΩ≤≥×÷≈√·±-=+<>()/.0123456789", strict=True))
_WINGDINGS = dict.fromkeys("xýþ", "☒") | dict.fromkeys("opqr¨", "☐") | {"ü": "✓"}
_WINGDINGS_2 = dict.fromkeys("QRSTV", "☒") | dict.fromkeys("*£", "☐") | {"P": "✓"}

Box = tuple[float, float, float, float]  # Left, top, right and bottom, in points, on the page as it is shown.
Progress = Callable[[int, int], None]  # Is told the pages done, and the pages in all.


class Shot(NamedTuple):
    """A picture to recognise."""

    image: "Image"  # In RGB.
    box: Box


class Placed(NamedTuple):
    box: Box
    turns: int = 0  # The quarter turns to the right that set its text upright.


class Row(NamedTuple):
    cells: Sequence[str]  # A merged cell's text stands in every cell that it covers.
    place: str = ""  # "{}" stands for a cell's column.
    page: int | None = None
    table: int = 0  # Rows of one table, sheet or delimited file share this. Prose has 0.
    loose: bool = False  # Merged cells cannot be told from empty ones.
    furniture: bool = False  # A page's header or footer.
    indent: int = 0  # The columns to its left that belong to another table.
    boxes: Sequence[Box | None] = ()  # In a PDF, where each cell's text stands on the page.
    picture: bool = False  # It has no cells, and stands for a picture that may be a table.
    shot: Callable[[], Shot | None] | None = None  # Decodes that picture.
    recognised: bool = False  # Its text was read from a picture.
    unsure: Sequence[str] = ()  # Those of its words that a second reading does not bear out.
    words: Sequence[tuple[str, Placed]] = ()  # Where each recognised word of its page stands, in reading order.

    def place_of(self, column: int) -> str:
        before, mark, after = self.place.rpartition("{}")
        return f"{before}{column_letters(self.indent + column)}{after}" if mark else self.place

    @property
    def texts(self) -> list[str]:
        """The cells that hold something, and a merged one once."""
        cells = self.cells
        return [cell for index, cell in enumerate(cells) if cell and not (index and cell == cells[index - 1])]


GAP = Row(())


class Sought(NamedTuple):
    """A figure in a cell or a line of a page."""

    page: int
    within: Box
    printed: str
    before: str = ""  # The text in front of it there, which may hold the same digits.
    turns: int = 0  # As the order of its row's cells suggests. Its characters tell better, where the page has any.
    is_found: bool = False  # `within` is the figure's own box.


class Plain(NamedTuple):
    name: str
    rows: list[Row]
    notes: Sequence[Note] = ()
    report: bool = False  # A document for reading, which may hold tables of every kind, and not a sheet of data.


def column_letters(index: int) -> str:
    """
    >>> column_letters(0), column_letters(27)
    ('A', 'AB')
    """
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def refusal(name: str, message: str) -> InputError:
    return InputError(Problem(message, place=name))


def check_extent(name: str, rows: int, columns: int = 0) -> None:
    if rows > MOST_ROWS + _SPARE_ROWS:
        raise refusal(
            name, f"There are more than the limit of {MOST_ROWS:,} rows. Split the file, or delete stray cells."
        )
    if columns > MOST_COLUMNS:
        raise refusal(name, f"There are more than the limit of {MOST_COLUMNS} columns. Delete stray cells.")


def check_cells(name: str, count: int) -> None:
    if count > MOST_CELLS:
        raise refusal(name, f"There are more than the limit of {MOST_CELLS:,} cells or paragraphs. Split the file.")


def raised(text: str) -> str:
    """Superscript text in a form that cannot join the number before it."""
    is_number = re.fullmatch(r"[\d\s−-]*|[−-]?\d+(\.\d+)?/\d+", text)
    return text.translate(_RAISED) if is_number else f"^{text.strip()}"


def in_font(text: str, font: str) -> str:
    """The signs that a font of symbols shows. One that is not known still parts the digits around it.

    >>> in_font("10 mW", "Symbol"), in_font("\\uf0a3 5", "Symbol"), in_font("\\uf0a3", "Wingdings 2")
    ('10 µΩ', '≤ 5', '☐')
    """
    family = re.search(r"(?i)(?:wing|web)dings[ -]?(2)?|dingbats", font)
    signs = _SYMBOL if not family else _WINGDINGS_2 if family[1] else _WINGDINGS
    if signs is not _SYMBOL or font == "Symbol":
        text = "".join(signs.get(char, char if signs is _SYMBOL or char > "ÿ" else " ") for char in text)
    return text if text.isascii() else PRIVATE.sub(lambda char: signs.get(chr(ord(char[0]) - 0xF000), " "), text)


class Look(NamedTuple):
    """What a font does to the meaning of its text."""

    is_raised: bool = False
    is_unseen: bool = False  # Struck through, or hidden.

    def shown(self, text: str) -> str:
        return "" if self.is_unseen else raised(text) if self.is_raised else text


def tidy(text: str) -> str:
    """A cell without control characters and stray space. Line breaks stay."""
    if text.isprintable() and "  " not in text:
        return text.strip()
    text = re.sub("[\x00-\x08\x0e-\x1f\x7f-\x9f\u200b\u200e\u200f\u2060\ufeff\xad\ud800-\udfff\ufffe\uffff]", "", text)
    return "\n".join(filter(None, (" ".join(line.split()) for line in text.splitlines())))
