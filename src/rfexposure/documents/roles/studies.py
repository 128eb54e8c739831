"""Dishes, probe readings and reported SAR. Each is taken out of a document ahead of its modes."""

import itertools
import re

from rfexposure.documents.figures import Passage
from rfexposure.documents.formats.plain import Row
from rfexposure.documents.layout import Grid
from rfexposure.documents.notation import KIND_OF, unit_in_label
from rfexposure.documents.roles.chargers import take_readings
from rfexposure.documents.roles.dishes.labels import region_in
from rfexposure.documents.roles.dishes.rows import give_diameter
from rfexposure.documents.roles.dishes.study import read_cases, take_study
from rfexposure.documents.roles.probes import ProbeTable, probe_table
from rfexposure.documents.roles.reading import Radio, Reading
from rfexposure.documents.roles.records import SOURCES, Record, Table, Unread
from rfexposure.documents.roles.reported_sar import is_of_sar, take_sar
from rfexposure.documents.roles.wording.glossary import Meaning
from rfexposure.errors import quoted

_OF_A_DISH = re.compile(r"(?i)\bdia(?:m|\b)|\bdish|reflector|earth.station|\bVSAT|parabol|aperture|near.?field")
_DIAMETER = re.compile(r"(?i)diam|\bdia\b|^dish\W*(size\W*)?\(")
_FEED = re.compile(r"(?i)sub.?refl|feed.*(?:dia|size)")
_LONGEST_STUDY = 3000  # Rows.


def take_studies(reading: Reading) -> None:
    """Their tables and statements leave the reading, and their records become its `others`."""
    tables = {table.grid: table for table in (*reading.tables, *reading.rule_tables)}
    blocks = reading.numbered.blocks
    probed: list[ProbeTable] = []
    for above, block in itertools.pairwise([None, *blocks]):
        if isinstance(block, Grid) and block in tables:
            lines = [each.text for each in above.lines[-3:]] if isinstance(above, Passage) else []
            probed += filter(None, [probe_table(block, lines)])
    of_sar = [(table.order, grid) for grid, table in tables.items() if is_of_sar(grid)]
    taken = {*(each.grid for each in probed), *(grid for _, grid in of_sar)}
    take_sar(reading, of_sar)
    reading.tables = [each for each in reading.tables if each.grid not in taken]
    reading.rule_tables = [each for each in reading.rule_tables if each.grid not in taken]
    if probed:
        take_readings(reading, probed)
    if _OF_A_DISH.search(reading.numbered.text):
        _take_dishes(reading)


def _take_dishes(reading: Reading) -> None:
    of_modes = [table for table in reading.tables if _lists_modes(table)]
    if [table for table in of_modes if _give_diameters(table)]:
        _check_regions(reading)
        return
    if len(reading.plain.rows) > _LONGEST_STUDY:
        return
    kept = {id(entry.row.cells) for table in (*of_modes, *reading.rule_tables) for entry in table.grid.entries}
    if cases := read_cases([row for row in reading.plain.rows if id(row.cells) not in kept]):
        if of_modes and not any(case.dish for case in cases):
            return
        take_study(reading, cases)
        for value, subject, _ in reading.statements:
            if value.role in SOURCES and subject.technologies and subject.name:
                reading.unread.append(
                    Unread(value.spot, f"{quoted(subject.name)} seems to be a radio beside the dish.")
                )
        reading.tables, reading.statements = of_modes, []


def _lists_modes(table: Table) -> bool:
    """A row for each mode with its power, and no region of a beam."""
    grid = table.grid
    if grid.entries[0].across or not table.of(*SOURCES) or not table.of("frequency", "band", "mode", "radio"):
        return False
    names = [*grid.headings, *(entry.cells[0] for entry in grid.entries[:20])]
    if any(region_in(each) not in {"", "subreflector"} and not _DIAMETER.search(each) for each in names):
        return False
    return any(
        record.of(*SOURCES) and (record.of("gain", "eirp", "erp") or record.subject.technologies)
        for record in table.records[:20]
    )


def _give_diameters(table: Table) -> bool:
    """Whether any of its rows is a dish."""
    headings = [
        each if KIND_OF[unit_in_label(each)] == "length" or "(" not in each else "" for each in table.grid.headings
    ]
    roles = {n: "diameter" for n, each in enumerate(headings) if _DIAMETER.search(each)}
    roles |= {n: "subreflector" for n, each in enumerate(headings) if _FEED.search(each)}
    if "diameter" not in roles.values():
        return False
    dishes = [record for record in table.records if give_diameter(record, table, roles)]
    if dishes:
        table.columns = [
            each._replace(meaning=Meaning(roles[each.position])) if each.position in roles else each
            for each in table.columns
        ]
        table.by_roles.clear()
    return bool(dishes)


def _check_regions(reading: Reading) -> None:
    """A table of regions beside tables of modes, with the text that follows it and gives its inputs."""
    rows = reading.plain.rows
    index = {id(row.cells): n for n, row in enumerate(rows)}
    for table in [
        each for each in reading.tables if sum(bool(region_in(entry.cells[0])) for entry in each.grid.entries[:12]) > 2
    ]:
        first, last = (index.get(id(table.grid.entries[n].row.cells), 0) for n in (0, -1))
        above = [*itertools.takewhile(lambda row: bool(row.table), reversed(rows[max(first - 4, 0) : first]))]
        below = itertools.takewhile(_is_running_text, rows[last + 1 : last + 12])
        own = [*reversed(above), *rows[first : last + 1], *below]
        cases = read_cases(own)
        if any(case.dish for case in cases):
            take_study(reading, cases, with_modes=False)
            read = {id(row.cells) for row in own}
            reading.tables.remove(table)
            reading.statements = [each for each in reading.statements if id(each.value.spot.row.cells) not in read]


def _is_running_text(row: Row) -> bool:
    return not row.table and not re.match(r"(?:Table|Figure) \d", " ".join(row.cells))


def add_others(reading: Reading) -> None:
    """As radios of their own. So is each dish in a table of modes, since a radio has one antenna."""
    named: dict[str, list[Record]] = {}
    for radio in reading.radios if any(table.of("diameter") for table in reading.tables) else ():
        sizes: dict[str, list[Record]] = {}
        for record in radio.records:
            sizes.setdefault("".join(f"{each.text} dish" for each in record.of("diameter")), []).append(record)
        if len(sizes) > 1:
            radio.records = sizes.pop("" if "" in sizes else next(iter(sizes)))
            named |= {f"{radio.name}, {size}": records for size, records in sizes.items()}
    for record in reading.others:
        named.setdefault(record.radio, []).append(record)
    reading.radios += [Radio(name, records, named=True) for name, records in named.items()]
