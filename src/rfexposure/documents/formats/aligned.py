"""Tables without rules, found from where the words stand."""

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rfexposure.documents.formats import figures
from rfexposure.documents.formats.plain import GAP, MOST_COLUMNS, Row
from rfexposure.documents.formats.words import Chunk, Line, Word, box_of, chunks_of, columns_of, nearest, touched

_MOST_HEADING_LINES = 12
_MOST_LINES_BETWEEN = 3  # Between two lines of figures of one table.
_WIDEST_GAP = 3.5  # The same, as a multiple of the pitch.
_LONGEST_NAME = 32
_TABLES_APART = 100_000
_ENDS_IN_UNIT = re.compile(rf"(?i){figures.BRACKETED_UNIT.pattern}|(?<![a-z]){figures.UNIT}$")

_Cells = dict[int, list[Chunk]]  # By column.


class _Set(NamedTuple):
    """A line, cut into chunks."""

    line: Line
    chunks: list[Chunk]
    figures: int
    is_data: bool
    is_crowded: bool  # A row typed with single spaces, whose positions say nothing.


def aligned_rows(lines: Sequence[Line], table: int = -1) -> Iterator[Row]:
    sets: list[_Set] = []
    for line in lines:
        sets.append(_set(line, sets[-1] if sets else None))
    done, number = 0, 0
    columns: list[Word] = []
    for first, last in _bodies(sets):
        body = sets[first:last]
        placed = [each for each in body if each.is_data and not each.is_crowded]
        own = columns_of(chunk for each in placed or body if each.is_data for chunk in each.chunks)
        if not 2 <= len(own) <= MOST_COLUMNS:
            continue
        top = first
        while top > max(done, first - _MOST_HEADING_LINES) and _in_heading(sets[top - 1], lines[top], own):
            top -= 1
        # Rows under no heading of their own keep the columns of the table before, some of which they may leave empty.
        if top < first or not _lie_within(own, columns):
            columns, number = _with_name_column(own, sets[top:last]), number + 1
        identity = -(abs(table) * _TABLES_APART + number)
        yield from map(_prose, sets[done:top])
        yield GAP
        if top < first:
            yield _heading(sets[top:first], columns, identity)
        yield from _body(body if placed else [each._replace(is_crowded=False) for each in body], columns, identity)
        yield GAP
        done = last
    yield from map(_prose, sets[done:])


def _set(line: Line, above: _Set | None) -> _Set:
    chunks = chunks_of(line)
    found = [chunk for chunk in chunks if chunk.is_figure]
    if any("=" in chunk.text or chunk.text.endswith(":") for chunk in chunks):  # An equation, or a label.
        return _Set(line, chunks, len(found), False, False)
    is_data = len(found) > 1
    if len(found) == 1 and not chunks[0].is_figure and above and _is_near(above.line, line):
        is_data = len(chunks) == len(above.chunks) and any(
            chunk.is_figure if above.is_data else not above.figures and _ENDS_IN_UNIT.search(chunk.text)
            for chunk in above.chunks
            if touched(found[0], [Word(chunk.left, chunk.right, "")])
        )
    is_tight = all(b.left - a.right < 0.6 * line.size for a, b in itertools.pairwise(chunks))
    is_crowded = is_tight and sum(word.text[-1:].isdigit() for word in line.words[-4:]) > 1 and line.text[-1] != "."
    return _Set(line, chunks, len(found), is_data, is_crowded and figures.ends_in_figures(figures.tokens_of(line.text)))


def _is_near(above: Line, line: Line) -> bool:
    return line.top - above.top < _WIDEST_GAP * line.pitch


def _bodies(sets: Sequence[_Set]) -> list[tuple[int, int]]:
    """Runs of lines of figures. A wrapped name, a merged cell or a row with a blank can stand among them."""
    runs: list[tuple[int, int]] = []
    for index, each in enumerate(sets):
        start, end = runs[-1] if runs else (index, index)
        near = bool(runs) and _is_near(sets[index - 1].line, each.line)
        if not each.is_data and not (near and index == end and _adjoins(each, sets[start], sets[index - 1])):
            continue
        if near and index - end <= _MOST_LINES_BETWEEN and not any(map(_interrupts, sets[end:index])):
            runs[-1] = start, index + 1
        else:
            runs.append((index, index + 1))
    return runs


def _adjoins(each: _Set, first: _Set, above: _Set) -> bool:
    """Whether a line with too few figures to begin a table still belongs to the one just above it."""
    if each.is_crowded:
        return True
    columns = columns_of(above.chunks)
    if len(each.chunks) >= max(3, len(first.chunks) - 1):
        is_close = each.line.top - above.line.top < 1.9 * each.line.pitch
        return bool(each.figures) or (is_close and not _interrupts(each) and _lie_within(each.chunks, columns))
    is_label = any(re.search("[:=]", chunk.text) for chunk in each.chunks)
    is_named = len(each.chunks) > 1 or each.line.text.startswith("±")
    return bool(each.figures) and is_named and not is_label and _lie_within(each.chunks, columns_of(first.chunks))


def _interrupts(each: _Set) -> bool:
    is_long = not each.is_crowded and any(len(chunk.text) > _LONGEST_NAME for chunk in each.chunks)
    return is_long or each.line.text.startswith("Table") or bool(figures.BRACKETED_UNIT.search(each.line.text))


def _lie_within(own: Sequence[Word | Chunk], columns: Sequence[Word]) -> bool:
    found = [touched(column, columns) for column in own]
    return all(len(each) == 1 for each in found) and len({each[0] for each in found}) == len(own)


def _in_heading(each: _Set, below: Line, columns: Sequence[Word]) -> bool:
    line, chunks = each.line, each.chunks
    units = len(re.findall(r"\(\S+\)", line.text))
    reach = 5 if units > 1 and len(chunks) > 1 else 2.8  # In pitches. A line of units belongs to what is under it.
    if below.top - line.top > reach * line.pitch or re.match(r"(Table|Tab\.|\d+\.\d) ", line.text):
        return False
    if each.is_crowded or (re.search("[:=]", line.text) and len(chunks) < max(4, len(columns) - 2)):
        return False
    if _is_parameter(each, len(columns)):
        return False
    if len(chunks) > 1:
        return all(len(chunk.words) <= 12 for chunk in chunks)
    if units > 1:
        return True
    is_centred = len(line.words) == 1 and chunks[0].right < below.words[0].left  # Between the lines of its neighbours.
    return (
        len(line.words) <= 3
        and len(touched(chunks[0], columns)) <= 2
        and (nearest(chunks[0], columns) > 0 or is_centred)
    )


def _is_parameter(each: _Set, width: int) -> bool:
    """Whether a line is a name with its value, which may have its unit in a column of its own."""
    *before, last = each.chunks
    if len(before) == 1:
        return width == 2 and last.text[0].isdigit()
    return each.figures == 1 and bool(before and before[-1].is_figure and re.fullmatch(figures.UNIT, last.text, re.I))


def _with_name_column(columns: list[Word], sets: Sequence[_Set]) -> list[Word]:
    """Names that never share a line with the figures have a column all the same."""
    outside = [chunk for each in sets if not each.is_crowded for chunk in each.chunks if chunk.right < columns[0].left]
    return [*columns_of(outside), *columns] if len(outside) > 1 else columns


def _heading(sets: Sequence[_Set], columns: Sequence[Word], table: int) -> Row:
    cells: list[list[list[Word]]] = [[[] for _ in sets] for _ in columns]  # The words of each line of each column.
    for number, each in enumerate(sets):
        below = [chunk for later in sets[number + 1 :] for chunk in later.chunks]
        for position, chunk in enumerate(each.chunks):
            over = touched(chunk, columns) or [nearest(chunk, columns)]
            is_parted = len({tuple(itertools.chain(*cells[index][:number])) for index in over} - {()}) > 1
            if len(each.chunks) == len(columns):
                cells[position][number] += chunk.words
            elif len(over) == 1 or (not is_parted and _spans_units(over, below, columns)):
                for index in over:
                    cells[index][number] += chunk.words
            else:  # Several headings that stand too close to tell apart.
                for word, index in zip(chunk.words, _divided(chunk.words, columns), strict=True):
                    cells[index][number].append(word)
    texts = ["\n".join(" ".join(word.text for word in words) for words in cell if words) for cell in cells]
    line = sets[0].line
    boxes = [box_of(itertools.chain(*cell)) for cell in cells] if line.page else []
    return Row(
        [figures.mended(text).replace("\n", " ") for text in texts], line.place, line.page, table, True, boxes=boxes
    )


def _divided(words: Sequence[Word], columns: Sequence[Word]) -> list[int]:
    """The column of each word. A unit ends the heading of the word before it, wherever it stands."""
    found: list[int] = []
    for before, word in zip([None, *words], words, strict=False):
        closes = before and figures.BRACKETED_UNIT.fullmatch(word.text) and not before.text.endswith(")")
        found.append(found[-1] if closes and not touched(word, columns) else nearest(word, columns))
    return found


def _spans_units(over: Sequence[int], below: Sequence[Chunk], columns: Sequence[Word]) -> bool:
    under = [chunk for chunk in below if nearest(chunk, columns) in over]
    return len(under) == len(over) and all(re.fullmatch(r"\(?\S{1,7}\)?", chunk.text) for chunk in under)


def _body(sets: Sequence[_Set], columns: Sequence[Word], table: int) -> Iterator[Row]:
    """Each line that is no row of its own joins the nearest that is, unless that would put a figure on another."""
    lines = [_placed(each, columns) for each in sets]
    starts = _row_starts(sets, lines, len(columns))
    rows = {index: {column: list(cell) for column, cell in (lines[index] or {}).items()} for index in starts}
    passed = 0
    for index, (each, cells) in enumerate(zip(sets, lines, strict=True)):
        if passed < len(starts) and starts[passed] == index:
            passed += 1
        elif cells is not None:
            around = starts[max(passed - 1, 0) : passed + 1]
            gaps = {start: abs(sets[start].line.top - each.line.top) for start in around}
            start = min(gaps, key=gaps.__getitem__, default=index)
            if passed and _wraps(rows[around[0]], cells):
                start = around[0]
            elif start == index or (each.figures and _clashes(rows[start], cells)):
                start, rows[index] = index, {}
            for column, cell in cells.items():
                held = rows[start].setdefault(column, [])
                at = len(held) if start <= index else len(held) - len((lines[start] or {}).get(column, ()))
                held[at:at] = cell
    sample = max(rows.values(), key=len, default={})
    for page, indexes in itertools.groupby(range(len(sets)), lambda index: sets[index].line.page):
        for number, index in enumerate((index for index in indexes if index in rows or lines[index] is None), 1):
            line = sets[index].line
            place = line.place + (f", row {number} of a table" if page else "") + ", column {}"
            if index in rows:
                row = [rows[index].get(column, []) for column in range(len(columns))]
                texts = ["\n".join(chunk.text for chunk in cell) for cell in row]
                boxes = [box_of(word for chunk in cell for word in chunk.words) for cell in row] if page else []
                yield Row(texts, place, page, table, loose=True, boxes=boxes)
            elif counted := _counted(line, sample, len(columns)):
                yield Row(counted, place, page, table, True, boxes=[box_of(line.words)] * len(counted) if page else [])
            else:
                yield _prose(sets[index])


def _placed(each: _Set, columns: Sequence[Word]) -> _Cells | None:
    """None if the line's figures cannot be given to the columns by their positions."""
    if each.is_crowded and not (len(each.chunks) == len(columns) and _lie_within(each.chunks, columns)):
        return None
    cells: _Cells = {}
    for chunk in each.chunks:
        if len(touched(chunk, columns)) > 1 and (chunk.is_figure or figures.ends_in_figures(chunk.text.split())):
            return None
        cells.setdefault(nearest(chunk, columns), []).append(chunk)
    return cells


def _counted(line: Line, sample: _Cells, width: int) -> list[str] | None:
    """The cells of a row with single spaces, if it has a figure wherever the fullest row has, and nowhere else."""
    tokens, expected = figures.tokens_of(line.text), _with_figures(sample)
    cells = list(tokens) if 0 in expected else figures.counted(tokens, width - 1) or []
    found = {column for column, cell in enumerate(cells) if figures.is_figure(cell)}
    return cells if len(cells) == width and found == expected else None


def _with_figures(cells: _Cells) -> set[int]:
    return {column for column, cell in cells.items() if any(chunk.is_figure for chunk in cell)}


def _clashes(row: _Cells, cells: _Cells) -> bool:
    return not _with_figures(cells).isdisjoint(_with_figures(row))


def _wraps(above: _Cells, cells: _Cells) -> bool:
    """Whether each figure that stands under another is the rest of it, as in "699-" over "716" or "29" over "±2"."""
    pairs = [(above[column][-1].text, cells[column][0].text) for column in _with_figures(above) & _with_figures(cells)]
    return bool(pairs) and all(a[-1] in "-–~±" or (b[0] in "±~" and not re.search("[±~]", a)) for a, b in pairs)


def _row_starts(sets: Sequence[_Set], lines: Sequence[_Cells | None], width: int) -> list[int]:
    """A line of a few figures, in just the columns that the rows around it leave empty, is a merged cell's."""
    full = [
        (index, cells)
        for index, (each, cells) in enumerate(zip(sets, lines, strict=True))
        if cells and (each.is_data or len(each.chunks) > max(2, width / 2))
    ]
    filled = [_with_figures(cells) for _, cells in full]

    def is_part(position: int) -> bool:
        own, around = filled[position], filled[max(position - 1, 0) : position] + filled[position + 1 : position + 2]
        if position and _wraps(full[position - 1][1], full[position][1]):
            return True
        return bool(own) and len(around) == 2 and all(own.isdisjoint(each) and len(own) < len(each) for each in around)

    return [index for position, (index, _) in enumerate(full) if not is_part(position)]


def _prose(each: _Set) -> Row:
    line = each.line
    boxes = [box_of(line.words)] if line.page else []
    return Row(["  ".join(chunk.text for chunk in each.chunks)], line.place, line.page, boxes=boxes)
