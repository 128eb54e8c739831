"""What an audit gives. docs/audit.md lists the codes."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from rfexposure.documents.formats.plain import Box

Severity = Literal["error", "warning", "info"]
Outcome = Literal["clean", "errors", "unchecked", "unreadable"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")
_BY_WEIGHT: tuple[Outcome, ...] = ("clean", "unchecked", "unreadable", "errors")


class Finding(NamedTuple):
    code: str
    severity: Severity
    message: str
    page: int | None = None
    table: str | None = None
    row: str | None = None
    column: str | None = None
    printed: str | None = None
    expected: float | None = None  # In the unit of the printed figure.
    understates: bool = False
    box: Box | None = None
    cell: tuple[int, int, int] | None = None  # Indices into `DocumentAudit.tables`: table, row and column.

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if key != "cell"}


class Unchecked(NamedTuple):
    """A figure or a picture that may be a calculation."""

    what: str
    place: str
    page: int | None
    box: Box | None


class Sum(NamedTuple):
    name: str
    printed: str
    recomputed: float  # From the corrected rows.


class ShownTable(NamedTuple):
    title: str
    page: int | None
    headings: list[str]
    rows: list[list[str]]


@dataclass
class DocumentAudit:
    path: str
    rules: str | None = None
    population: str | None = None
    rows_checked: int = 0
    rows_skipped: int = 0
    equations_checked: int = 0
    verdict_changes: bool = False
    sums: list[Sum] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    tables: list[ShownTable] = field(default_factory=list)
    error: str | None = None  # Why the file could not be read.
    unread: list[Unchecked] = field(default_factory=list)

    def count(self, severity: Severity) -> int:
        return sum(finding.severity == severity for finding in self.findings)

    @property
    def outcome(self) -> Outcome:
        if self.error:
            return "unreadable"
        if self.count("error"):
            return "errors"
        return "clean" if self.rows_checked or self.sums else "unchecked"

    @property
    def complete(self) -> bool:
        return not self.unread and not self.rows_skipped and bool(self.rows_checked or self.sums)

    def to_dict(self) -> dict[str, Any]:
        plain = ("path", "outcome", "error", "rules", "population", "rows_checked", "rows_skipped", "equations_checked")
        return {key: getattr(self, key) for key in plain} | {
            "sums_checked": len(self.sums),
            "verdict_changes": self.verdict_changes,
            "findings": [finding.to_dict() for finding in self.findings],
            "sums": [each._asdict() for each in self.sums],
            "assumptions": self.assumptions,
            "complete": self.complete,
            "unread": [each._asdict() for each in self.unread],
        }


@dataclass(frozen=True)
class Audit:
    """Of one or more documents. `outcome` and `to_dict` are its public members."""

    documents: tuple[DocumentAudit, ...]

    @property
    def outcome(self) -> Outcome:
        """The weightiest among the documents: "errors", then "unreadable", "unchecked" and "clean"."""
        return max((each.outcome for each in self.documents), key=_BY_WEIGHT.index, default="unchecked")

    def to_dict(self) -> dict[str, Any]:
        """The document that `audit --json` prints."""
        return {"format": 1, "outcome": self.outcome, "documents": [each.to_dict() for each in self.documents]}
