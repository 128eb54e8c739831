"""A table whose columns are understood, with the text around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rfexposure import physics
from rfexposure.documents.formats.plain import Row
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.notes import Remark
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.glossary import LABELS, RESULTS, SOURCES, Meaning
from rfexposure.readers.tables.unit_names import shown
from rfexposure.units import quantities

# What a unit is multiplied by, or in decibels added to, for MHz, cm, mW, numeric gain, mW/cm2, V/m, A/m and W/kg.
_FACTORS = {
    **quantities.MHZ_PER,
    **quantities.CM_PER,
    **quantities.MW_PER,
    **quantities.MW_CM2_PER,
    **quantities.V_M_PER,
    **quantities.A_M_PER,
    **quantities.W_KG_PER,
    "%": 0.01,
}
_LARGEST_TOLERANCE_DB = 6
_MOST_SPREAD_DB = 300  # Far past what a device accepts, and short of an overflow.
DECIBELS = quantities.DBM_PLUS | quantities.DBI_PLUS | {"db": 0.0, "dbuv/m": 0.0}


class Column(NamedTuple):
    position: int
    heading: str
    meaning: Meaning

    def has(self, *ideas: str) -> bool:
        return not self.meaning.ideas.isdisjoint(ideas)


class Value(NamedTuple):
    """One number of a cell."""

    column: Column
    printed: str
    digits: str
    unit: str
    spread_db: float | None = None
    below: bool = False

    @property
    def number(self) -> float:
        return float(self.digits)

    @property
    def half(self) -> float:
        return cells.half_digit(self.digits)

    @property
    def text(self) -> str:
        """As the device file takes it."""
        return f"{self.digits} {shown(self.unit)}"

    def linear(self, shift: float = 0) -> float:
        """In the base unit of its quantity, after adding `shift` in its own."""
        if self.unit in DECIBELS:
            return physics.linear_from_db(max(-300, min(300, self.number + shift + DECIBELS[self.unit])))
        return (self.number + shift) * _FACTORS.get(self.unit, 1)


@dataclass(eq=False)
class Entry:
    """A row of data. Its cells line up with the columns, and ditto marks are resolved."""

    row: Row
    cells: list[str]
    section: str = ""  # A title between the rows above it.
    places: list[str] | None = None  # Of each cell, where they do not lie in one row.

    def place_of(self, column: int) -> str:
        return self.places[column] if self.places else self.row.place_of(column)


@dataclass(eq=False)
class Listing:
    columns: list[Column]
    entries: list[Entry] = field(default_factory=list)
    totals: list[Entry] = field(default_factory=list)
    before: list[str] = field(default_factory=list)  # The lines since the table before, without that one's notes.
    footnotes: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)
    from_text: bool = False  # Gathered from a list or from sentences.
    whole: "Listing | None" = None  # The table with a column for each radio or band that this is a part of.
    remarks: list[Remark] = field(default_factory=list)  # What was assumed in laying it out.

    def of(self, *wanted: str) -> list[Column]:
        return [column for column in self.columns if column.meaning.quantity in wanted]

    @property
    def has_modes(self) -> bool:
        return any(column.meaning.quantity in SOURCES for column in self.columns)

    @property
    def has_results(self) -> bool:
        return bool(self.of(*RESULTS))

    @property
    def page(self) -> int | None:
        return self.entries[0].row.page

    @property
    def place(self) -> str:
        return self.entries[0].place_of(0)

    @property
    def caption(self) -> str:
        """The line above the table, unless it is the end of a paragraph."""
        last = " ".join(self.before[-1].split()) if self.before else ""
        sentence = last.endswith(".") and len(last.split()) > 8
        return "" if sentence or len(last) > 200 or (last[:1].islower() and len(last.split()) > 4) else last

    @cached_property
    def comma(self) -> cells.Comma:
        return cells.comma_of(cell for entry in self.entries for cell in entry.cells)

    def label(self, entry: Entry, *wanted: str) -> str:
        """The row's name: its band, mode, antenna and channel, or those of them that are `wanted`."""
        parts = []
        for column in self.of(*wanted or LABELS[1:]):
            cell = " ".join(re.sub(r"(?<=\S)[⁰¹²³⁴-⁹]+$|(?<=\w)\^\S+$", "", entry.cells[column.position]).split())
            if not cells.is_empty(cell):
                bare = column.meaning.quantity != "mode" and re.fullmatch(r"\d{1,3}|[IVX]+", cell)
                prefix = column.heading if column.meaning.quantity == "band" else column.meaning.quantity
                parts.append(f"{prefix} {cell}" if bare else cell)
        return " ".join(dict.fromkeys(parts))

    def values(self, entry: Entry, column: Column) -> list[Value]:
        """None for an empty cell. Raises `InputError` for one that cannot be read."""
        cell = entry.cells[column.position]
        if cells.is_empty(cell):
            return []
        try:
            if not (found := cells.amounts(cell)):
                raise InputError(f"{quoted(cell)} is not a number. Correct the cell, or delete the row.")
            return list(self._values(found, column))
        except InputError as error:
            raise self.problem(entry, column, str(error)) from None

    def _values(self, found: tuple[cells.Amount, ...], column: Column) -> Iterator[Value]:
        units = column.meaning.units
        for index, amount in enumerate(found):
            unit = amount.unit or (units[index] if len(units) == len(found) else column.meaning.unit)
            if column.meaning.quantity == "frequency":  # "2.412-2.462 GHz"
                unit = next((each.unit for each in found[index:] if each.unit), unit)
            digits = cells.digits_of(amount.printed, unit, self.comma) if amount.printed else ""
            value = Value(column, amount.printed, digits, unit, below=amount.below)
            if amount.spread:
                value = value._replace(spread_db=min(self._spread_db(value, amount), _MOST_SPREAD_DB))
            yield value

    def _spread_db(self, value: Value, amount: cells.Amount) -> float:
        """The 1 of "5±1" under watts may be in watts or in decibels, and the more of the two holds."""
        spread = float(cells.digits_of(amount.spread, "db", self.comma))
        if not value.digits or amount.spread_unit == "db":
            return spread
        if amount.spread_unit == "%":
            return round(physics.db_from_linear(1 + spread / 100), 4)
        if value.unit in quantities.MW_PER and value.number > 0:
            extra_mw = spread * quantities.MW_PER.get(amount.spread_unit or value.unit, 0)
            linear_db = round(physics.db_from_linear(1 + extra_mw / value.linear()), 4)
            in_watts = amount.spread_unit in quantities.MW_PER or spread > _LARGEST_TOLERANCE_DB
            return linear_db if in_watts else max(spread, linear_db)
        return spread

    def problem(self, entry: Entry, column: Column, message: str) -> InputError:
        return InputError(Problem(f"Under {quoted(column.heading)}: {message}", place=entry.place_of(column.position)))
