"""The cells that a page's rules enclose."""

import bisect
from collections.abc import Iterator, Sequence

from rfexposure.documents.formats.plain import Box

_NEAR_PT = 3  # Rules this close are one, or meet.
_MOST_CROSSINGS = 100_000

_Rule = tuple[float, float, float]  # Where it stands, begins and ends.
_Point = tuple[float, float]


def ruled_tables(rules: Sequence[Box]) -> list[list[Box]]:
    """Each table is the boxes of its cells, which share corners."""
    across = list(_joined([(top, left, right) for left, top, right, bottom in rules if top == bottom]))
    down = list(_joined([(left, top, bottom) for left, top, right, bottom in rules if top != bottom]))
    tables: dict[_Point, list[Box]] = {}  # By each corner of their cells.
    for cell in _cells(across, down):
        corners = _corners(cell)
        table, *others = sorted({id(t): t for t in map(tables.get, corners) if t}.values(), key=len)[::-1] or [[]]
        for each in (cell, *(each for other in others for each in other)):
            table.append(each)
            tables.update(dict.fromkeys(_corners(each), table))
    return [table for table in {id(table): table for table in tables.values()}.values() if len(table) > 1]


def _corners(cell: Box) -> list[_Point]:
    left, top, right, bottom = cell
    return [(left, top), (right, top), (left, bottom), (right, bottom)]


def _joined(rules: list[_Rule]) -> Iterator[_Rule]:
    groups: list[list[_Rule]] = []
    for rule in sorted(rules):
        if not groups or rule[0] - groups[-1][-1][0] > _NEAR_PT:
            groups.append([])
        groups[-1].append(rule)
    for group in groups:
        level, spans = (group[0][0] + group[-1][0]) / 2, sorted(rule[1:] for rule in group)
        start, end = spans[0]
        for first, last in [*spans, (float("inf"), 0)]:
            if first > end + _NEAR_PT:
                yield from [(level, start, end)] * (end - start >= _NEAR_PT)
                start, end = first, last
            end = max(end, last)


def _cells(across: Sequence[_Rule], down: Sequence[_Rule]) -> Iterator[Box]:
    """From each crossing, the smallest box that is closed on all four sides."""
    levels = [rule[0] for rule in across]
    met: list[list[int]] = [[] for _ in across]  # For each rule across, the rules down that meet it, from the left.
    meeting: list[list[int]] = []
    crossings = 0
    for index, (x, top, bottom) in enumerate(down):
        reach = range(bisect.bisect_left(levels, top - _NEAR_PT), bisect.bisect(levels, bottom + _NEAR_PT))
        meeting.append([each for each in reach if across[each][1] - _NEAR_PT <= x <= across[each][2] + _NEAR_PT])
        for each in meeting[-1]:
            met[each].append(index)
        if (crossings := crossings + len(meeting[-1])) > _MOST_CROSSINGS:
            return
    sets = [set(each) for each in met]
    for left, own in enumerate(meeting):
        for position, top in enumerate(own):
            rights = met[top][bisect.bisect(met[top], left) :]
            corners = ((right, bottom) for bottom in own[position + 1 :] for right in rights if right in sets[bottom])
            if corner := next(corners, None):
                yield down[left][0], levels[top], down[corner[0]][0], levels[corner[1]]
