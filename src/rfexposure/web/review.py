"""An audit for the page: its findings with their marks, the original's pages, the marked PDF and the memo."""

import json
from collections.abc import Sequence
from functools import partial
from typing import Literal

from rfexposure.auditing import memo
from rfexposure.auditing.document import audit_bytes
from rfexposure.auditing.findings import Audit, DocumentAudit
from rfexposure.auditing.marked_pdf import marked
from rfexposure.auditing.marks import marks_of
from rfexposure.auditing.page_pictures import page_picture, page_sizes
from rfexposure.documents.formats import is_pdf
from rfexposure.errors import InputError
from rfexposure.exhibit.document import Options
from rfexposure.exhibit.publish import render
from rfexposure.web.workers import Desk

_PIXELS_PER_PT = 2.5


def audited(desk: Desk, data: bytes, name: str, rules: Sequence[str], population: str | None) -> DocumentAudit:
    return audit_bytes(data, name, rules, population, progress=partial(desk.tell, 0, 1))


def shown(document: DocumentAudit, data: bytes) -> bytes:
    label, verdict = memo.label_of(document)
    extras = {
        "label": label,
        "verdict": verdict,
        "summary": memo.summary(document),
        "tables": [table._asdict() for table in document.tables],
        "findings": [finding._asdict() for finding in document.findings],
        "pages": page_sizes(data),
        "marks": [each._asdict() for each in marks_of(document)],
        "can_mark": is_pdf(data),
    }
    return json.dumps(document.to_dict() | extras).encode()


def picture(data: bytes, number: int, name: str) -> bytes:
    return page_picture(data, number, name, _PIXELS_PER_PT).png


def memo_pdf(document: DocumentAudit, paper: Literal["letter", "a4"]) -> bytes:
    return render(memo.memo(Audit((document,))), ".pdf", Options(paper))


def marked_pdf(document: DocumentAudit) -> bytes:
    try:
        return marked(document)
    except InputError as error:
        cure = "Write the review memo instead, with -o memo.pdf", "Download the review memo instead"
        raise InputError(*(each._replace(message=each.message.replace(*cure)) for each in error.problems)) from None
