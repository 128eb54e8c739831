"""A table of limits as text, for the terminal and the exhibit."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any, NamedTuple

from rfexposure import display
from rfexposure.rules.exemptions import Exemption
from rfexposure.rules.formula import Formula
from rfexposure.rules.tables import POPULATIONS, Limit, Row, Table
from rfexposure.units.quantities import Span


class PrintedTable(NamedTuple):
    headings: list[tuple[str, str]]  # Each column's name and unit.
    rows: list[list[str]]
    footnotes: list[str]


def printed_table(table: Table, only: Limit | None = None) -> PrintedTable:
    """Every row with its formulas, or `only` the figures at one frequency."""
    units = {
        "e": ("Electric field", "V/m"),
        "h": ("Magnetic field", "A/m"),
        "b": ("Flux density", "µT"),
        "s": ("Power density", display.unit(table.density_unit)),
    }
    if only:
        columns = ["e", "h", "s"]
        values = [only.e_v_m, only.h_a_m, only.s_mw_cm2 and only.s_mw_cm2 / table.mw_cm2_per_unit]
        cells = [
            _figure(value) + "†" * (column in only.unconfirmed) for column, value in zip(columns, values, strict=True)
        ]
        minutes = table.averaging_minutes.at(only.frequency_mhz)
        rows = [[display.plain(only.frequency_mhz), *cells, _figure(minutes)]]
    else:
        columns = [column for column in units if any(column in row.cells for row in table.rows)]
        rows = [
            [
                display.span(*row.span),
                *(_cell(row, column) for column in columns),
                _averaging(table, row.span),
            ]
            for row in table.rows
        ]
    text = " ".join(cell for row in rows for cell in row)
    footnotes = {
        "f": "f is the frequency in MHz" + ", and fG in GHz" * ("fG" in text) + ".",
        "*": "* Plane-wave equivalent power density.",
        "†": "† Not compared with a published text of the rule.",
    }
    headings = [("Frequency", "MHz"), *(units[column] for column in columns), ("Averaging time", "minutes")]
    if not table.averaging_minutes:
        headings, rows = headings[:-1], [row[:-1] for row in rows]
    shown = [row for row in table.rows if row.citation and (not only or only.frequency_mhz < row.span.high_mhz)]
    sources = [f"From {display.span(*row.span).replace('–', ' to ')} MHz: {row.citation}." for row in shown]
    return PrintedTable(headings, rows, [*(footnote for mark, footnote in footnotes.items() if mark in text), *sources])


def printed_exemption(
    test: Exemption, rows: Sequence[Mapping[str, Any]] = (), populations: Collection[str] = POPULATIONS
) -> PrintedTable | None:
    """An exemption's own table, if it has one. Whole, it is marked where it is unconfirmed."""
    data, unit = test.data, test.data.get("unit", "mW")
    unconfirmed, rows = () if rows else data.get("unconfirmed", ()), rows or data["rows"]
    if test.procedure == "interpolated":
        headings = [("Frequency", "MHz"), *((f"{mm} mm", "mW") for mm in data["mm"])]
        cells = [[f"{'≤ ' * (row is data['rows'][0])}{row['mhz']}", *map(str, row["mw"])] for row in rows]
        return PrintedTable(headings, cells, ["Not compared with a published text of the rule."] * bool(unconfirmed))
    if test.procedure not in {"by_frequency", "erp_based"} or "only_among_itself" in data:
        return None
    columns = [key for key in POPULATIONS if key in rows[0] and key in populations] or ["general"]
    names = ["Threshold" + f", {key}" * (len(columns) > 1) for key in columns]
    marks = ["†" * (key in unconfirmed) for key in columns]
    cells = [
        [
            display.span(*row["mhz"]),
            *(printed_formula(Formula.parse(row[k])) + m for k, m in zip(columns, marks, strict=True)),
        ]
        for row in rows
    ]
    footnotes = ["f is the frequency in MHz."] * any("f" in row[1] for row in cells)
    footnotes += ["† Not compared with a published text of the rule."] * any(marks)
    return PrintedTable([("Frequency", "MHz"), *((name, unit) for name in names)], cells, footnotes)


def printed_formula(formula: Formula) -> str:
    return formula.text.replace("*", "·").replace("^2", "²")


def _figure(value: float | None) -> str:
    return f"{value:.4g}" if value else display.ABSENT


def _cell(row: Row, column: str) -> str:
    if column not in row.cells:
        return display.ABSENT
    marks = "*" * (row.plane_wave and column == "s") + "†" * (column in row.unconfirmed)
    return printed_formula(row.cells[column]) + marks


def _averaging(table: Table, span: Span) -> str:
    pieces = [
        piece
        for piece in table.averaging_minutes
        if piece.span.low_mhz < span.high_mhz and span.low_mhz < piece.span.high_mhz
    ]
    later = (f"{printed_formula(formula)} from {display.plain(span.low_mhz)} MHz" for span, formula in pieces[1:])
    return "; ".join([printed_formula(pieces[0].formula), *later]) if pieces else display.ABSENT
