"""A table of limits, and the limit it gives at a frequency or over a range."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from rfexposure import physics
from rfexposure.errors import InputError, quoted
from rfexposure.rules.formula import Formula, Piecewise, candidates, holds
from rfexposure.units.quantities import MW_CM2_PER, Span, unit_key

Population = Literal["general", "occupational"]
POPULATIONS: tuple[Population, ...] = ("general", "occupational")
Quantity = Literal["s", "e", "h"]


def population_named(name: str) -> Population:
    for each in POPULATIONS:
        if each == name:
            return each
    raise InputError(f"{quoted(name)} is not a population. Use general or occupational.")


class Row(NamedTuple):
    span: Span
    cells: Mapping[str, Formula]  # By column: e in V/m, h in A/m, b in microtesla, s in the table's unit.
    plane_wave: bool  # The table marks its density as a plane-wave equivalent.
    unconfirmed: frozenset[str]  # The columns not yet compared with a published text.
    citation: str = ""  # Where it is not the table's.


class Limit(NamedTuple):
    """What a table allows at one frequency. A column that the table leaves empty is None."""

    frequency_mhz: float
    e_v_m: float | None
    h_a_m: float | None
    s_mw_cm2: float | None
    # The table's density, or without one the stricter plane-wave equivalent of E and H.
    density_mw_cm2: float
    unconfirmed: frozenset[str]  # Of e, h, s and density.

    def equivalent_mw_cm2(self, quantity: Quantity) -> float:
        """The limit for a reading of this quantity, as a density: its own column if the table has it."""
        if quantity == "e" and self.e_v_m:
            return physics.density_from_e(self.e_v_m)
        if quantity == "h" and self.h_a_m:
            return physics.density_from_h(self.h_a_m)
        return self.density_mw_cm2


class Table(NamedTuple):
    population: Population
    # reference: what exposure is compared with. stimulation: instantaneous fields, whose ratios add
    # unsquared. local: for part of the body, and nowhere stricter than the reference table.
    role: Literal["reference", "stimulation", "local"]
    title: str
    citation: str
    density_unit: str
    rows: tuple[Row, ...]
    averaging_minutes: Piecewise

    @classmethod
    def parse(cls, data: Mapping[str, Any], density_unit: str) -> "Table":
        rows = tuple(
            Row(
                Span(*map(float, row["mhz"])),
                {column: Formula.parse(row[column]) for column in "ehbs" if column in row},
                row.get("plane_wave", False),
                frozenset(row.get("unconfirmed", ())),
                row.get("citation", ""),
            )
            for row in data["rows"]
        )
        averaging = Piecewise.parse(data.get("averaging", ()), "minutes")
        role = data.get("role", "reference")
        return cls(data["population"], role, data["title"], data["citation"], density_unit, rows, averaging)

    @property
    def span(self) -> Span:
        return Span(self.rows[0].span.low_mhz, self.rows[-1].span.high_mhz)

    @property
    def mw_cm2_per_unit(self) -> float:
        return MW_CM2_PER[unit_key(self.density_unit)]

    def covers(self, span: Span) -> bool:
        return holds(self.span, span.low_mhz) and holds(self.span, span.high_mhz)

    def at(self, frequency_mhz: float) -> Limit | None:
        """None outside the table. On an edge that two rows share, the lower of each column holds."""
        limits = [self.row_limit(row, frequency_mhz) for row in self.rows if holds(row.span, frequency_mhz)]
        if len(limits) < 2:
            return limits[0] if limits else None
        one, other = limits
        return Limit(
            frequency_mhz,
            _lower(one.e_v_m, other.e_v_m),
            _lower(one.h_a_m, other.h_a_m),
            _lower(one.s_mw_cm2, other.s_mw_cm2),
            min(one.density_mw_cm2, other.density_mw_cm2),
            one.unconfirmed | other.unconfirmed,
        )

    def worst(self, span: Span, quantity: Quantity = "s") -> Limit | None:
        """The lowest limit in the part of a range that the table covers; the lowest frequency wins a tie."""
        edges = [self.span.low_mhz, *(row.span.high_mhz for row in self.rows)]
        limits = filter(None, map(self.at, candidates(span, edges)))
        return min(limits, key=lambda limit: limit.equivalent_mw_cm2(quantity), default=None)

    def row_limit(self, row: Row, frequency_mhz: float) -> Limit:
        value = {column: formula(frequency_mhz) for column, formula in row.cells.items()}
        e_v_m = value.get("e")
        h_a_m = value.get("h") or (physics.h_from_b(value["b"]) if "b" in value else None)
        s_mw_cm2 = value["s"] * self.mw_cm2_per_unit if "s" in value else None
        if s_mw_cm2:
            density, doubtful = s_mw_cm2, "s" in row.unconfirmed
        else:
            by_e = [physics.density_from_e(e_v_m)] if e_v_m else []
            by_h = [physics.density_from_h(h_a_m)] if h_a_m else []
            density, doubtful = min(by_e + by_h), bool(row.unconfirmed)
        unconfirmed = row.unconfirmed | {"density"} if doubtful else row.unconfirmed
        return Limit(frequency_mhz, e_v_m, h_a_m, s_mw_cm2, density, unconfirmed)


def _lower(one: float | None, other: float | None) -> float | None:
    return min(one, other) if one and other else one or other
