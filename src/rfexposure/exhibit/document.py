"""What a document says, apart from how a format draws it. Every string here is plain text, never markup."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from rfexposure.evaluation.result import Result, Verdict

Shift = Literal["", "raised", "lowered"]


class Rich(str):
    """Text with exponents or subscripts. As a string it is the same in one line, as in "f^0.5".

    Only the product makes these, so a user's "^" is never raised. It can stand in a table's cell, heading or
    footnote, in a paragraph's text and in facts.
    """

    __slots__ = ("runs",)
    runs: tuple[tuple[str, Shift], ...]

    def __new__(cls, runs: Iterable[tuple[str, Shift]]) -> "Rich":
        runs = tuple(runs)
        made = super().__new__(cls, "".join(_in_one_line(*run) for run in runs))
        made.runs = runs
        return made


def _in_one_line(text: str, shift: Shift) -> str:
    if shift != "raised":
        return text
    return "²" if text == "2" else f"^({text})" if re.search(r"[/ ]", text) else f"^{text}"


def runs_of(text: str) -> tuple[tuple[str, Shift], ...]:
    return text.runs if isinstance(text, Rich) else ((text, ""),)


@dataclass(frozen=True)
class Symbol:
    """A variable, set in italics, with an upright subscript and an exponent."""

    name: str
    sub: str = ""
    sup: str = ""

    @property
    def italic(self) -> bool:
        return self.name.isalpha()


@dataclass(frozen=True)
class Fraction:
    above: "Math"
    below: "Math"


@dataclass(frozen=True)
class Root:
    inside: "Math"


# A string in a formula is set upright as it stands: a number, an operator or a word.
Math = tuple[str | Symbol | Fraction | Root, ...]


@dataclass(frozen=True)
class Formula:
    """An equation on a line of its own."""

    math: Math


@dataclass(frozen=True)
class Paragraph:
    text: str
    lead: str = ""  # Bold words in front of the text.
    style: Literal["body", "small", "quote"] = "body"
    keep_with_next: bool = False


@dataclass(frozen=True)
class Banner:
    """A verdict in a box: in words, and with a colour beside them."""

    verdict: Verdict
    label: str
    text: str


@dataclass(frozen=True)
class Facts:
    """Labels and their values, in two columns without a heading row. A value breaks at each newline."""

    pairs: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Column:
    name: str
    unit: str = ""  # Printed under the name, in parentheses.
    align: Literal["left", "center", "right"] = "right"  # Left is for text, which wraps. Figures do not.

    @property
    def heading(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


@dataclass(frozen=True)
class Table:
    caption: str  # With its number. It stands above the table.
    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]
    bold_rows: frozenset[int] = frozenset()
    footnotes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Figure:
    caption: str  # With its number. It stands below the picture.
    svg: str  # Drawn for the full width of the text.
    description: str  # For readers who cannot see it.


@dataclass(frozen=True)
class Picture:
    """A raster picture in a thin frame, such as a piece of a page. It stays with the block that follows."""

    png: bytes
    width_pt: float  # It is made narrower where the text is.
    description: str  # For readers who cannot see it.


@dataclass(frozen=True)
class Signer:
    role: str
    name: str = ""  # Without one, a line is left for it.
    title: str = ""


@dataclass(frozen=True)
class Signatures:
    """For each signer the role, name and title, and empty lines for the signature and the date."""

    signers: tuple[Signer, ...]


Block = Formula | Paragraph | Banner | Facts | Table | Figure | Picture | Signatures


@dataclass(frozen=True)
class Section:
    """A heading and what stands under it, up to the next heading of any level."""

    level: Literal[1, 2, 3]
    number: str  # Such as "2.1" or "A"; empty for front matter.
    title: str
    blocks: tuple[Block, ...]
    # It holds no calculated figure or verdict, so it stays true in a workbook whose inputs are changed.
    reference: bool = False
    new_page: bool = False


@dataclass(frozen=True)
class Logo:
    data: bytes  # A PNG file.
    width: int
    height: int


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    header_left: str  # On every page: the device and its FCC ID.
    header_right: str
    footer: str  # On every page, beside the page number: the product's version and the hash of the inputs.
    author: str
    date: datetime.date  # The only time that a file may hold, so that equal input gives equal bytes.
    sections: tuple[Section, ...]
    logo: Logo | None = None
    result: Result | None = None  # For the workbook's live formulas. A memo has none.
    # With these, the first page is a cover: the logo, title and subtitle, and the blocks. It has no page header.
    cover: tuple[Block, ...] = ()
    contents: bool = False  # A table of levels 1 and 2, with page numbers, before the first numbered section.


@dataclass(frozen=True)
class Options:
    paper: Literal["letter", "a4"] = "letter"
    template: Path | None = None  # A DOCX file that lends its styles, header and footer.
