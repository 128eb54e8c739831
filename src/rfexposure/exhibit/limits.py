"""The part of a rule's tables that an evaluation used."""

from collections.abc import Iterable, Iterator, Sequence

from rfexposure import display
from rfexposure.evaluation.result import Claim, ModeResult, ScenarioResult
from rfexposure.exhibit.document import Block, Column, Paragraph, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.exhibit.standards import modes_of, standards
from rfexposure.exhibit.typography import typeset
from rfexposure.rules import tables
from rfexposure.rules.exemptions import interpolated
from rfexposure.rules.printed import PrintedTable, printed_exemption, printed_table
from rfexposure.units.quantities import Span


def limits(scenarios: Sequence[ScenarioResult], numbering: Numbering) -> Iterator[Block]:
    rules = scenarios[0].rules
    populations = [rules.populations[each] for each in dict.fromkeys(each.population for each in scenarios)]
    edition = rules.edition
    if sources := [each["source"] for each in populations if "source" in each]:
        edition = f"{display.listed(sources)}, by way of {standards(scenarios)}"
    names = display.listed([each["name"] for each in populations])
    yield Paragraph(f"Rules applied: {edition}. This evaluation uses the {names} limits.")
    for table in used_tables(scenarios):
        confirmed = table._replace(rows=tuple(row._replace(unconfirmed=frozenset()) for row in table.rows))
        meaning = rules.populations[table.population]["meaning"] * (table.role == "reference")
        caption = numbering.table(f"{table.title}, at the frequencies used: {table.citation}")
        yield drawn(caption, printed_table(confirmed), meaning)


def used_tables(scenarios: Sequence[ScenarioResult]) -> Iterator[tables.Table]:
    """Each with the rows that a mode lies in, and without unconfirmed columns that no result rests on."""
    rules = scenarios[0].rules
    for table in rules.tables:
        modes = modes_of(each for each in scenarios if each.population == table.population)
        modes += (mode for mode in modes_of(scenarios) if mode.beam)  # A dish is held against both populations' limits.
        if table.role == "reference":
            modes = [mode for mode in modes if mode.density_mw_cm2 is not None]
        else:
            modes = [mode for mode in modes if mode.sides.peak and table.role == "stimulation"]
        spans = {mode.emission.span for mode in modes if mode.emission.span}
        columns = {"s", *("e" * rules.shows_field), *(column for mode in modes for column in _columns(mode))}
        rows = [row for row in table.rows if _touches(row.span, spans)]
        idle = {column for row in rows if "s" in row.cells for column in row.unconfirmed} - columns
        if rows:
            yield table._replace(rows=tuple(_without(row, idle) for row in rows))


def _columns(mode: ModeResult) -> str:
    return "ehb" if mode.small else reading.quantity if (reading := mode.emission.reading) else ""


def _without(row: tables.Row, columns: set[str]) -> tables.Row:
    if "s" not in row.cells:
        return row
    return row._replace(cells={column: cell for column, cell in row.cells.items() if column not in columns})


def _touches(span: Span, others: Iterable[Span]) -> bool:
    return any(other.low_mhz <= span.high_mhz and span.low_mhz <= other.high_mhz for other in others)


def used_rows(claims: Sequence[Claim]) -> PrintedTable | None:
    """Of one exemption's own table, if it has one."""
    test, spans = claims[0].test, {claim.exposure.span for claim in claims}
    rows = test.data["rows"]
    if test.procedure == "interpolated":
        kept = [row for row in rows if any(row["mhz"] in interpolated.rows_for(test, span) for span in spans)]
    else:
        kept = [row for row in rows if _touches(Span(*row["mhz"]), spans)]
    return printed_exemption(test, kept, {claim.exposure.population for claim in claims})


def drawn(caption: str, printed: PrintedTable, footnote: str = "") -> Table:
    return Table(
        caption,
        tuple(Column(name, unit, "center") for name, unit in printed.headings),
        tuple(tuple(map(typeset, row)) for row in printed.rows),
        footnotes=tuple(filter(None, [typeset(" ".join([*printed.footnotes, footnote]).strip())])),
    )
