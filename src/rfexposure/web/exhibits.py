"""The exhibit as a download: one file, or an archive with each market's and the checklist."""

import io
import re
import zipfile
from collections.abc import Sequence
from typing import Literal, NamedTuple

from rfexposure.errors import InputError
from rfexposure.exhibit import publish
from rfexposure.exhibit.checklist import checklist
from rfexposure.exhibit.document import Document, Options
from rfexposure.exhibit.logo import parse_logo
from rfexposure.web import jobs
from rfexposure.web.workers import Desk


class Order(NamedTuple):
    device: bytes
    logo: bytes
    template: bytes  # For a Word file. The other formats do without.
    paper: Literal["letter", "a4"]
    max_gains: bool


def exhibit(desk: Desk, order: Order, suffix: str) -> bytes:
    logo = parse_logo(order.logo, "logo") if order.logo else None
    (document,) = publish.exhibits(
        jobs.evaluated(order.device), logo, max_gains=order.max_gains, per_market=False
    ).values()
    return _rendered(desk, order, document, suffix)


def archive(desk: Desk, order: Order, suffixes: Sequence[str]) -> bytes:
    """Named as `report --per-market` names them. The checklist takes the first format."""
    result, logo = jobs.evaluated(order.device), parse_logo(order.logo, "logo") if order.logo else None
    stem = re.sub(r"[^\w]+", "-", result.device.device.name or "")[:60].strip("-") or "exhibit"
    documents = publish.exhibits(result, logo, max_gains=order.max_gains, per_market=True)
    wanted = {f"{stem}-{id_}{suffix}": (each, suffix) for id_, each in documents.items() for suffix in suffixes}
    wanted[f"checklist{suffixes[0]}"] = checklist(result), suffixes[0]
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target:
        for index, (name, (document, suffix)) in enumerate(wanted.items()):
            desk.tell(index, len(wanted))
            target.writestr(name, _rendered(desk, order, document, suffix))
    return buffer.getvalue()


def _rendered(desk: Desk, order: Order, document: Document, suffix: str) -> bytes:
    if not order.template or suffix != ".docx":
        return publish.render(document, suffix, Options(order.paper))
    (path := desk.folder / "template.docx").write_bytes(order.template)
    try:
        return publish.render(document, suffix, Options(order.paper, path))
    except InputError as error:
        problems = (each._replace(place=each.place.replace(str(path), "Word template")) for each in error.problems)
        raise InputError(*problems) from None
