"""Tables that lost their columns in being copied: with one space between cells, or with one cell on each line."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rfexposure.documents.formats import figures
from rfexposure.documents.formats.figures import BRACKETED_UNIT, is_figure

_MOST_HEADING_LINES = 40
_UNIT_END = re.compile(r"(?<=[)\]])(?! ?[(\[])")
_BLANK = re.compile(r"(?i)[-–—−/\\~_.]+|n\.?/?a\.?|none|nil")
_NAME_HEADINGS = re.compile(
    r"(?i).*\b(mode|band|ch\.?|channel|type|modulation|technology|radio|name|item|no\.?) (?!\()"
)
_VERDICT_HEADING = re.compile(r"(?i)(test )?results?|verdict|pass ?/ ?fail|remarks?|conclusion|complian\w+")
_MOST_CHANNELS = 233


class Block(NamedTuple):
    rows: list[tuple[int, list[str]]]  # Each with the index of its first line. One that does not fit is a single cell.
    end: int


def blocks_in(lines: Sequence[str]) -> dict[int, Block]:
    """The tables, by the index of the line on which each heading begins."""
    blocks = {}
    first = 0  # Of the lines since the last that can be no part of a heading.
    for end, line in enumerate(lines):
        if end < first or _is_heading(line):
            continue
        start, first = max(first, end - _MOST_HEADING_LINES), end + 1
        with_units = [index for index in range(start, end) if BRACKETED_UNIT.search(lines[index])]
        if not with_units:
            continue
        top = with_units[0]
        while top > max(start, with_units[0] - 6) and (len(lines[top - 1].split()) < 3 or lines[top][0] in "(["):
            top -= 1
        if block := _cell_by_line(lines, range(top, with_units[0] + 1), end) or _row_by_line(lines, top, end):
            blocks[block.rows[0][0]], first = block, block.end
    return blocks


def _is_heading(line: str) -> bool:
    if not line or len(line) > 300 or re.search(r"  |\t|[:=|]|\.$", line) or is_figure(line):
        return False
    return not re.search(r"\d", re.sub(r"(?i)\([^()]*\)|\[[^][]*\]|\d+ ?cm\b|\b10?-?g\b", "", line))


def _cell_by_line(lines: Sequence[str], starts: range, end: int) -> Block | None:
    """A title looks like a heading, and so does the first row's name: the division that gives most rows holds."""
    tried = (_counted_block(lines, start, body) for body in (end - 1, end, end - 2, end - 3) for start in starts)
    block = max(filter(None, tried), key=lambda block: len(block.rows), default=None)
    if not block:
        return None
    rest = lines[block.end : block.end + len(block.rows[0][1])]
    if sum(map(is_figure, rest[:3])) > 1:
        return Block([*block.rows, (block.end, [" ".join(rest)])], block.end + len(rest))
    return block


def _counted_block(lines: Sequence[str], start: int, end: int) -> Block | None:
    headings: list[str] = []
    for line in lines[start : max(end, 0)]:
        if headings and line[0] in "([":
            headings[-1] += f" {line}"
        else:
            headings.append(line)
    if len(headings) < 3 or lines[start][0] in "([" or not any(map(BRACKETED_UNIT.search, headings)):
        return None
    rows, width = [(start, headings)], len(headings)
    is_named = not is_figure(lines[end])
    while len(row := list(lines[end : end + width])) == width and all(map(_suits, row, headings)):
        if not any(map(is_figure, row)) or (is_named and is_figure(row[0])) or BRACKETED_UNIT.search(row[0]):
            break
        rows.append((end, row))
        end += width
    return Block(rows, end) if len(rows) > 1 else None


def _suits(cell: str, heading: str) -> bool:
    """A cell that has dropped out shifts the rest, which then do not suit their headings."""
    if not (unit := BRACKETED_UNIT.search(heading)):
        return 0 < len(cell) < 60
    if not is_figure(cell):
        return bool(_BLANK.fullmatch(cell))
    if re.search(r"(?i)db[mid]\b", unit[0]):
        return not re.match(r"\W*\d{3}", cell)
    return not (cell[0] in "-−" and "hz" in unit[0].lower())


def _row_by_line(lines: Sequence[str], start: int, end: int) -> Block | None:
    """The headings are told apart by their units, and the figures are counted from the end of each line."""
    *headings, tail = (part.strip() for part in _UNIT_END.split(" ".join(lines[start:end])))
    if len(headings) < 2 or not all(map(BRACKETED_UNIT.search, headings)):
        return None
    names = found[0] if (found := _NAME_HEADINGS.match(headings[0])) else ""
    headings[0] = headings[0].removeprefix(names)
    headings += _VERDICT_HEADING.sub("", tail).split()
    rows = [(start, ["Mode", *headings])]
    while end < len(lines) and "  " not in lines[end]:
        tokens = figures.without_verdict(figures.tokens_of(lines[end]))
        if not figures.ends_in_figures(tokens):
            break
        rows.append((end, _cells(tokens, headings, channel=bool(re.search(r"(?i)\bch", names))) or [lines[end]]))
        end += 1
    return Block(rows, end) if len(rows) > 1 and len(rows[1][1]) > 1 else None


def _cells(tokens: Sequence[str], headings: Sequence[str], *, channel: bool) -> list[str] | None:
    """None if there are more or fewer figures than headings."""
    count = len(headings)
    cells = figures.counted(tokens, count)
    before = tokens[-count - 1] if len(tokens) > count else ""
    if not cells and channel and before.isdecimal() and len(before) < 4 and int(before) <= _MOST_CHANNELS:
        cells = [" ".join(tokens[:-count]), *tokens[-count:]]
    if not cells or not all(is_figure(cell) or _BLANK.fullmatch(cell) for cell in cells[1:]):
        return None
    return cells if all(map(_suits, cells[1:], headings)) else None
