"""An audit for the page: its findings with their marks, the marked PDF and the memo."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, Literal

from rfexposure.auditing import memo
from rfexposure.auditing.document import audit_bytes
from rfexposure.auditing.findings import Audit, DocumentAudit
from rfexposure.auditing.marked_pdf import marked
from rfexposure.auditing.marks import Mark, explanation, marks_of
from rfexposure.errors import InputError
from rfexposure.exhibit.document import Options
from rfexposure.exhibit.publish import render
from rfexposure.web import originals
from rfexposure.web.workers import Desk


def audited(desk: Desk, data: bytes, name: str, rules: Sequence[str], population: str | None) -> DocumentAudit:
    return audit_bytes(data, name, rules, population, progress=partial(desk.tell, 0, 1))


def shown(document: DocumentAudit, data: bytes) -> bytes:
    label, verdict = memo.label_of(document)
    pages = originals.page_sizes(data)
    extras = {
        "label": label,
        "verdict": verdict,
        "summary": memo.summary(document),
        "tables": [table._asdict() for table in document.tables],
        "findings": [finding._asdict() for finding in document.findings],
        "pages": pages,
        "marks": list(_marks(document)) if pages else [],
        "can_mark": bool(document.original),
    }
    return json.dumps(document.to_dict() | extras).encode()


def _marks(document: DocumentAudit) -> Iterator[dict[str, Any]]:
    """First one for each finding, then one for each thing unread, then the rest. A picture has only those two."""
    own = [
        Mark(each.page or 1, each.box, each.severity, explanation(each, n))
        for n, each in enumerate(document.findings, 1)
    ]
    own += (Mark(each.page or 1, each.box, "unread", f"Not checked: {each.what}") for each in document.unread)
    return (each._asdict() for each in marks_of(document) or own)


def memo_pdf(document: DocumentAudit, paper: Literal["letter", "a4"]) -> bytes:
    return render(memo.memo(Audit((document,))), ".pdf", Options(paper))


def marked_pdf(document: DocumentAudit) -> bytes:
    try:
        return marked(document)
    except InputError as error:
        cure = "Write the review memo instead, with -o memo.pdf", "Download the review memo instead"
        raise InputError(*(each._replace(message=each.message.replace(*cure)) for each in error.problems)) from None
