"""Every mode of a document, with what was assumed and what was passed over."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rfexposure import display
from rfexposure.documents.formats.plain import MOST_ROWS, refusal
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.notes import Note, Remark, grouped
from rfexposure.readers.tables import around, cells, context
from rfexposure.readers.tables.around import TableMode
from rfexposure.readers.tables.glossary import LABELS, RESULTS, SOURCES
from rfexposure.readers.tables.layout import Layout
from rfexposure.readers.tables.listing import Column, Entry, Listing
from rfexposure.readers.tables.running_text import text_listings
from rfexposure.readers.tables.safe_reading import Reading, RowReader
from rfexposure.readers.tables.tune_up import add_tune_ups, tune_ups_in

_FACTORS = ("gain", "array", "amplifier", "tolerance", "loss", "duty", "chains", "correlated")
_USED = {*LABELS, *SOURCES, *_FACTORS, "frequency", "unit"}
_NO_INPUTS = {*RESULTS, "verdict", "other", "distance", "allowed_gain", "method"}
_MOST_PROBLEMS = 500
_NOT_APPLICABLE = Remark("row-not-read", "warning", "The row is marked as not applicable, and is left out.")


class ModeTable(NamedTuple):
    listing: Listing
    modes: list[TableMode]


def read_modes(
    layout: Layout, *, text_gain: bool = True, text_tolerance: bool = True, distance: bool = True
) -> tuple[list[ModeTable], list[Note]]:
    """The options say whether those are wanted, or are given elsewhere."""
    name = layout.plain.name
    notes = list(layout.plain.notes)
    listings = _chosen(layout, notes)
    if sum(len(listing.entries) for listing in listings) > MOST_ROWS:
        raise refusal(name, f"There are more than the limit of {MOST_ROWS:,} rows. Split the file.")
    problems = list(_unread_rows(layout, notes))
    tune_ups = tune_ups_in([each for each in layout.listings if each.has_modes and each not in listings])
    tables = []
    for listing in listings:
        reader = _TableReader(layout, listing)
        modes = list(reader.modes(problems))
        remarks = [*listing.remarks]
        remarks += around.add_gain(layout, listing, modes) if text_gain else ()
        remarks += around.add_tolerance(layout, listing, modes) if text_tolerance else ()
        remarks += add_tune_ups(tune_ups, listing, modes)
        remarks += around.add_distance(layout, listing, modes) if distance else ()
        remarks += _ignored_columns(listing, _USED | {"distance", "reflection"} if distance else _USED)
        notes += [*grouped(reader.remarks), *(Note(*remark, reader.where) for remark in remarks)]
        if modes:
            tables.append(ModeTable(listing, modes))
    if problems or not tables:
        raise InputError(*problems or [Problem("No row of the table holds a mode. Fill it in.", place=name)])
    return tables, list(dict.fromkeys(notes))


def _unread_rows(layout: Layout, notes: list[Note]) -> Iterator[Problem]:
    for row in layout.misfits:
        message = "The table seems to go on here, but with other columns. Copy it into a spreadsheet, and read that."
        yield Problem(message, place=row.place_of(0))
    for row in layout.stray:
        text = quoted(" | ".join(row.texts))
        if len(row.texts) == 1:
            message = f"{text} looks like a mode, but has no cells for its figures. Complete or delete it."
            yield Problem(message, place=row.place_of(0))
        else:
            notes.append(Note("row-not-read", "warning", f"{text} is not read as a mode.", row.place_of(0)))


def _ignored_columns(listing: Listing, used: set[str]) -> Iterator[Remark]:
    if not (ignored := [column for column in listing.columns if column.meaning.quantity not in used]):
        return
    headings = [quoted(column.heading or f"column {column.position + 1}") for column in ignored]
    message = f"Not used: {display.listed(headings, 30)}. Printed results are calculated afresh."
    if any(_may_be_input(listing, column) for column in ignored):
        yield Remark("columns-ignored", "warning", f"{message} If one of these is an input, name it with --column.")
    else:
        yield Remark("columns-ignored", "info", message)


def _may_be_input(listing: Listing, column: Column) -> bool:
    if column.heading:
        return column.meaning.quantity not in _NO_INPUTS and bool(column.meaning.units)
    return column.position > 0 and any(cells.amounts(entry.cells[column.position]) for entry in listing.entries)


def _is_a_mention(listing: Listing) -> bool:
    """A power in a sentence, with no gain to go with it, is too little to make a mode of."""
    return all(column.has("prose") for column in listing.of(*SOURCES)) and not listing.of("gain", "eirp", "erp")


def _chosen(layout: Layout, notes: list[Note]) -> list[Listing]:
    listings = [listing for listing in layout.listings if listing.has_modes]
    if not listings and (
        listings := [each for each in text_listings(layout.lines, worst=True) if not _is_a_mention(each)]
    ):
        message = "The figures were read from running text, not from a table. Check each against the document."
        notes.append(Note("read-from-text", "warning", message, layout.plain.name))
        layout.listings.extend(listings)
    if not listings:
        raise _no_table(layout)
    # A report often lists raw power measurements ahead of the table that evaluates them.
    evaluated = layout.plain.report and any(listing.has_results for listing in listings)
    raw = [each for each in listings if evaluated and not each.has_results and not each.of("gain", "eirp", "erp")]
    for listing in [*raw, *filter(_lacks_only_power, layout.listings)]:
        lacks = "neither gain nor results" if listing.has_modes else "no column of power"
        rows = display.counted(len(listing.entries), "row")
        message = f"A table of {rows} with {lacks} is passed over. Check that it holds no other mode."
        notes.append(Note("table-passed-over", "warning", message, listing.place))
    return [listing for listing in listings if listing not in raw]


def _lacks_only_power(listing: Listing) -> bool:
    if listing.has_modes:
        return False
    if listing.has_results:  # A table of limits has neither a gain nor the names of modes.
        return bool(listing.of("gain") or (listing.of("mode", "band") and listing.of("frequency")))
    return any(column.meaning.units for column in listing.of("frequency", "gain"))


def _no_table(layout: Layout) -> InputError:
    if sum(any(row.cells) for row in layout.plain.rows) == 1 and not layout.plain.report:
        return refusal(
            layout.plain.name, "No table of modes was found: there is only one row. Add a row for each mode."
        )
    headings = dict.fromkeys(quoted(c.heading) for each in layout.listings for c in each.columns if c.heading)
    message = "No table of modes was found: none has a column of power or EIRP."
    if headings:
        message += f" Its headings are {display.listed(list(headings), 12)}."
    if any(note.code == "assumed-encoding" for note in layout.plain.notes):
        message += " It was read as Windows-1252: if that is wrong, give --encoding, such as gbk."
    cure = 'If one holds the power, name it, as in --column "Pout=power dBm".' if headings else "Check the file."
    return refusal(layout.plain.name, f"{message} {cure}")


class _TableReader:
    def __init__(self, layout: Layout, listing: Listing) -> None:
        self.listing = listing
        self.remarks: list[tuple[Remark, str, str]] = []
        several = listing.page or any(each.has_modes and each is not listing for each in layout.listings)
        self.where = re.sub(r", (row|cell|column) .*", "", listing.place) if several else layout.plain.name
        self.sources, self.gains = listing.of(*SOURCES), listing.of("gain")
        unitless = any(not column.meaning.units for column in self.gains)
        stated = context.gains(line.cells[0] for line in layout.lines) if unitless else []
        self.rows = RowReader(listing, stated, hides_percent=layout.plain.hides_percent)
        self.figures = [column for column in listing.columns if column.meaning.quantity not in LABELS]
        self.width = 1 + max(column.position for column in listing.columns if column.heading)
        self.has_gains = any(not cells.is_empty(e.cells[c.position]) for c in self.gains for e in listing.entries)

    def modes(self, problems: list[Problem]) -> Iterator[TableMode]:
        radios, heading_cm = self.listing.of("radio"), context.heading_distance_cm(self.listing)
        for entry in self.listing.entries:
            name = self.listing.label(entry)
            if self._is_not_applicable(entry):
                self.remarks.append((_NOT_APPLICABLE, self.where, name))
                continue
            try:
                keys, distance_cm, said = self._read(entry)
            except InputError as error:
                problems += error.at(entry.place_of(0)).problems
                if len(problems) > _MOST_PROBLEMS or "--column" in str(error):
                    return
                continue
            radio = " ".join(" ".join(entry.cells[column.position] for column in radios).split())
            name = name or entry.section or radio
            self.remarks += ((remark, self.where, name or keys.get("frequency", "a row")) for remark in said)
            keys = {"name": name} | keys if name else keys
            yield TableMode(keys, entry, radio, heading_cm if distance_cm is None else distance_cm)

    def _is_not_applicable(self, entry: Entry) -> bool:
        marked = all(entry.cells[column.position] for column in self.sources)
        return marked and all(cells.is_empty(entry.cells[column.position]) for column in self.figures)

    def _read(self, entry: Entry) -> Reading:
        if extra := [index for index in range(self.width, len(entry.cells)) if cells.amounts(entry.cells[index])]:
            message = "The row has more cells than the heading. If a number has a decimal comma, put it in quotes."
            raise InputError(Problem(message, place=entry.place_of(extra[0])))
        reading = self.rows.read(entry)
        if reading.keys.keys().isdisjoint(SOURCES):
            raise self.listing.problem(entry, self.sources[0], "The power is missing. Fill it in, or delete the row.")
        if self.has_gains and "power" in reading.keys and "gain" not in reading.keys:
            raise self.listing.problem(entry, self.gains[0], "The gain is missing. Fill it in, or delete the row.")
        return reading
