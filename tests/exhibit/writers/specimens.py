"""Documents made by hand, with everything that a writer must draw."""

import datetime
import io
from dataclasses import replace
from typing import Any

from PIL import Image

from rfexposure.exhibit.document import (
    Banner,
    Column,
    Document,
    Facts,
    Logo,
    Paragraph,
    Rich,
    Section,
    Signatures,
    Signer,
    Table,
)

LIMIT = Rich([("4.21 × 10", ""), ("−4", "raised"), (" f", ""), ("0.5", "raised")])
THRESHOLD = Rich([("P", ""), ("th", "lowered")])
DENSITY = Rich([("W/m", ""), ("2", "raised")])
USERS_TEXT = "x^2 <sup>y</sup> #super[z] a_b"
SIGNERS = (Signer("Prepared by", "Example Engineer", "Test engineer"), Signer("Reviewed by"), Signer("Approved by"))


def document(*sections: Section, **changes: Any) -> Document:
    plain = Document(
        title="RF exposure evaluation",
        subtitle="Gateway, Example Devices",
        header_left="Gateway · FCC ID: EXAMPLE-1",
        header_right="Example Labs · Report 7",
        footer="rfexposure",
        author="Example Labs",
        date=datetime.date(2024, 5, 1),
        sections=sections,
    )
    return replace(plain, **changes)


def modes(count: int, caption: str = "Table 2. Modes") -> Table:
    columns = (Column("Mode", align="left"), Column("Frequency", "MHz"), Column("Power density", DENSITY))
    rows = tuple((f"Channel {index}", f"{2400 + index}", "0.125") for index in range(count))
    return Table(caption, columns, rows, footnotes=("The worst row is in bold.",), bold_rows=frozenset({0}))


def full() -> Document:
    Image.new("RGB", (300, 100), "#1F3A5F").save(picture := io.BytesIO(), "PNG")
    limits = Table(
        "Table 1. Limits",
        (Column("Range", "MHz", "left"), Column(THRESHOLD, "mW"), Column("Power density", DENSITY)),
        (("300 to 6000", "2.7", LIMIT), (USERS_TEXT, "3.1", "10")),
        footnotes=(Rich([*THRESHOLD.runs, (" is the threshold.", "")]),),
    )
    applicant = ("Applicant", "Example Devices\n1 Example Road\nExample City")
    return document(
        Section(1, "", "Revision history", (Paragraph("First issue."),)),
        Section(
            1, "1", "Summary", (Banner("pass", "PASS", "The device complies."), Facts((applicant, ("Limit", LIMIT))))
        ),
        Section(1, "2", "United States", (), new_page=True),
        Section(2, "2.1", "Limits", (Paragraph(Rich([("The limit is ", ""), *LIMIT.runs, (".", "")])), limits)),
        Section(2, "2.2", "Results", (modes(110),)),
        Section(3, "2.2.1", "Working", (Paragraph(USERS_TEXT),)),
        Section(1, "A", "Declaration", (Paragraph("The data are as declared."), Signatures(SIGNERS)), new_page=True),
        logo=Logo(picture.getvalue(), 300, 100),
        cover=(
            Facts((("Report number", "7"), applicant, ("Standards", "47 CFR 1.1310"))),
            Banner("pass", "PASS", "The device complies."),
            Signatures(SIGNERS[:2]),
            Paragraph("The results apply only to the product described.", style="small"),
        ),
        contents=True,
    )
