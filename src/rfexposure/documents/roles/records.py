"""A figure with its role, and the figures of one transmitter and case."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple

from rfexposure import display, physics
from rfexposure.documents.figures import Figure
from rfexposure.documents.figures.expressions import Expression
from rfexposure.documents.formats.plain import Sought
from rfexposure.documents.layout import Entry, Grid, Spot
from rfexposure.documents.notation import KIND_OF, shown
from rfexposure.documents.roles.subjects import Subject
from rfexposure.documents.roles.wording.glossary import Meaning
from rfexposure.notes import Remark
from rfexposure.units import quantities
from rfexposure.units.quantities import Span

if TYPE_CHECKING:
    from rfexposure.documents.roles.relations.working import Step, Working

LABELS = ("radio", "band", "mode", "antenna", "channel")
SOURCES = ("power", "eirp", "erp", "field")  # A mode needs one of these.
FAR_FIELD = ("density", "e_field", "h_field")
RESULTS = (*FAR_FIELD, "value", "compared", "ratio", "needed_distance")

DECIBELS = quantities.DBM_PLUS | quantities.DBI_PLUS | {"db": 0.0, "dbuv/m": 0.0}
_PER = {
    **quantities.MHZ_PER,
    **quantities.CM_PER,
    **quantities.MW_PER,
    **quantities.MW_CM2_PER,
    **quantities.V_M_PER,
    **quantities.A_M_PER,
    **quantities.W_KG_PER,
    "%": 0.01,
}
_MOST_DB = 300


@dataclass(slots=True, eq=False)
class Value:
    figure: Figure
    role: str  # Empty if it has none yet.
    unit: str
    ideas: frozenset[str]  # Of its label.
    label: str
    spot: Spot
    source: Literal["table", "text", "working", "assumed"] = "table"  # "working": from inside an equation.
    at_cm: float | None = None
    sure: bool = True  # Its label names the role. Otherwise only arithmetic can confirm it.
    position: int = -1  # Its column.
    worked: "Step | None" = None  # The check of the equation whose result it is.
    terms: Sequence[Expression] = ()  # Those of that equation, if it is a sum.

    @property
    def kind(self) -> str:
        return KIND_OF[self.unit]

    @property
    def sought(self) -> Sought | None:
        """What finds it on its page. One from inside an equation has the spot of the result."""
        printed = self.figure.printed or display.plain(self.figure.spread or 0)
        sought = self.spot.sought("" if self.source == "assumed" else printed)
        return sought._replace(before="") if sought and self.source == "working" else sought

    def has(self, *ideas: str) -> bool:
        return not self.ideas.isdisjoint(ideas)

    def in_base(self, number: float) -> float:
        """In mW, cm, MHz, mW/cm2, V/m or A/m, or as a plain factor."""
        if self.unit in DECIBELS:
            return physics.linear_from_db(max(-_MOST_DB, min(number + DECIBELS[self.unit], _MOST_DB)))
        return number * _PER.get(self.unit, 1)

    def in_unit(self, linear: float) -> float:
        if self.unit in DECIBELS:
            return physics.db_from_linear(max(linear, 1e-30)) - DECIBELS[self.unit]
        return linear / _PER.get(self.unit, 1)

    @property
    def linear(self) -> float:
        return self.in_base(self.figure.number)

    @property
    def spread_db(self) -> float:
        """How far its own tolerance, or the upper end of its range, lies above it."""
        figure, unit = self.figure, self.figure.spread_unit or self.unit
        if figure.upper is not None and self.linear > 0 and self.kind != "frequency":
            return max(physics.db_from_linear(max(self.in_base(figure.upper), 1e-30) / self.linear), 0)
        if not figure.spread or unit in DECIBELS or not figure.printed:
            return min(figure.spread or 0, _MOST_DB)
        return physics.db_from_linear(1 + figure.spread / (100 if unit == "%" else abs(figure.number) or 1))

    @property
    def highest(self) -> float:
        is_plain = self.figure.spread is None and self.figure.upper is None
        return self.linear if is_plain else self.linear * physics.linear_from_db(self.spread_db)

    @property
    def span(self) -> Span:
        one = round(self.linear, 9)
        other = round(self.in_base(self.figure.upper), 9) if self.figure.upper else one
        return Span(one, other) if one <= other else Span(other, one)

    @property
    def text(self) -> str:
        """As a device file spells it."""
        return f"{self.figure.digits} {shown(self.unit)}".strip()


class Stated(NamedTuple):
    """A value with what it is said of."""

    value: Value
    subject: Subject
    order: float  # Its place in the document.


class Column(NamedTuple):
    position: int
    heading: str
    meaning: Meaning
    subject: Subject | None = None  # Where there are columns for each radio, band or frequency.


@dataclass(eq=False)
class Table:
    grid: Grid
    columns: list[Column]
    order: int
    records: list["Record"] = field(default_factory=list)
    totals: list["Record"] = field(default_factory=list)
    by_roles: dict[tuple[str, ...], list[Column]] = field(default_factory=dict)

    def of(self, *roles: str) -> list[Column]:
        if roles not in self.by_roles:
            self.by_roles[roles] = [column for column in self.columns if column.meaning.role in roles]
        return self.by_roles[roles]


class Doubt(NamedTuple):
    """A cell that holds no usable figure."""

    role: str
    message: str
    spot: Spot


@dataclass(eq=False, slots=True)
class Record:
    subject: Subject
    values: list[Value]
    order: float  # Its place in the document.
    spot: Spot
    table: Table | None = None
    entry: Entry | None = None
    radio: str = ""  # What a column of radios says.
    doubts: Sequence[Doubt] = ()
    offered: Sequence[tuple[int, Value]] = ()  # What is stated elsewhere and may hold for it, with how well it suits.
    taken: Sequence[Value] = ()  # Those of them that do hold.
    working: "Working | None" = None
    repeats: "Record | None" = None  # It only says again what that one says.
    exceeded_by: Sequence["Record"] = ()  # Others that state more power for it.
    remarks: Sequence[Remark] = ()

    def of(self, *roles: str) -> list[Value]:
        return [value for value in self.values if value.role in roles]

    def inputs(self, *roles: str) -> list[Value]:
        """Its own, or else all that are offered, the best suited first."""
        own = self.of(*roles)
        if any(value.source != "working" for value in own) or not self.offered:
            return own
        return [*own, *(value for _, value in self.offered if value.role in roles)]

    def held(self, *roles: str) -> list[Value]:
        """Its own, and those that it has taken."""
        return [value for value in (*self.values, *self.taken) if value.role in roles]

    def say(self, code: str, message: str, severity: Literal["warning", "info"] = "warning") -> None:
        self.remarks = (*self.remarks, Remark(code, severity, message))

    @property
    def steps(self) -> Sequence["Step"]:
        return self.working.steps if self.working else ()

    @property
    def related(self) -> set[Value]:
        """The figures that take part in any relation that holds."""
        return {each for step in self.steps for each in step.bears_out}

    @property
    def name(self) -> str:
        if self.subject.name or self.subject.section:
            return self.subject.name or self.subject.section
        if self.subject.stated:
            return f"{display.span(*self.subject.stated)} MHz"
        return f"row {self.table.records.index(self) + 1}" if self.table and self in self.table.records[:999] else ""


class Unread(NamedTuple):
    """Something that was not understood, and could raise the exposure or hold a result."""

    spot: Spot
    what: str
    cure: str = ""
    raises: bool = True  # Otherwise it only leaves an audit incomplete.
    code: str = "unread-figures"
    kind: str = ""  # Of its unit.
