"""What an audit gives. docs/audit.md lists the codes."""

import os
import zlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, NamedTuple

from rfexposure import files
from rfexposure.documents.formats.plain import Box, Sought, refusal

Severity = Literal["error", "warning", "info"]
Outcome = Literal["clean", "errors", "unchecked", "unreadable"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")
_BY_WEIGHT: tuple[Outcome, ...] = ("clean", "unchecked", "unreadable", "errors")
_FOR_SHOWING = {"cell", "excerpt", "also"}


class Excerpt(NamedTuple):
    """What stands around a finding's figure."""

    quote: str  # Its line or row.
    boxes: tuple[Box, ...] = ()  # The cells of its row, or the lines near it.
    headings: tuple[Box, ...] = ()  # Of its table.
    heading_page: int | None = None
    whole: bool = False  # `boxes` are of several lines, which all belong to it.
    turns: int = 0  # The quarter turns to the right that set it upright.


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
    working: tuple[str, ...] = ()  # The lines from its inputs to the right value.
    effect: str = ""  # Which verdict stands or changes.
    excerpt: Excerpt | None = None
    also: tuple[Sought, ...] = ()  # The figures of further rows of which the same holds.

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in self._asdict().items() if key not in _FOR_SHOWING} | {
            "working": [*self.working]
        }


class Unchecked(NamedTuple):
    """A figure or a picture that may be a calculation."""

    what: str
    place: str
    page: int | None
    box: Box | None


class Checked(NamedTuple):
    """A figure on a page that was recomputed, and agrees."""

    noun: str
    sought: Sought


class Original(NamedTuple):
    """The PDF or picture that was audited. A file is read again when needed, so that a folder is not held in memory."""

    source: bytes | Path
    checksum: int = 0

    def __repr__(self) -> str:
        return "Original(...)"

    def left_in(self, path: Path) -> "Original":
        return Original(path.absolute(), zlib.crc32(self.read())) if path.is_file() else self

    def read(self) -> bytes:
        if isinstance(self.source, bytes):
            return self.source
        data = files.read_bytes(self.source, files.DOCUMENT_LIMIT_MB)
        if zlib.crc32(data) != self.checksum:
            raise refusal(str(self.source), "The file has changed since it was audited. Audit it again.")
        return data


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
    checked: list[Checked] = field(default_factory=list)
    original: Original | None = None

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
    """Of one or more documents. `outcome`, `to_dict` and the two that write are its public members."""

    documents: tuple[DocumentAudit, ...]

    @property
    def outcome(self) -> Outcome:
        """The weightiest among the documents: "errors", then "unreadable", "unchecked" and "clean"."""
        return max((each.outcome for each in self.documents), key=_BY_WEIGHT.index, default="unchecked")

    def to_dict(self) -> dict[str, Any]:
        """The document that `audit --json` prints."""
        return {"format": 1, "outcome": self.outcome, "documents": [each.to_dict() for each in self.documents]}

    def write_memo(self, *paths: str | os.PathLike[str], paper: Literal["letter", "a4"] = "letter") -> None:
        """The review memo, in the format of each path's extension."""
        from rfexposure.auditing.outputs import write

        write(self, [Path(path) for path in paths], None, paper)

    def write_marked(self, path: str | os.PathLike[str]) -> list[str]:
        """The PDF with its findings as comments; or in a folder, a copy of each that can be marked.

        Returns why each of the others has none. Raises `InputError` if no document can be marked.
        """
        from rfexposure.auditing.outputs import write

        return write(self, [], Path(path), "letter").left_out
