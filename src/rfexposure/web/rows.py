"""A document without pages, as the page shows it: its rows of text."""

from collections.abc import Collection
from typing import Any

from rfexposure.documents.formats.plain import Plain
from rfexposure.documents.layout import Spot

_MOST_ROWS, _ROWS_AROUND = 600, 3


class Rows:
    """The rows of a document without pages, and which of them was asked about."""

    def __init__(self, plain: Plain) -> None:
        self.rows = plain.rows
        self.by_cells = {id(row.cells): index for index, row in enumerate(plain.rows) if row.cells}
        self.by_place = {row.place: index for index, row in reversed([*enumerate(plain.rows)]) if row.place}
        self.asked: set[int] = set()

    def cell(self, spot: Spot) -> tuple[int, int | None] | None:
        """Its row and column. A row that was put together from others has no column that can be trusted."""
        found: tuple[int, int | None]
        if (index := self.by_cells.get(id(spot.row.cells))) is not None:
            found = index, spot.column if spot.before is None else None
        elif (index := self.by_place.get(spot.row.place)) is not None:
            cells = self.rows[index].cells
            same = cells[spot.column : spot.column + 1] == spot.row.cells[spot.column : spot.column + 1]
            found = index, spot.column if same else None
        else:
            return None
        self.asked.add(index)
        return found

    def shown(self) -> dict[str, Any]:
        """The first rows, and those around the ones that were asked about."""
        near: Collection[int] = {at + step for at in self.asked for step in range(-_ROWS_AROUND, _ROWS_AROUND + 1)}
        filled = [(index, row) for index, row in enumerate(self.rows) if row.picture or any(row.cells)]
        rows = [
            {"index": index, "table": row.table, "cells": [*row.cells] or ["(a picture)"]}
            for index, row in filled
            if index < _MOST_ROWS or index in near
        ]
        return {"rows": rows, "rows_left_out": len(filled) - len(rows)}
