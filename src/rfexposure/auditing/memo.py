"""An audit in words, and as a review memo for the exhibit's writers."""

import datetime
from collections.abc import Iterator
from pathlib import Path

from rfexposure import display
from rfexposure.auditing.findings import Audit, DocumentAudit, Finding, Outcome
from rfexposure.evaluation.result import Verdict
from rfexposure.exhibit.document import Banner, Block, Column, Document, Paragraph, Signatures, Signer, Table
from rfexposure.exhibit.numbering import Numbering
from rfexposure.version import __version__

LABELS: dict[Outcome, tuple[str, Verdict]] = {
    "clean": ("NO ERROR FOUND", "pass"),
    "errors": ("ERRORS FOUND", "fail"),
    "unchecked": ("NOTHING CHECKED", "undetermined"),
    "unreadable": ("NOT READ", "undetermined"),
}
_SCOPE = (
    "Each printed result is recomputed from the document's own inputs. A printed number stands for the interval of its "
    "last digit, so rounding is never an error. The review does not show that the inputs are true, that every mode and "
    "radio is listed, or that a measurement is right."
)


def label_of(document: DocumentAudit) -> tuple[str, Verdict]:
    partly = document.outcome == "clean" and not document.complete
    return ("PARTLY CHECKED", "undetermined") if partly else LABELS[document.outcome]


def summary(document: DocumentAudit) -> str:
    if document.error:
        return document.error
    counts = {"row": document.rows_checked, "sum": len(document.sums), "equation": document.equations_checked}
    checked = [display.counted(count, noun) for noun, count in counts.items() if count]
    skipped = f" {display.counted(document.rows_skipped, 'row')} could not be checked." * bool(document.rows_skipped)
    if document.outcome == "unchecked":
        return f"No calculation was found that could be recomputed, so this says nothing about the document.{skipped}"
    text = f"{'Checked' if document.complete else 'Partly checked, in'} {display.listed(checked or ['no result'])}: "
    text += f"{display.counted(document.count('error'), 'error')}, "
    text += f"{display.counted(document.count('warning'), 'warning')}.{skipped}"
    if document.count("error"):
        low = sum(finding.understates for finding in document.findings if finding.severity == "error")
        text += f" Exposure is understated in {low}." * bool(low)
        text += " The verdict changes." if document.verdict_changes else " The verdict stands."
    return text


def where(finding: Finding) -> str:
    return ", ".join(filter(None, [f"page {finding.page}" * bool(finding.page), finding.table]))


def memo(audit: Audit) -> Document:
    numbering = Numbering()
    sections = []
    if len(audit.documents) > 1:
        columns = (
            Column("Document", align="left"),
            Column("Outcome", align="left"),
            Column("Rows checked"),
            Column("Errors"),
        )
        rows = tuple(
            (each.path, label_of(each)[0].capitalize(), str(each.rows_checked), str(each.count("error")))
            for each in audit.documents
        )
        sections.append(numbering.section(1, "Summary", [Table(numbering.table("Documents"), columns, rows)]))
    sections += (numbering.section(1, Path(each.path).name, _blocks(each, numbering)) for each in audit.documents)
    sections.append(
        numbering.section(1, "Scope", [Paragraph(_SCOPE, keep_with_next=True), Signatures((Signer("Reviewed by"),))])
    )
    title, today = "RF exposure review", datetime.date.today()
    subject = Path(audit.documents[0].path).name if len(audit.documents) == 1 else f"{len(audit.documents)} documents"
    return Document(title, subject, title, today.isoformat(), f"rfexposure {__version__}", "", today, tuple(sections))


def _blocks(document: DocumentAudit, numbering: Numbering) -> Iterator[Block]:
    label, verdict = label_of(document)
    yield Banner(verdict, label, summary(document))
    groups: dict[str, list[Finding]] = {}
    for finding in document.findings:
        groups.setdefault(where(finding), []).append(finding)
    for place, findings in groups.items():
        columns = tuple(Column(name, align="left") for name in ("Row", "Severity", "Understates", "Finding"))
        rows = tuple((f.row or "", f.severity.title(), "Yes" if f.understates else "No", f.message) for f in findings)
        yield Table(numbering.table(f"Findings: {place or 'running text'}"), columns, rows)
    if document.sums:
        sums = tuple((each.name, each.printed, display.ratio(each.recomputed)) for each in document.sums)
        yield Table(
            numbering.table("Sums"), (Column("Sum", align="left"), Column("Printed"), Column("Recomputed")), sums
        )
    if document.unread:
        left = tuple((Path(each.place).name, each.what) for each in document.unread)
        yield Table(numbering.table("Not checked"), (Column("Place", align="left"), Column("What", align="left")), left)
    if document.assumptions:
        yield Paragraph(" ".join(document.assumptions), lead="Assumed.")
