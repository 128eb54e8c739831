"""Read a document, from its bytes to its records."""

import itertools
import re
from collections.abc import Iterable, Sequence

from rfexposure.documents.figures import Numbered, Passage, find_figures
from rfexposure.documents.formats import has_pages, read_plain
from rfexposure.documents.formats.plain import MOST_ROWS, Plain, Progress, Row, refusal
from rfexposure.documents.formats.scans.insets import with_pictures_read
from rfexposure.documents.layout import Grid, Spot, find_layout
from rfexposure.documents.notation import tokens_of
from rfexposure.documents.roles.accounts import fitting, joining, modes, radios, sums, unread
from rfexposure.documents.roles.citations import bases_for, citations_in, is_a_rules
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import SOURCES, Table, Unread
from rfexposure.documents.roles.studies import add_others, take_studies
from rfexposure.documents.roles.wording.columns import table_of
from rfexposure.documents.roles.wording.glossary import Overrides, override_key, parse_overrides
from rfexposure.documents.roles.wording.prose import records_of, statements_in
from rfexposure.errors import InputError, Problem, quoted, suggestion
from rfexposure.rules.tables import Population

MOST_TABLES = 1000
_LOWEST_TABULATED_MHZ = 100
_LONGEST_LENDER = 500  # Rows of a table whose figures may hold for others.
_MOST_SAR_FIGURES = 10  # With more, it is a report of measured SAR, whose text holds no calculation.


def read_document(
    data: bytes,
    name: str,
    encoding: str | None = None,
    columns: Iterable[str] = (),
    *,
    only: bool = True,
    rules: Sequence[str] = (),
    population: Population | None = None,
    progress: Progress | None = None,
) -> Reading:
    """Unless it is the `only` document, `columns` may name headings that it lacks.

    `rules` and `population` replace those that it cites.
    """
    overrides = parse_overrides(columns)
    numbered = find_figures(find_layout(read_plain(data, name, encoding, progress=progress)))
    numbered = _with_pictures(numbered, overrides, progress)
    cited = citations_in(numbered.text)
    reading = Reading(numbered, cited, bases_for(rules, population, cited), notes=[*numbered.layout.plain.notes])
    reading.original = data if has_pages(data) else b""
    grids = [block for block in numbered.blocks if isinstance(block, Grid)]
    _check_grids(grids, name, overrides if only else {})
    if measured := _is_of_measured_sar(numbered):
        what = "This is a report of measured SAR, which is not read."
        cure = "Give each result as `sar` in a device file."
        reading.unread.append(Unread(Spot(reading.plain.rows[0]), what, cure))
    about_exclusion = cited.portable or "fcc-v06" in cited.rules
    for order, block in enumerate(numbered.blocks):
        if isinstance(block, Grid) and not (measured and not re.search(r"(?i)dBm|mW", " ".join(block.headings))):
            table = table_of(block, order, overrides)
            if not measured or (table.of(*SOURCES) and table.of("value", "density")):
                (reading.rule_tables if _is_a_rules(table) else reading.tables).append(table)
        elif isinstance(block, Passage) and not measured:
            reading.statements += statements_in(block, order, about_exclusion=about_exclusion)
    if not measured:
        take_studies(reading)
    _work_through(reading)
    modes.choose_modes(reading)
    sums.find_totals(reading)
    if reading.modes:
        radios.group_radios(reading)
    add_others(reading)
    unread.account(reading)
    return reading


def _with_pictures(numbered: Numbered, overrides: Overrides, progress: Progress | None) -> Numbered:
    """One that seems to be a rule's table is read too, and left out unless it proves to hold modes."""
    if not (pictures := list(unread.pictured_tables(numbered))) or _is_of_measured_sar(numbered):
        return numbered
    excused = {id(spot.row) for spot, is_excused in pictures if is_excused}

    def is_wanted(picture: Row, rows: list[Row]) -> bool:
        grids = (block for block in find_layout(Plain("", rows)).blocks if isinstance(block, Grid))
        tables = (table_of(grid, 0, overrides) for grid in grids)
        return id(picture) not in excused or any(each.of(*SOURCES) and not _is_a_rules(each) for each in tables)

    plain = with_pictures_read(numbered.layout.plain, [spot.row for spot, _ in pictures], is_wanted, progress)
    return numbered if plain is numbered.layout.plain else find_figures(find_layout(plain))


def _is_of_measured_sar(numbered: Numbered) -> bool:
    return numbered.text.count("W/kg") > _MOST_SAR_FIGURES and "phantom" in numbered.text.lower()


def _check_grids(grids: Sequence[Grid], name: str, overrides: Overrides) -> None:
    if len(grids) > MOST_TABLES:
        raise refusal(name, f"There are more than the limit of {MOST_TABLES:,} tables. Split the file.")
    if sum(len(grid.entries) for grid in grids) > MOST_ROWS:
        raise refusal(name, f"There are more than the limit of {MOST_ROWS:,} rows. Split the file.")
    headings = [heading for grid in grids for heading in grid.headings if heading]
    for key in overrides.keys() - {override_key(heading, overrides) for heading in headings}:
        raise InputError(Problem(f"No column is headed {quoted(key)}. {suggestion(key, headings)}", place="--column"))


def _is_a_rules(table: Table) -> bool:
    """Limits by range of frequency, or thresholds by frequency and distance."""
    if any(record.subject.technologies for record in table.records[:50] if record.subject.name):
        return False
    rows = [
        [int(t.printed) for cell in each.cells for t in tokens_of(cell) if t.printed.isdecimal()]
        for each in table.grid.entries[:20]
    ]
    rising = [row for row in rows if len(row) > 4 and row[0] >= _LOWEST_TABULATED_MHZ and row[1:] == sorted(row[1:])]
    if len(rising) > 2 and len(rising) >= len(rows) - 1 and not table.of("gain", "density"):
        return True
    if len({column.meaning.at_cm for column in table.columns} - {None}) > 2 and not table.of("gain", "eirp", "erp"):
        return not table.of("density", "e_field", "h_field")
    if table.of(*SOURCES) and (table.of("gain") or any(record.of(*SOURCES) for record in table.records[:3])):
        return not table.of("gain") and _has_rule_ranges(table) and len(table.records) > 2
    is_timed = re.search(r"(?i)averag\w* time|reference period", " ".join(table.grid.headings))
    return bool(is_timed) or _has_rule_ranges(table)


def _has_rule_ranges(table: Table) -> bool:
    ranges = [value.span for record in table.records[:50] for value in record.of("frequency") if value.figure.upper]
    edged = [span for span in ranges if all(is_a_rules("frequency", edge) for edge in span)]
    return len(edged) * 2 > len(ranges) and len(ranges) * 2 >= len(table.records[:50])


def _work_through(reading: Reading) -> None:
    prose = records_of(reading.statements)
    tables = [table for table in reading.tables if table.records and not sums.lists_terms(table)]
    reading.records = sorted(itertools.chain(prose, *(table.records for table in tables)), key=lambda each: each.order)
    lenders = [table for table in tables if len(table.records) <= _LONGEST_LENDER and (prose or len(tables) > 1)]
    for table in lenders:
        fitting.guess([record for record in table.records if not record.of(*SOURCES)])
    lent = (each for table in lenders for record in table.records for each in joining.lendings(record))
    lender = joining.Lender([*reading.statements, *lent])
    for record in reading.records:
        lender.offer(record)
    fitting.guess(reading.records)
    groups = [*([record] for record in prose), *(table.records for table in tables if fitting.needs_working(table))]
    if groups:
        text = reading.numbered.text
        duties = [50] if re.search(r"(?i)push.to.talk|\bPTT\b", text) else [12.5] * ("time slot" in text.lower())
        for record in itertools.chain(*groups):
            joining.offer_the_usual(record, portable=reading.cited.portable, duties=duties)
        joining.drop_echoes(reading.records)
        joining.adopt_powers(reading.records, reading.bases)
    for group in groups:
        fitting.fit(group, reading.bases)
