"""One page of a PDF: its ruled tables, with their merged cells, and the lines around them."""

import bisect
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from rfexposure.documents.formats.plain import raised, tidy
from rfexposure.documents.formats.turning import Box, Char, turned, turns_of, upright
from rfexposure.documents.formats.words import Line, Word

Cells = list[list[str]]

_THIN_PT = 2.5
_SYMBOLS = {0xF0B1: "±", 0xF02D: "-", 0xF06D: "µ", 0xF070: "π", 0xF0A3: "≤", 0xF0B4: "×", 0xF03D: "=", 0xF0D6: "√"}
_NUMBER = re.compile(r"[-+−–]?\d+(?:[.,]\d+)?(?: ?± ?[\d.]+)?")


class Grid(NamedTuple):
    rows: Cells
    top: float

    @property
    def text(self) -> str:
        return " ".join(" ".join(dict.fromkeys(cell for row in self.rows for cell in row)).split())


Part = Line | Grid


class Page(NamedTuple):
    parts: list[Part]  # From the top down, and text that runs another way after that.
    height: float


def read_page(page: Any, place: str) -> Page:
    size = float(page.width), float(page.height)
    chars = _chars(page)
    placed: list[tuple[int, Part]] = []
    for table in sorted(_ruled(page), key=_area):
        left, top, right, bottom = table.bbox
        inside = [c for c in chars if left <= (c["x0"] + c["x1"]) / 2 <= right and top <= _middle(c) <= bottom]
        turns = _main_turns(inside)
        if rows := _turned_grid(table.cells, inside, turns, size):
            placed.append((turns, Grid(rows, turned(table.bbox, turns, *size)[1])))
            taken = set(map(id, inside))
            chars = [char for char in chars if id(char) not in taken]
    for turns in {char["turns"] for char in chars}:
        lines = _lines(upright((char for char in chars if char["turns"] == turns), turns, *size))
        placed += ((turns, line._replace(place=place, page=page.page_number)) for line in lines)
    placed.sort(key=lambda pair: (pair[0], pair[1].top))
    sideways = bool(placed) and all(turns % 2 for turns, _ in placed)
    return Page([part for _, part in placed], size[0] if sideways else size[1])


def _chars(page: Any) -> list[Char]:
    # Bold type is sometimes the same character printed twice.
    unique = {(c["text"], round(c["x0"]), round(c["top"])): c for c in page.chars if c["text"].strip()}
    for char in unique.values():
        char["turns"] = turns_of(char, page.rotation)
    return [c for c in unique.values() if c["turns"] is not None and max(c["width"], c["height"]) > 1]


def _area(table: Any) -> float:
    left, top, right, bottom = table.bbox
    return float((right - left) * (bottom - top))


def _main_turns(chars: Sequence[Char]) -> int:
    """That of the digits where there are any, since headings can be set sideways over upright figures."""
    found = [char["turns"] for char in chars if char["text"].isdigit()] or [char["turns"] for char in chars]
    return int(max(set(found), key=found.count, default=0))


def _turned_grid(boxes: Sequence[Box], chars: Sequence[Char], turns: int, size: tuple[float, float]) -> Cells | None:
    moved = upright(chars, turns, *size)
    originals = {id(each): char for each, char in zip(moved, chars, strict=True)}

    def lines_of(cell: Sequence[Char]) -> list[Line]:
        own = [originals[id(char)] for char in cell]
        return list(_lines(upright(own, _main_turns(own), *size)))

    return _grid([turned(box, turns, *size) for box in boxes], moved, lines_of)


def _middle(char: Char) -> float:
    return float(char["top"] + char["bottom"]) / 2


def _ruled(page: Any) -> list[Any]:
    """Only drawn rules count: word processors shade a cell with one box for each line of its text."""

    def is_rule(shape: dict[str, Any]) -> bool:
        if shape["object_type"] not in {"rect", "curve"}:
            return bool(shape["object_type"] == "line")
        return bool(shape.get("stroke")) or min(shape["width"], shape["height"]) <= _THIN_PT

    rules = page.filter(is_rule)
    return list(rules.find_tables()) if len(rules.edges) < 20_000 else []


def _lines(chars: Iterable[Char]) -> Iterator[Line]:
    """The largest type sets each line, and smaller type joins the line that it overlaps."""
    groups: list[list[Char]] = []
    for char in sorted(chars, key=lambda char: (-round(char["size"]), char["top"])):
        for group in reversed(groups):
            lead = group[0]
            slack = 0.3 if char["size"] > 0.85 * lead["size"] else 0.55
            if abs(_middle(char) - _middle(lead)) <= slack * lead["size"]:
                group.append(char)
                break
        else:
            groups.append([char])
    for group in sorted(groups, key=lambda group: _middle(group[0])):
        if words := [word for word in _words(sorted(group, key=lambda char: char["x0"])) if word.text]:
            size = group[0]["size"]
            yield Line(words, group[0]["top"], size, 1.2 * size, "")


def _words(chars: Sequence[Char]) -> Iterator[Word]:
    left, right, text, base = chars[0]["x0"], chars[0]["x0"], "", max(chars, key=lambda char: char["size"])
    was_raised = False
    for char in chars:
        if char["x0"] - right > 0.13 * char["size"] and text:
            yield Word(left, right, tidy(text))
            left, text = char["x0"], ""
        is_raised = char["size"] < 0.85 * base["size"] and base["bottom"] - char["bottom"] > 0.25 * base["size"]
        shown = re.sub(r"\(cid:\d+\)|[\ue000-\uf8ff]", "", char["text"].translate(_SYMBOLS))
        if not is_raised:
            base = char if char["size"] > 0.85 * base["size"] or len(text) > 3 else base
        else:
            shown = raised(shown).removeprefix("^") if was_raised else raised(shown)
        text += shown
        right, was_raised = max(right, char["x1"]), is_raised
    yield Word(left, right, tidy(text))


def _grid(
    boxes: Sequence[Box], chars: Sequence[Char], lines_of: Callable[[Sequence[Char]], list[Line]]
) -> Cells | None:
    xs, ys = (sorted({box[side] for box in boxes for side in sides}) for sides in ((0, 2), (1, 3)))
    owners = {
        (row, column): box
        for box in boxes
        for row in range(bisect.bisect_left(ys, box[1]), bisect.bisect_left(ys, box[3]))
        for column in range(bisect.bisect_left(xs, box[0]), bisect.bisect_left(xs, box[2]))
    }
    held: dict[object, list[Char]] = {}
    for char in chars:
        slot = bisect.bisect(ys, _middle(char)) - 1, bisect.bisect(xs, (char["x0"] + char["x1"]) / 2) - 1
        held.setdefault(owners.setdefault(slot, (*slot, 0, 0)), []).append(char)  # An open side leaves no box.
    lines = {box: lines_of(each) for box, each in held.items()}
    cells = [[lines.get(owners.get((row, column)), []) for column in range(len(xs) - 1)] for row in range(len(ys) - 1)]
    # A column or row in which no cell begins is only a sliver between double rules.
    starts = {(bisect.bisect_left(ys, box[1]), bisect.bisect_left(xs, box[0])) for box in boxes if lines.get(box)}
    starts |= {slot for slot, box in owners.items() if box[2:] == (0, 0)}
    kept_rows, kept_columns = ({slot[side] for slot in starts} for side in (0, 1))
    cells = [[cell for c, cell in enumerate(row) if c in kept_columns] for r, row in enumerate(cells) if r in kept_rows]
    if len(kept_columns) < 2 or any(_holds_a_table(cell) for cell in lines.values()):
        return None
    return [line for row in cells for line in _unstacked(row)]


def _holds_a_table(cell: Sequence[Line]) -> bool:
    """Whether the rules are only a frame, or leave several columns in one box."""
    return any(sum(bool(_NUMBER.fullmatch(word.text)) for word in line.words) >= 4 and _spread(line) for line in cell)


def _spread(line: Line) -> bool:
    return sum(b.left - a.right > line.size for a, b in zip(line.words, line.words[1:], strict=False)) >= 3


def _unstacked(row: Sequence[Sequence[Line]]) -> Cells:
    """Rows with no rule between them share their boxes: several boxes then hold as many numbers, one under another."""
    stacks = [cell for cell in row if len(cell) > 1 and all(_NUMBER.fullmatch(line.text) for line in cell)]
    tallest: Sequence[Line] = max(stacks, key=len, default=())
    if len({id(cell) for cell in stacks if len(cell) == len(tallest)}) < 2:
        return [["\n".join(line.text for line in cell) for cell in row]]
    grid: list[list[list[str]]] = [[[] for _ in row] for _ in tallest]
    for column, cell in enumerate(row):
        for line in cell:
            nearest = min(range(len(tallest)), key=lambda index: abs(tallest[index].top - line.top))
            for index in range(len(tallest)) if len(cell) == 1 else [nearest]:
                grid[index][column].append(line.text)
    return [["\n".join(cell) for cell in line] for line in grid]
