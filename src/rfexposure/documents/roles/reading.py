"""All that a document says: what `import` and `audit` both start from."""

from dataclasses import dataclass, field
from typing import NamedTuple

from rfexposure.documents.figures import Numbered, Passage
from rfexposure.documents.formats.plain import Plain
from rfexposure.documents.roles.checks import Check
from rfexposure.documents.roles.citations import Citations
from rfexposure.documents.roles.probes import Taken
from rfexposure.documents.roles.records import Record, Stated, Table, Unread, Value
from rfexposure.documents.roles.relations.estimate import Estimate
from rfexposure.documents.roles.relations.working import Basis, Step
from rfexposure.errors import Problem
from rfexposure.notes import Note


class Term(NamedTuple):
    printed: Estimate
    name: str = ""
    value: Value | None = None  # Where it has a cell of its own.
    record: Record | None = None  # That whose ratio it repeats.
    table: Table | None = None  # The table of modes that its name means.


class Total(NamedTuple):
    """A sum of ratios."""

    name: str
    value: Value | None  # None for an option whose sum is not printed.
    terms: list[Term]
    step: Step | None
    row: Record | None = None  # That in which it stands.
    guessed: bool = False  # The document does not say what its terms are, and no rows add up to it.


@dataclass(eq=False)
class Radio:
    name: str
    records: list[Record]
    named: bool = False  # By a column of radios.


@dataclass(eq=False)
class Reading:
    numbered: Numbered
    cited: Citations
    bases: list[Basis]
    tables: list[Table] = field(default_factory=list)
    rule_tables: list[Table] = field(default_factory=list)  # Its copies of limits and thresholds.
    statements: list[Stated] = field(default_factory=list)  # The figures of its running text.
    records: list[Record] = field(default_factory=list)
    modes: list[Record] = field(default_factory=list)  # Those records that each add a case of a transmitter.
    others: list[Record] = field(default_factory=list)  # Dishes, coils and reported SAR, which are modes too.
    probed: dict[Record, list[Taken]] = field(default_factory=dict)  # The readings of each coil.
    checks: list[Check] = field(default_factory=list)  # Of what is printed about those others.
    totals: list[Total] = field(default_factory=list)
    radios: list[Radio] = field(default_factory=list)
    apart: set[frozenset[Radio]] = field(default_factory=set)  # Pairs that are said never to transmit together.
    all_at_once: set[str] = field(default_factory=set)  # Technologies that are said to all transmit together.
    unread: list[Unread] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)  # Cells of modes that hold no usable figure.
    notes: list[Note] = field(default_factory=list)
    original: bytes = field(default=b"", repr=False)  # Of a PDF or a picture file.

    @property
    def plain(self) -> Plain:
        return self.numbered.layout.plain

    @property
    def sentences(self) -> list[str]:
        return [each for block in self.numbered.blocks if isinstance(block, Passage) for each in block.sentences]
