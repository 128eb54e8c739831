"""Remarks that travel with a result. docs/results.md lists the codes."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from rfexposure.display import listed

Severity = Literal["warning", "info"]


class Note(NamedTuple):
    code: str
    severity: Severity
    message: str
    where: str = ""
    rules: str | None = None  # The rule set that it arose under; None if it concerns the device itself.
    fact: str = ""  # What an exhibit says of it. Empty if it is only for the author.
    table: str = ""  # The id of the unconfirmed rule table that it is about.

    def to_dict(self) -> dict[str, str | None]:
        return {key: getattr(self, key) for key in ("code", "severity", "where", "message", "rules")}


class Remark(NamedTuple):
    """A note that has no place yet."""

    code: str
    severity: Severity
    message: str
    fact: str = ""
    table: str = ""

    def at(self, where: str) -> Note:
        return Note(self.code, self.severity, self.message, where, None, self.fact, self.table)


def finding(code: str, severity: Severity, fact: str, advice: str = "") -> Remark:
    """A remark that bears on the verdict. The reviewer reads the fact, and the author the advice too."""
    return Remark(code, severity, f"{fact} {advice}".strip(), fact)


def grouped(remarks: Iterable[tuple[Remark, str, str]]) -> list[Note]:
    """One note for each remark and place, naming the modes that it concerns."""
    names: dict[tuple[Remark, str], dict[str, None]] = {}
    for remark, place, name in remarks:
        names.setdefault((remark, place), {})[name] = None
    return [remark.at(f"{place}: {listed(list(modes))}") for (remark, place), modes in names.items()]
