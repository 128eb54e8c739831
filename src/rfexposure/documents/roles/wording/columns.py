"""The rows of a table as records."""

import re
from collections.abc import Iterator, Sequence

from rfexposure.bands.technology import technologies_in
from rfexposure.documents.figures import Comma, Figure, comma_of, figures_of, plain_figure
from rfexposure.documents.layout import Entry, Grid, Spot
from rfexposure.documents.notation import ERROR_CELL, KIND_OF, cell_text, is_ditto, is_empty, shown, tokens_of
from rfexposure.documents.roles.records import LABELS, SOURCES, Column, Doubt, Record, Table, Value
from rfexposure.documents.roles.subjects import Subject, name_in, names_a_mode, stated_span
from rfexposure.documents.roles.wording.glossary import Overrides, interpret, meaning_of
from rfexposure.errors import InputError, quoted
from rfexposure.units.quantities import MHZ_PER, Span

# The kinds of unit that a role can have, where not every kind will do.
KINDS = {
    **dict.fromkeys([*SOURCES[:3], "compared"], ("power", "db")),
    **dict.fromkeys(["gain", "allowed_gain"], ("gain", "db")),
    **dict.fromkeys(["distance", "needed_distance"], ("length",)),
    **dict.fromkeys(["loss", "array", "amplifier", "correction"], ("db", "gain")),
    "tolerance": ("db", "percent", "power"),
    "duty": ("percent", "db"),
    "frequency": ("frequency",),
    "density": ("density",),
    "field": ("level",),
}
_WORDED = {*LABELS, "other", "method", "option", "unit", "verdict", "correlated"}
_MERGED = ("gain", "distance", "tolerance", "power", "loss", "duty")
_TOTAL = re.compile(r"(?i)\W*(sum|total|verdict|result|worst|max(imum)?\b|simultaneous|co-?locat|Σ|∑)")
_JOINT = re.compile(r"(?:±|\+/-|~|-|–|to)|±.*")
_SAMPLE = 300


def table_of(grid: Grid, order: int, overrides: Overrides) -> Table:
    entries = _joined(grid)
    sample = entries[:_SAMPLE]
    columns = [
        _settled(Column(position, heading, interpret(heading, overrides)), [each.cells[position] for each in sample])
        for position, heading in enumerate(grid.headings)
    ]
    table = Table(grid, _with_subjects(_with_ranges(columns)), order)
    printed = (token.printed for entry in sample for cell in entry.cells for token in tokens_of(cell))
    reader = _Reader(table, entries, comma_of(printed))
    for index in range(len(entries)):
        for record in reader.records(index):
            (table.totals if _is_total(record) else table.records).append(record)
    return table


def _joined(grid: Grid) -> list[Entry]:
    """With a range or a tolerance that takes several cells in the first of them."""
    spare = [n for n, heading in enumerate(grid.headings) if n and heading in {"", grid.headings[n - 1]}]
    if not any(_JOINT.fullmatch(entry.cells[n]) for entry in grid.entries[:_SAMPLE] for n in spare):
        return grid.entries
    found = []
    for entry in grid.entries:
        cells = list(entry.cells)
        for n in (n for n in spare if cells[n - 1] and _JOINT.fullmatch(cells[n])):
            count = 1 + (n + 1 in spare and not tokens_of(cells[n]))
            if tokens_of(whole := " ".join(cells[n - 1 : n + count])):
                cells[n - 1 : n + count] = [whole, *[""] * count]
        found.append(entry._replace(cells=cells))
    return found


def _settled(column: Column, cells: Sequence[str]) -> Column:
    """A column's role, once its cells are seen: they may carry the unit, or be words."""
    meaning, filled = column.meaning, [cell for cell in cells if not is_empty(cell) and not is_ditto(cell)]
    tokens = [found[0] for cell in filled if (found := tokens_of(cell))]
    if "given" in meaning.ideas or not filled:
        return column
    if not tokens and not meaning.units:
        worded = (
            meaning.role in {"", "value", "limit"}
            or (not column.position and meaning.role in KINDS)
            or (meaning.role == "frequency" and "band" in meaning.ideas)
        )
        role = "mode" if worded and (not column.position or any(map(names_a_mode, filled))) else meaning.role
        role = "verdict" if role in {"value", "limit"} and not any("=" in cell for cell in filled) else role
        return _as(column, role)
    only_named = not meaning.role and meaning.ideas <= {"channel", "neutral"} and names_a_mode(column.heading)
    if only_named and KIND_OF[meaning.unit] == "power":
        return _as(column, "power")  # "2412 MHz (dBm)"
    if tokens and all(not token.printed for token in tokens) and meaning.role in {"", "power"}:
        return _as(column, "tolerance")
    if not meaning.units and len(units := {token.unit for token in tokens} - {""}) == 1:
        own = meaning_of(f"{column.heading} ({shown(units.pop())})")
        if own.role == "other" or not own.units:
            return column
        return _settled(column._replace(meaning=own._replace(units=own.units[-1:])), cells)
    if meaning.role == "tolerance" and not meaning.units and any(token.printed and token.spread for token in tokens):
        return column._replace(meaning=meaning._replace(role="power", units=("dbm",)))
    if meaning.role in {"band", "channel"} and tokens and all(len(token.printed.split(".")[0]) > 3 for token in tokens):
        return _as(column, "frequency")
    return column


def _as(column: Column, role: str) -> Column:
    return column._replace(meaning=column.meaning._replace(role=role))


def _with_ranges(columns: list[Column]) -> list[Column]:
    """The distance of a field's measurement is no separation, and a gain that is allowed may be the one used."""
    roles = [column.meaning.role for column in columns]

    def role_of(column: Column) -> str:
        meaning = column.meaning
        is_one_of_several = meaning.role == "frequency" and roles.count("frequency") > 1
        if is_one_of_several and (own := meaning_of(column.heading).role) in {"mode", "band", "radio"}:
            return own
        if meaning.role == "distance" and meaning.unit == "m" and re.search(r"(?i)test|meas", column.heading):
            return "range" if "field" in roles or not {"density", "e_field"} & set(roles) else "distance"
        if meaning.role == "distance" and meaning.ideas == {"distance", "minimum"}:
            far = meaning.unit != "mm" and not {"density", "e_field", "value", "compared"} & set(roles)
            return "needed_distance" if far else "distance"
        return "gain" if meaning.role == "allowed_gain" and "gain" not in roles and "eirp" in roles else meaning.role

    return [_as(column, role_of(column)) for column in columns]


def _with_subjects(columns: list[Column]) -> list[Column]:
    """Where the powers stand in a column for each radio, band or frequency."""

    def subject(heading: str) -> Subject | None:
        if at := re.search(r"(?i)(?<![\d.])(\d{3,5}(?:\.\d+)?) ?MHz", heading):
            return Subject(stated=Span(float(at[1]), float(at[1])))
        words = [word for word in re.sub(r"\(.*?\)", " ", heading).split() if not meaning_of(word).ideas]
        return Subject(name) if names_a_mode(name := " ".join(words)) else None

    subjects = [subject(column.heading) if column.meaning.role not in _WORDED else None for column in columns]
    sources = {each for each, column in zip(subjects, columns, strict=True) if column.meaning.role in SOURCES}
    if len(sources - {None}) < 2:
        return columns
    return [c._replace(subject=each if each in sources else None) for c, each in zip(columns, subjects, strict=True)]


def _is_total(record: Record) -> bool:
    """ "Max. power" can be a mode, and "Total" the sum of chains."""
    entry, table = record.entry, record.table
    if not entry or not table or not _TOTAL.match(next(filter(None, entry.cells), "")) or table.of("sum"):
        return False
    if not record.of(*SOURCES):
        return not (table.of(*SOURCES) and record.of("frequency"))
    if not re.fullmatch(r"(?i)(sum|totals?|Σ|∑)\W*", entry.cells[0]):
        return False
    frequencies = sum(value.linear for each in table.records for value in each.of("frequency"))
    own = all(abs(value.linear - frequencies) < 1 for value in record.of("frequency"))
    return own and len({each.subject.technologies for each in table.records} - {()}) > 1


class _Reader:
    def __init__(self, table: Table, entries: Sequence[Entry], comma: Comma) -> None:
        self.table, self.entries, self.comma = table, entries, comma
        self.names = table.of("band", "mode", "antenna", "channel")
        self.radios, self.units = table.of("radio"), table.of("unit")
        self.figures = [column for column in table.columns if column.meaning.role not in _WORDED]
        self.subjects: list[Subject | None] = [*dict.fromkeys(each.subject for each in table.columns if each.subject)]
        self.width = 1 + max((each.position for each in table.columns if each.heading), default=len(table.columns))
        self.remarks = [c.position for c in table.of("") if re.fullmatch(r"(?i)(remark|comment|note)s?", c.heading)]
        # Those whose heading says all, so that a plain number needs no further look.
        known = (each for each in self.figures if len(each.meaning.units) == 1 and not each.meaning.spread)
        self.plain = {
            c.position for c in known if comma != "decimal" and KIND_OF[c.meaning.unit] in KINDS.get(c.meaning.role, ())
        }
        self.above = [""] * len(table.columns)  # The last cell of each column that held something.
        title = table.grid.title
        named = any(technologies_in(entry.cells[column.position]) for entry in entries[:20] for column in self.names)
        is_a_caption = len(title) < 120 and not title.endswith(".") and len(technologies_in(title)) < 2
        self.title = name_in(title) if is_a_caption and not named else ""

    def records(self, index: int) -> Iterator[Record]:
        entry = self.entries[index]
        cells, filled = self._filled(index)
        name = " ".join(dict.fromkeys(word for each in self.names if (word := self._name(each, cells[each.position]))))
        order = self.table.order + index / len(self.entries)
        for subject in self.subjects or [None]:
            record = Record(Subject(), [], order, entry.spot(), self.table, entry)
            record.radio = " ".join(" ".join(cells[each.position] for each in self.radios).split())
            for column in self.figures:
                if cells[column.position] and column.subject in {None, subject}:
                    self._read(record, column, cells[column.position], cells)
            extra = [n for n in range(self.width, len(cells)) if tokens_of(cells[n])]
            if extra := extra or [n for n in self.remarks if cells[n].isdecimal() and cells[n - 1].isdecimal()]:
                message = "The row has more cells than the heading. If a number has a decimal comma, put it in quotes."
                record.doubts = (*record.doubts, Doubt("power", message, entry.spot(extra[0])))
            if subject and not record.of(*SOURCES) and not record.doubts:
                continue
            if filled:
                record.say("blanks-filled", f"A blank under {filled} is taken for a merged cell. Check it.")
            stated = stated_span(record.values) or (subject.stated if subject else None)
            whole = " ".join(filter(None, [subject and subject.name, name]))
            record.subject = Subject(whole, entry.section or record.radio or self.title, stated)
            yield record

    def _name(self, column: Column, cell: str) -> str:
        if is_empty(cell):
            return ""
        text = " ".join((cell if cell.isascii() and "^" not in cell else cell_text(cell)).split())
        return f"{column.meaning.role.title()} {text}" if text.isdecimal() and column.meaning.role != "mode" else text

    def _filled(self, index: int) -> tuple[Sequence[str], str]:
        """The cells, with ditto marks and merged cells written out, and the headings of the figures among those."""
        cells = self.entries[index].cells
        if all(cells) and not any(map(is_ditto, cells)):
            self.above = list(cells)
            return cells, ""
        cells = [self.above[n] if n < len(self.above) and is_ditto(cell) else cell for n, cell in enumerate(cells)]
        has_figures = any(tokens_of(cells[c.position]) for c in self.figures if c.position or c.meaning.role)
        nameless = has_figures and any(not cells[column.position] for column in (*self.names[:1], *self.radios))
        headings = []
        for column in self.table.columns:
            position, role = column.position, column.meaning.role
            if cells[position] or not has_figures or _TOTAL.match(cells[0]):
                continue
            may_merge = nameless and (role != "power" or "tuneup" in column.meaning.ideas)
            if role in LABELS and (nameless or role == "radio"):
                cells[position] = self.above[position] or self._below(index, position)
            elif role in _MERGED and (role in {"tolerance", "distance"} or may_merge):
                cells[position] = self._merged(index, column)
                headings += [quoted(column.heading)] * bool(cells[position])
        self.above = [cell or old for cell, old in zip(cells, self.above, strict=False)]
        return cells, ", ".join(headings)

    def _below(self, index: int, position: int) -> str:
        return next((cell for each in self.entries[index : index + 9] if (cell := each.cells[position])), "")

    def _merged(self, index: int, column: Column) -> str:
        """The figure above; or, where merged cells are centred, the worse of those above and below."""
        above, below = self.above[column.position], self._below(index, column.position)
        if self.entries[0].cells[column.position] and column.meaning.role != "distance":
            return above
        numbers = {cell: found[0].number for cell in (above, below) if (found := self._figures(cell, column))}
        worse = min if column.meaning.role in {"distance", "loss"} else max
        return worse(numbers, key=numbers.__getitem__, default="")

    def _figures(self, cell: str, column: Column) -> tuple[Figure, ...]:
        try:
            return figures_of(cell, self.comma, column.meaning.unit)
        except InputError:
            return ()

    def _read(self, record: Record, column: Column, cell: str, cells: Sequence[str]) -> None:
        meaning, spot = column.meaning, (record.entry or self.entries[0]).spot(column.position)
        role, units = meaning.role, meaning.units
        if column.position in self.plain and (figure := plain_figure(cell)):
            record.values.append(_value(figure, role, units[0], column, spot))
            return
        if self.units and not units and column.position < self.units[0].position:
            units = meaning_of(f"({cells[self.units[0].position]})").units
        try:
            if role == "duty" and (share := re.fullmatch(r"(\d+) ?[/:] ?([1-9]\d*)", cell)):
                percent = 100 * int(share[1]) / int(share[2])
                figures: Sequence[Figure] = [Figure(cell, f"{percent:.6g}", percent, 0, "%")]
            else:
                figures = figures_of(cell, self.comma, meaning.unit)
            if not figures and not is_empty(cell) and (role in KINDS or ERROR_CELL.fullmatch(cell)):
                cure = "Correct its formula" if ERROR_CELL.fullmatch(cell) else "Correct it"
                raise InputError(f"{quoted(cell)} under {quoted(column.heading)} is not a number. {cure}.")
            if role in SOURCES and not cell[-1].isdigit() and (said := re.search(r"(?i)e\.?(i?)\.?r\.?p", cell)):
                role = "eirp" if said[1] else "erp"
            for number, figure in enumerate(figures):
                unit = figure.unit or _unit_for(figures, number, units)
                own = "limit" if number and figure.bound and role in {"value", "limit", "density"} else role
                own = "value" if own == "limit" and not number and figures[-1].bound and len(figures) > 1 else own
                own = own if figure.printed or own == "tolerance" else "tolerance"
                if unit and own in KINDS and KIND_OF[unit] not in KINDS[own]:
                    if len(figures) > 1:
                        continue
                    raise InputError(f"{quoted(shown(unit))} is not a unit for {quoted(column.heading)}. Correct it.")
                if meaning.spread and figure.spread is None:
                    figure = figure._replace(spread=meaning.spread, spread_unit="db")
                record.values.append(_value(figure, own, unit, column, spot))
        except InputError as error:
            record.doubts = (*record.doubts, Doubt(role, str(error), spot))
        if role == "frequency" and len(figures if not record.doubts else ()) > 1:
            _without_channel_numbers(record, column)


def _value(figure: Figure, role: str, unit: str, column: Column, spot: Spot) -> Value:
    position, heading, meaning, _ = column
    return Value(figure, role, unit, meaning.ideas, heading, spot, "table", meaning.at_cm, bool(role), position)


def _unit_for(figures: Sequence[Figure], number: int, units: Sequence[str]) -> str:
    """Of "12.12/16.29" under "dBm/mW", or of the first figure of "2.350 (3.71 dBi)"."""
    if len(units) == len(figures):
        return units[number]
    others = {figure.unit for figure in figures}
    if not units:
        return "numeric" if "dbi" in others else next(iter(others & MHZ_PER.keys()), "")
    return next((unit for unit in units if unit not in others), units[0])


def _without_channel_numbers(record: Record, column: Column) -> None:
    """The 6 of "6/2437"."""
    own = [value for value in record.values if value.position == column.position]
    highest = max(each.figure.number for each in own)
    if "channel" in column.meaning.ideas or highest > 10 * own[0].figure.number:
        channels = [each for each in own if each.figure.number * 10 <= highest and each.figure.half >= 0.5]
        record.values = [value for value in record.values if value not in channels]
