"""rfexposure limits"""

from collections.abc import Iterator
from typing import Any

import click

from rfexposure import display
from rfexposure.bands.names import find_band
from rfexposure.bands.table import Band
from rfexposure.cli.common import (
    EXIT_STATUS,
    blaming,
    json_option,
    population_option,
    print_json,
    rules_option,
)
from rfexposure.cli.terminal import Terminal
from rfexposure.rules.exemptions import exemptions
from rfexposure.rules.printed import PrintedTable, printed_exemption, printed_table
from rfexposure.rules.rule_set import RuleSet, rule_set
from rfexposure.rules.tables import Limit, Table
from rfexposure.units.quantities import Span, parse_frequency


@click.command("limits")
@click.argument("frequency", nargs=-1)
@rules_option
@population_option
@json_option
def command(frequency: tuple[str, ...], rules: list[str], population: str | None, as_json: bool) -> None:
    """Show the table of limits, or the limit at a FREQUENCY.

    A range or a band's name gives its lowest limit. Outside the table the exit status is 3.
    """
    span = None
    if text := " ".join(frequency):
        with blaming("FREQUENCY"):
            span = band.span if (band := _named_band(text)) else parse_frequency(text)
    tables = [
        (chosen, table)
        for chosen in map(rule_set, rules or ["fcc"])
        for table in chosen.tables
        if population in {None, table.population} and (not span or table.role == "reference" or table.covers(span))
    ]
    if as_json:
        entries = [(table.role, entry) for chosen, table in tables for entry in _entries(chosen, table, span)]
        print_json(
            {
                "format": 1,
                "limits": [entry for role, entry in entries if role == "reference"],
                "other_limits": [entry | {"role": role} for role, entry in entries if role != "reference"],
            }
        )
    else:
        terminal = Terminal()
        for chosen, table in tables:
            terminal.heading(f"{chosen.title}: {table.title}")
            terminal.line(table.citation)
            _print(terminal, table, span)
        for chosen in map(rule_set, [] if span else rules or ["fcc"]):
            for test in exemptions(chosen):
                terminal.heading(f"{chosen.title}: {test.title}")
                terminal.line(f"{test.citation}. {test.description} {test.range_in_words}")
                if formula := test.data.get("formula"):
                    terminal.line(formula, indent=2)
                if printed := printed_exemption(test):
                    _show(terminal, printed)
    if span and not all(table.covers(span) for _, table in tables):
        raise click.exceptions.Exit(EXIT_STATUS["undetermined"])


def _named_band(text: str) -> Band | None:
    return None if text[0].isdigit() and text.lower().endswith("hz") else find_band(text)


def _entries(rules: RuleSet, table: Table, span: Span | None) -> Iterator[dict[str, Any]]:
    def entry(limit: Limit | None, frequency_mhz: float) -> dict[str, Any]:
        return {
            "rules": rules.id,
            "population": table.population,
            "frequency_mhz": frequency_mhz,
            "e_v_m": limit and limit.e_v_m,
            "h_a_m": limit and limit.h_a_m,
            "power_density_mw_cm2": limit and limit.s_mw_cm2,
            "averaging_minutes": limit and table.averaging_minutes.at(frequency_mhz),
            "citation": table.citation,
            "unconfirmed": sorted(limit.unconfirmed - {"density"}) if limit else [],
        }

    if span:
        limit = table.worst(span) if table.covers(span) else None
        yield entry(limit, limit.frequency_mhz if limit else span.low_mhz)
        return
    for row in table.rows:
        formulas = {column: formula.text for column, formula in row.cells.items()}
        figures = entry(table.row_limit(row, row.span.low_mhz), row.span.low_mhz)
        yield figures | {
            "range_mhz": list(row.span),
            "formulas": formulas,
            "density_unit": table.density_unit,
        }


def _print(terminal: Terminal, table: Table, span: Span | None) -> None:
    if span and not table.covers(span):
        terminal.line(f"No limit at {display.span(*span)} MHz: the table covers {display.span(*table.span)} MHz.")
        return
    _show(terminal, printed_table(table, table.worst(span) if span else None))


def _show(terminal: Terminal, printed: PrintedTable) -> None:
    terminal.table([f"{name}\n{unit}" for name, unit in printed.headings], printed.rows)
    for footnote in printed.footnotes:
        terminal.line(footnote)
