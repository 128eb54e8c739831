"""What the paged formats set out alike. A table gets widths and a type size at which no figure wraps or is clipped."""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from rfexposure.exhibit.document import Column, Document, Section, Signer, Table, runs_of
from rfexposure.exhibit.typography import joined

PADDING_PT = 3.0  # On each side of a cell.
LONGEST_WORD = 18  # A longer one may be broken anywhere.
_SIZES_PT = (9.0, 8.5, 8.0, 7.5, 7.0, 6.5, 6.0)
_ROOMY_TEXT_EM = 7.0
SCRIPT_SCALE = 0.7  # Of an exponent or a subscript.
MOST_FACTS_WHOLE = 12  # A longer list may break across pages.
_SIGNERS_ABREAST = 3


class Fit(NamedTuple):
    size_pt: float
    widths_pt: list[float]


def width_em(text: str) -> float:
    """A generous estimate, which holds for bold type in the usual text faces."""
    return sum(_plain_width_em(run) * (SCRIPT_SCALE if shift else 1) for run, shift in runs_of(text))


def _word_widths_em(text: str) -> Iterator[float]:
    """Of the pieces between which a line may break. An exponent stays with its base."""
    width, length = 0.0, 0
    for run, shift in runs_of(text):
        for index, piece in enumerate([run] if shift else run.split(" ")):
            if index:
                yield width
                width, length = 0.0, 0
            width += _plain_width_em(piece[: max(0, LONGEST_WORD - length)]) * (SCRIPT_SCALE if shift else 1)
            length += len(piece)
    yield width


@lru_cache(maxsize=4096)
def _plain_width_em(text: str) -> float:
    def one(char: str) -> float:
        if char in " .,:;'()/|iljtfr²I":
            return 0.34
        if char in "mwMW%@" or unicodedata.east_asian_width(char) in "WF":
            return 1.0
        return 0.72 if char.isupper() else 0.56

    return sum(map(one, text))


def bracketed(unit: str) -> str:
    return joined("(", unit, ")")


def heading_of(column: Column) -> str:
    """The name and the unit in one line."""
    return joined(column.name, " ", bracketed(column.unit)) if column.unit else column.name


def needs_markup(text: str) -> bool:
    """Whether it has more than squares, for which there is a character."""
    return any(shift and (run, shift) != ("2", "raised") for run, shift in runs_of(text))


def fit(table: Table, available_pt: float, largest_pt: float = _SIZES_PT[0]) -> Fit:
    least, wanted = [], []
    for index, column in enumerate(table.columns):
        cells = [row[index] for row in table.rows]
        words = [*_word_widths_em(column.name), width_em(bracketed(column.unit))]
        whole = max(map(width_em, cells), default=0)
        if column.align == "left":
            words += (word for cell in cells for word in _word_widths_em(cell))
        narrowest = max(words)
        least.append(max(narrowest, min(whole, _ROOMY_TEXT_EM) if column.align == "left" else whole))
        wanted.append(max(least[-1], min(whole, 40), min(0.6 * width_em(column.name), 14)))
    room_pt = available_pt - 2 * PADDING_PT * len(least)
    size_pt = next((s for s in _SIZES_PT if s <= largest_pt and s * sum(least) <= room_pt), room_pt / sum(least))
    room_em = room_pt / size_pt
    if sum(wanted) <= room_em or wanted == least:
        widths = [each + (room_em - sum(wanted)) / len(wanted) for each in wanted]
    else:
        share = (room_em - sum(least)) / (sum(wanted) - sum(least))
        widths = [low + (high - low) * share for low, high in zip(least, wanted, strict=True)]
    return Fit(size_pt, [each * size_pt + 2 * PADDING_PT for each in widths])


def stays_whole(table: Table) -> bool:
    """Whether a table is short enough to move to the next page instead of breaking."""
    return len(table.rows) <= 12 and sum(max(map(len, row)) for row in table.rows) < 600


def signer_rows(signers: Sequence[Signer]) -> list[Sequence[Signer]]:
    """Side by side, in rows as even as may be."""
    rows = -(-len(signers) // _SIGNERS_ABREAST)
    abreast = -(-len(signers) // rows) if rows else 1
    return [signers[start : start + abreast] for start in range(0, len(signers), abreast)]


def contents_before(document: Document) -> int | None:
    """The index of the section in front of which the table of contents stands, if there is one."""
    if not document.contents or not document.sections:
        return None
    return next((index for index, section in enumerate(document.sections) if section.number), 0)


def listed(document: Document) -> dict[int, Section]:
    """The sections in the table of contents, by their index: those of levels 1 and 2 that follow it."""
    start = contents_before(document)
    if start is None:
        return {}
    return {index: each for index, each in enumerate(document.sections) if index >= start and each.level <= 2}
