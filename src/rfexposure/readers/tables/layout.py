"""Find the tables among a document's rows: titles, headings, data, totals and notes."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from rfexposure.documents.formats.plain import Plain, Row, refusal
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.notes import Remark
from rfexposure.readers.tables import cells
from rfexposure.readers.tables.across import unfolded
from rfexposure.readers.tables.columns import settle
from rfexposure.readers.tables.glossary import LABELS, SOURCES, Overrides, meaning_of, override_key
from rfexposure.readers.tables.headings import figures_in, heading_at, is_single, known_in
from rfexposure.readers.tables.listing import Column, Entry, Listing
from rfexposure.readers.tables.side_by_side import stacked
from rfexposure.readers.tables.technology import designator_of, names_a_mode, technology_of
from rfexposure.readers.tables.transposed import transposed

_NOTE = re.compile(r"(?i)\W*(notes?|remarks?|where|source|working|注|备注)(?![a-z])|[*#†¹²³^]|\(\d\)|\[\d\]")
_TOTAL = re.compile(r"(?i)\W*(sum|total|verdict|result|worst|max(imum)?\b|simultaneous|co-?locat|Σ|∑)")
_ONLY_TOTAL = re.compile(r"(?i)(sum|totals?|Σ|∑)\W*")
_CONTINUED = re.compile(r"(?i)\bcont(inued|'?d|\.)|\bpage \d")
_MOST_TABLES = 1000


class Layout(NamedTuple):
    plain: Plain
    listings: list[Listing]
    lines: list[Row]  # The prose, with each row of a list of labels and values as a line.
    stray: list[Row]  # Rows in or right under a table of modes that are not part of it.
    misfits: Sequence[Row] = ()  # Rows that carry on a table of modes but do not fit its columns.


def find_layout(plain: Plain, overrides: Overrides, *, all_used: bool = True) -> Layout:
    """With `all_used`, an override that matches no heading is an error."""
    finder = _Finder(overrides)
    rows = list(stacked([row for row in plain.rows if not row.furniture], overrides))
    index = 0
    while index < len(rows):
        index = finder.step(rows, index)
    listings = [listing for listing in finder.listings if listing.entries]
    if sum(listing.has_modes for listing in listings) > _MOST_TABLES:
        raise refusal(plain.name, f"There are more than the limit of {_MOST_TABLES:,} tables of modes. Split the file.")
    for listing in listings:
        settle(listing)
    if all_used:
        _check_used(overrides, [column.heading for listing in listings for column in listing.columns])
    listings = [part for listing in listings for part in unfolded(listing)]
    furniture = {row.cells[0]: row for row in plain.rows if row.furniture}
    return Layout(plain, listings, [*finder.lines, *furniture.values()], finder.stray, finder.misfits)


def _check_used(overrides: Overrides, headings: Sequence[str]) -> None:
    used = {override_key(heading, overrides) for heading in headings}
    if unused := [key for key in overrides if key not in used]:
        shown = ", ".join(list(dict.fromkeys(map(quoted, headings)))[:30])
        message = f"No column is headed {quoted(unused[0])}. The headings are: {shown}."
        raise InputError(Problem(message, place="--column"))


class _Finder:
    def __init__(self, overrides: Overrides) -> None:
        self.overrides = overrides
        self.listings: list[Listing] = []
        self.lines: list[Row] = []
        self.stray: list[Row] = []
        self.misfits: list[Row] = []
        self.current: Listing | None = None  # The table that a row of data would join.
        self.modes: Listing | None = None  # The last table of modes that has rows.
        self.table = 0  # The number that the current table's last row has in its document.
        self.since: list[Row] = []  # The prose since the last row of data.
        self.adjoining = False  # The row before belongs to the current table.

    def step(self, rows: Sequence[Row], index: int) -> int:
        """Take one row, or a whole heading, and return the next index."""
        row = rows[index]
        if all(cells.is_empty(cell) for cell in row.cells) or self._is_only_numbered(row):
            self.adjoining &= any(row.cells)
            return index + 1
        if row.table and (end := self._transposed(rows, index) or self._heading(rows, index)):
            return end
        if row.table and not is_single(row) and (listing := self._owner(row)):
            self._add(listing, row)
        else:
            self._prose(row, rows[index + 1] if index + 1 < len(rows) else None)
        return index + 1

    def _is_only_numbered(self, row: Row) -> bool:
        """An unused row of a form."""
        if not (self.current and self.current.has_modes and row.table == self.table):
            return False
        first, *rest = row.cells
        return first.isdecimal() and not any(rest) and self.current.columns[0].meaning.quantity in {"", "other"}

    def _transposed(self, rows: Sequence[Row], index: int) -> int | None:
        opens = not index or not any(rows[index - 1].cells) or is_single(rows[index - 1])
        if not opens or not (found := transposed(rows, index, self.overrides)):
            return None
        self._open(found[0])
        self.current = self.modes = None
        return found[1]

    def _heading(self, rows: Sequence[Row], start: int) -> int | None:
        if not (found := heading_at(rows, start, self.overrides)):
            return None
        columns, end = found
        following = next((row for row in rows[end : end + 4] if any(row.cells) and not is_single(row)), None)
        if not self._is_credible(rows[start], columns, following):
            return None
        if self._is_repeated(columns) and not self._starts_over(following):
            self.since = []
        else:
            self._open(Listing(columns))
        self.table, self.adjoining = rows[start].table, True
        return end

    def _is_credible(self, first: Row, columns: Sequence[Column], following: Row | None) -> bool:
        """Whether a row of words is a heading, and not a row of data that has no figures."""
        known, current = known_in(columns), self.current
        fits_modes = current and current.has_modes and len(first.cells) == len(current.columns)
        if known < 2 and (self.adjoining or (fits_modes and names_a_mode(first.texts[0]))):
            return False
        return known > 2 or bool(following and figures_in(following)) or any(c.meaning.units for c in columns)

    def _is_repeated(self, columns: Sequence[Column]) -> bool:
        same = self.current and [c.heading for c in self.current.columns] == [c.heading for c in columns]
        return bool(same) and all(_CONTINUED.search(line.cells[0]) for line in self.since)

    def _starts_over(self, row: Row | None) -> bool:
        """A table that stands apart on its page and begins with the same mode again is another radio's."""
        if self.adjoining or not (row and self.current and self.current.entries):
            return False
        first, last = self.current.entries[0], self.current.entries[-1]
        return row.page == last.row.page and row.cells[0] == first.cells[0]

    def _open(self, listing: Listing) -> None:
        lines = [line.cells[0] for line in self.since]
        footnotes = self.listings[-1].footnotes if self.listings else []
        # The last line is this table's title, even under another's notes.
        if len(footnotes) == len(lines) > 1 and not _NOTE.match(lines[-1]) and not lines[-1].endswith("."):
            footnotes.pop()
        listing.before = lines[len(footnotes) :]
        self.listings.append(listing)
        self.current, self.since, self.adjoining = listing, [], False

    def _owner(self, row: Row) -> Listing | None:
        current, modes = self.current, self.modes
        if current and self._continues(current, row):
            return current
        # What stands between the pages of a table, such as a letterhead, does not end it.
        if modes and modes is not current and _is_on_next_page(modes, row) and _fits(modes, row):
            self.since = []
            return modes
        return None

    def _continues(self, listing: Listing, row: Row) -> bool:
        lead = row.texts[0]
        if not listing.has_modes:
            return self.adjoining and not lead.endswith(":")
        if row.table != self.table and len(row.cells) != len(listing.columns):
            return False
        powered = _is_powered(listing, row.cells)
        complete = powered and figures_in(row) > 1
        if complete and (self.adjoining or (row.table == self.table and not lead.endswith(":"))):
            return True
        if (_is_setting(lead) or _NOTE.match(lead)) and not _TOTAL.match(lead):
            return False
        return self.adjoining or powered or (row.table == self.table and (names_a_mode(lead) or figures_in(row) > 1))

    def _add(self, listing: Listing, row: Row) -> None:
        entry = Entry(row, _lined_up(listing, row))
        if self.since and len(self.since[-1].cells[0]) < 80 and not _CONTINUED.search(self.since[-1].cells[0]):
            entry.section = self.since[-1].cells[0]
        elif listing.entries:
            entry.section = listing.entries[-1].section
        if _TOTAL.match(row.texts[0]) and _is_total(listing, entry):
            listing.totals.append(entry)
        else:
            listing.entries.append(entry)
        listing.footnotes, listing.after = [], []
        self.current, self.table, self.since, self.adjoining = listing, row.table, [], True
        if listing.has_modes:
            self.modes = listing if listing.entries else self.modes
        elif len(row.texts) <= 5 and not cells.amounts(row.texts[0]):
            self._line(row)

    def _line(self, row: Row) -> Row:
        label, *rest = (" ".join(text.splitlines()) for text in row.texts)
        line = row._replace(cells=[f"{label.rstrip(': ')}: {' '.join(rest)}" if rest else label])
        self.lines.append(line)
        return line

    def _prose(self, row: Row, following: Row | None) -> None:
        line = self._line(row)
        text = line.cells[0]
        if listing := self.current or (self.listings[-1] if self.listings else None):
            if len(listing.footnotes) == len(self.since) and _is_footnote(text, listing.footnotes):
                listing.footnotes.append(text)
            listing.after.append(text)
            if row.table and listing.has_modes and listing.entries and not _NOTE.match(text):
                self._keep_if_mode(listing, row, following)
        self.since.append(line)
        self.adjoining = False

    def _keep_if_mode(self, listing: Listing, row: Row, following: Row | None) -> None:
        """A row that is taken for prose but might be a mode is not dropped in silence."""
        if not is_single(row) and (_is_setting(row.texts[0]) or (self.since and not _may_be_mode(row))):
            return
        if row.table == listing.entries[-1].row.table:
            if not is_single(row) or (self.adjoining and _is_bare_mode(listing, row.texts[0], following)):
                self.stray.append(row)
        elif listing is self.current and figures_in(row) > 1 and not self.since:
            (self.misfits if _is_on_next_page(listing, row) else self.stray).append(row)


def _is_setting(label: str) -> bool:
    return label.endswith(":") or meaning_of(label).quantity in {"gain", "distance", "tolerance"}


def _may_be_mode(row: Row) -> bool:
    return names_a_mode(row.texts[0]) or any(cells.amounts(cell) for cell in row.cells)


def _is_powered(listing: Listing, texts: Sequence[str]) -> bool:
    return any(cells.amounts(texts[c.position]) for c in listing.of(*SOURCES) if c.position < len(texts))


def _is_on_next_page(listing: Listing, row: Row) -> bool:
    page = listing.entries[-1].row.page
    return page is not None and row.page == page + 1


def _fits(listing: Listing, row: Row) -> bool:
    return len(row.cells) == len(listing.columns) and figures_in(row) > 1 and _is_powered(listing, row.cells)


def _lined_up(listing: Listing, row: Row) -> list[str]:
    """In a row that is too short and begins with a figure, a merged name has dropped out at the front."""
    padding = [""] * (len(listing.columns) - len(row.cells))
    if padding and row.loose and listing.columns[0].meaning.quantity in LABELS and cells.amounts(row.cells[0]):
        return [*padding, *row.cells]
    return [*row.cells, *padding]


def _is_total(listing: Listing, entry: Entry) -> bool:
    """For a row whose name begins like a total's. "Max. power" can be a mode, and "Total" the sum of chains."""
    if listing.of("sum"):
        return False
    has_frequency = any(cells.amounts(entry.cells[column.position]) for column in listing.of("frequency"))
    if not _is_powered(listing, entry.cells):
        return not (has_frequency and listing.has_modes)
    if not _ONLY_TOTAL.fullmatch(entry.cells[0]):
        return False
    if len({technology_of(listing.label(each)) for each in listing.entries} - {""}) < 2:
        return False
    if has_frequency and not _sums_frequencies(listing, entry):
        return False
    message = f"The row {quoted(entry.cells[0])} adds up several radios, and is not read as a mode."
    listing.remarks.append(Remark("row-not-read", "warning", message))
    return True


def _sums_frequencies(listing: Listing, total: Entry) -> bool:
    """A spreadsheet's row of totals adds up every column."""
    position = listing.of("frequency")[0].position
    try:
        parts = sum(float(entry.cells[position]) for entry in listing.entries)
        return abs(float(total.cells[position]) - parts) < 1
    except ValueError:
        return False


def _is_bare_mode(listing: Listing, text: str, following: Row | None) -> bool:
    """Whether a row of one cell is a mode that has lost its figures or its separators, and not a title."""
    if len(re.findall(r"(?:^|[;,| ])-?\d+(?:\.\d+)?(?=[;,| ]|$)", text)) > 2:
        return True
    if not names_a_mode(text) or not re.search(r"\d", text):
        return False
    if not following or not any(following.cells):
        return True
    under_titles = listing.entries[0].section or designator_of(text)
    return not under_titles and bool(figures_in(following)) and names_a_mode(following.cells[0])


def _is_footnote(text: str, earlier: Sequence[str]) -> bool:
    if _NOTE.match(text):
        return True
    if not earlier:
        return False
    runs_on = len(earlier[-1]) > 70 and not earlier[-1].endswith(".")
    return runs_on or bool(re.match(r"\d\. ", text))
