"""Text: delimited (CSV, TSV, a paste from a spreadsheet), Markdown, or aligned with spaces."""

import csv
import html
import io
import re
from collections.abc import Iterator, Sequence
from pathlib import PurePath
from typing import Any

from rfexposure.documents.formats.aligned import aligned_rows
from rfexposure.documents.formats.plain import GAP, MOST_COLUMNS, Plain, Row, check_extent, raised, refusal, tidy
from rfexposure.documents.formats.unspaced import blocks_in
from rfexposure.documents.formats.words import Line, Word
from rfexposure.notes import Note

_TAG = re.compile(r"(?i)(?<!\\)</?(?:b|i|u|em|strong|span|sub|font|p)(?: [^<>]*)?>")
_LONGEST_ROW = 5000  # In characters. A longer line is a paragraph.
_SPACED_ROW = re.compile(r"\S {2,}[-+]?\d\S*(?: \S+)? {2,}[-+]?\d")
_PROSE = re.compile(r"^[^,]*\w: \d[^,]*, |(?: [^\s,]+){7}, |, (?:[^\s,]+ ){7}")  # "Uplink: 8 GHz, 50 W", or a clause.
_PIPE = re.compile(r"(?<!\\)\|")


def read(text: str, name: str) -> Plain:
    check_extent(name, text.count("\n"))
    text = re.sub(r"\x1b\[[\d;]*m", "", text)  # A terminal's colours.
    suffix = PurePath(name).suffix.lower()
    markdown = suffix in {".md", ".markdown"} or bool(re.search(r"(?m)^[ |:]*-{2,}:? *\|", text))
    notes: list[Note] = []
    if not markdown and (delimiter := _delimiter(text, suffix)):
        rows = _delimited(text, name, delimiter, loose=suffix == ".txt")
    else:
        rows = list(_free(text, name, notes, markdown=markdown))
        check_extent(name, 0, max((len(row.cells) for row in rows), default=0))
    return Plain(name, rows, notes, report=suffix not in {".csv", ".tsv", ".tab", ""})


def _delimiter(text: str, suffix: str) -> str | None:
    if declared := re.match(r'"?sep=(.)"?\n', text):
        return declared[1]
    lines = [line.lstrip() for line in re.sub(r'"[^"]*"', "q", text[:200_000]).split("\n") if line.strip()]
    strict = suffix in {".csv", ".tsv", ".tab"}
    undelimited = (line[:_LONGEST_ROW] for line in lines if not re.search("[\t;|]|,.*,", line))
    if not strict and any(map(_SPACED_ROW.search, undelimited)):
        return None  # Some table is set with spaces, so each line must speak for itself.
    # Commas also mark decimals and stand in prose, so they come last.
    for delimiter in "\t;|,":
        own = (
            lines if strict or delimiter != "," else [line for line in lines if not _PROSE.search(line[:_LONGEST_ROW])]
        )
        counts = [count for line in own if (count := line.count(delimiter))]
        usual = max(set(counts), key=counts.count, default=0)
        if delimiter == "\t" and len(counts) >= 2 and (not strict or len(counts) * 3 >= len(lines)):
            return delimiter
        if (
            counts.count(usual) >= 2
            and (len(counts) * 3 >= len(lines) if strict else counts.count(usual) * 2 > len(lines))
            and (strict or not any(re.search(r"\S  +\S| = |: +\d", line) for line in lines[len(lines) // 2 :]))
        ):
            return delimiter
    return "," if strict else None


def _delimited(text: str, name: str, delimiter: str, *, loose: bool) -> list[Row]:
    text = re.sub(rf'" +(?=[{re.escape(delimiter)}\n])', '"', text)
    # Most files need no tidying at all, which a search of the whole text tells.
    text = text.replace("&nbsp;", " ") if delimiter != ";" else text
    is_clean = text.replace("\n", "").replace(delimiter, "").isprintable() and not text.endswith(" ")
    is_clean = is_clean and not any(mark in text for mark in ("<", "**", '"', "  ", f" {delimiter}", " \n"))

    def rows(quoting: Any) -> Iterator[Row]:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, quoting=quoting, skipinitialspace=True, strict=True)
        for cells in reader:
            if len(cells) > MOST_COLUMNS:
                check_extent(f"{name}:{reader.line_num}", 0, len(cells))
            line = str(reader.line_num)
            yield Row(
                tuple(cells if is_clean else map(_cell, cells)), f"{name}:{line}, cell {{}}{line}", None, 1, loose
            )

    try:
        try:
            return list(rows(csv.QUOTE_MINIMAL))
        except csv.Error:  # A quotation mark that is only text.
            return list(rows(csv.QUOTE_NONE))
    except csv.Error as error:
        raise refusal(name, f"This is not a readable table ({error}). Save it again as CSV.") from None


def _cell(cell: str, *, markdown: bool = False) -> str:
    if markdown or "<" in cell or "**" in cell:
        cell = _unmarked(cell, markdown=markdown)
    return tidy(cell.removeprefix('="').removesuffix('"') if cell.startswith('="') else cell)


def _unmarked(cell: str, *, markdown: bool) -> str:
    """Without the inline markup that converters leave in text. Spaces stay, since they may set columns."""
    if "<" in cell:
        cell = re.sub(r"(?i)<(s|del|strike)>[^<>]*</\1>", "", cell)
        cell = re.sub(r"(?i) ?<sup>([^<>]*)</sup>", lambda match: raised(match[1]), cell)
        cell = _TAG.sub("", re.sub(r"(?i)<br ?/?>", "\n", cell))
    if "**" in cell:
        cell = re.sub(r"(?!(?<=[A-Za-z)])\*\*2)\*\*(?=\S)(.{1,2000}?)(?<!\\)\*\*", r"\1", cell)
    if markdown:
        cell = re.sub(r"~~[^~\s][^~]*~~", "", cell)
        cell = re.sub(r"^ *(?:(?:#+|>|[-*+]) +)+", "", cell)
        cell = re.sub(r"(?<![\\\w])(\*|__?|`)(?=\S)([^*_`\\]+)\1(?!\w)", r"\2", cell)
        cell = re.sub(r"\\([^\w\s]|_)|&#?\w+;", lambda match: match[1] or html.unescape(match[0]), cell)
    return cell


def _free(text: str, name: str, notes: list[Note], *, markdown: bool) -> Iterator[Row]:
    lines = text.split("\n")
    blocks = blocks_in([line.strip() for line in lines])
    waiting: list[Line] = []  # Lines that may be a table set with spaces.
    end = 0
    for index, line in enumerate(lines):
        place = f"{name}:{index + 1}"
        if index < end:
            continue
        if block := blocks.get(index):
            message = "The table has lost its columns, and its cells are told apart by counting. Check each figure."
            notes.append(Note("read-from-text", "warning", message, place))
            yield from (*aligned_rows(waiting, index), GAP, *_counted_rows(block.rows, name), GAP)
            waiting, end = [], block.end
        elif "\t" in line.strip() or len(_PIPE.findall(line)) >= (1 if markdown else 2):
            yield from aligned_rows(waiting, index)
            waiting = []
            if not _is_rule(line):
                cells = [_cell(cell, markdown=markdown) for cell in _split(line)]
                yield Row(cells, f"{place}, cell {{}}{index + 1}", table=1, loose=True)
        elif not line.strip() and not waiting:
            yield GAP
        elif words := _words(line, markdown=markdown):
            waiting.append(Line(words, top=index, size=1.9, pitch=1, place=place))
    yield from aligned_rows(waiting, len(lines))


def _counted_rows(rows: Sequence[tuple[int, list[str]]], name: str) -> Iterator[Row]:
    for index, cells in rows:
        yield Row([tidy(cell) for cell in cells], f"{name}:{index + 1}", table=rows[0][0] + 2, loose=True)


def _is_rule(line: str) -> bool:
    return bool(re.fullmatch(r"[-+=|: ]*", line) and re.search("--|:-|-:", line))


def _split(line: str) -> list[str]:
    return line.split("\t") if "\t" in line else _PIPE.split(re.sub(r"^\||(?<!\\)\|$", "", line.strip()))


def _words(line: str, *, markdown: bool) -> list[Word]:
    """None for a rule, a picture or the definition of a link."""
    if re.fullmatch(r"[-+=_ ]*|\[[^]]*\]: .*|!\[.*", line):
        return []
    if len(line) > _LONGEST_ROW:
        return [Word(0, len(line), tidy(re.sub(r";base64,[\w+/=]+", "", line)))]
    line = _unmarked(line, markdown=markdown)
    return [Word(each.start(), each.end(), tidy(each[0])) for each in re.finditer(r"\S+", line)]
