"""What reports give, as a new device and as an addition to the open one, with the place of every value."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import PurePath
from typing import Any

from rfexposure.auditing.page_pictures import page_sizes
from rfexposure.documents.layout import Spot
from rfexposure.documents.roles.document import read_document
from rfexposure.documents.roles.reading import Reading
from rfexposure.documents.roles.records import Unread
from rfexposure.errors import InputError, Problem
from rfexposure.importing.addition import add_modules
from rfexposure.importing.draft import Draft, read_modes, unread_line
from rfexposure.importing.product import check_columns, draft_product
from rfexposure.readers.device_file import check_draft, is_device_file
from rfexposure.readers.device_text import import_comments, missing
from rfexposure.web import jobs
from rfexposure.web.rows import Rows
from rfexposure.web.workers import Desk

Keys = dict[str, Any]
_MOST_MODES = 200  # Of one radio, that are shown.


def preview(
    desk: Desk, documents: Sequence[tuple[str, bytes]], device: bytes, encoding: str | None, columns: Sequence[str]
) -> Keys:
    """`device` is the open one, if any. If one document cannot be read there is no draft: none is left out unseen."""
    _check_names([name for name, _ in documents])
    if len(documents) == 1 and is_device_file(documents[0][1], documents[0][0]):
        return jobs.opened(documents[0][1], documents[0][0], encoding, columns)
    readings, failed = [], []
    for index, (name, data) in enumerate(documents):
        desk.tell(index, len(documents))
        try:
            if is_device_file(data, name):
                raise InputError(Problem("This is a device file. Open it by itself, then add the reports.", place=name))
            tell = partial(desk.tell, index, len(documents))
            reading = read_document(data, name, encoding, columns, only=len(documents) == 1, progress=tell)
            if len(documents) > 1:
                check_draft(draft_product([reading]))
            readings.append(reading)
        except InputError as error:
            failed.append({"name": name, "errors": [str(each) for each in error.problems[:20]]})
    if failed:
        return {"kind": "failed", "failed": failed}
    if len(documents) > 1:
        check_columns(readings, columns)
    places = [_Places(reading, data) for reading, (_, data) in zip(readings, documents, strict=True)]
    draft = draft_product(readings)
    answer = {"kind": "import", "new": _plan(draft.keys, draft, places, 0), "added": None, "not_added": None}
    if device:
        try:
            own = _addable(device)
            answer["added"] = _plan(*add_modules(own, readings), places, len(own.get("unread") or ()))
        except ValueError as error:
            answer["not_added"] = str(error)
    return answer | {"documents": [each.document() for each in places]}


def _check_names(names: Sequence[str]) -> None:
    if not names or len({PurePath(name).name for name in names}) < len(names):
        raise InputError("Give at least one document, and each under a name of its own.")


def _addable(device: bytes) -> Keys:
    """Its radios may be half typed. What the new radios join must be sound."""
    keys = jobs.editable(device, "device")
    for error in jobs.shown(device).get("errors", ()):
        path = tuple(error["path"])
        is_joined = path[:1] in {("unread",), ("population",)} or (path[:1] == ("scenarios",) and "radios" not in path)
        if is_joined and path[-1] != "distance":  # That may be still to fill in. A wrong one is refused later.
            raise InputError(Problem(f"{error['message']} Mend that first.", path))
    return keys


def _plan(keys: Keys, draft: Draft, places: Sequence["_Places"], unread_before: int) -> Keys:
    notes = check_draft(draft)
    by_name = {each.name: (index, each) for index, each in enumerate(places)}
    lines = (keys.get("unread") or [])[unread_before:]
    known = {
        line: (index, own, unread)
        for index, own in enumerate(places if lines else ())
        for line, unread in own.unread().items()
    }
    unread = []
    for number, line in enumerate(lines, unread_before):
        index, own, found = known.get(line["what"], (None, None, None))
        unread.append({"index": number, "document": index} | (own.of(found.spot) if own and found else {}))
    told = tuple(each.what for _, _, each in known.values())
    return {
        "device": keys,
        "radios": [
            {
                "id": radio.id,
                "document": by_name[radio.document][0],
                "hints": [each for each in draft.hints.get(radio.id, ()) if not each.startswith("antenna:")],
            }
            for radio in draft.radios
        ],
        "sources": list(_sources(draft, by_name)),
        "unread": unread,
        "notes": [note.to_dict() for note in notes if not note.message.startswith(told)],
        "missing": sorted(set(missing(draft.keys)) - {"settled"}),
        "comments": import_comments(draft.documents, notes),
        "most_modes": _MOST_MODES,
    }


def _sources(draft: Draft, by_name: dict[str, tuple[int, "_Places"]]) -> Iterator[Keys]:
    modes = {radio.id: radio.modes for radio in draft.radios}
    for source in draft.sources():
        if source["mode"] >= _MOST_MODES:
            continue
        index, places = by_name[source["document"]]
        mode = modes[source["radio"]][source["mode"]]
        values = mode.sources.get(source["key"]) or (*mode.record.held("distance"), *mode.record.values)
        same = (each for each in values if (each.spot.place, each.label) == (source["place"], source["label"]))
        value = next(same, None) if source["from"] != "assumed" else None
        yield source | {"document": index, "cell": value and places.of(value.spot).get("cell")}


class _Places:
    """Where things stand in one document."""

    def __init__(self, reading: Reading, data: bytes) -> None:
        self.reading, self.name = reading, reading.plain.name
        self.pages = page_sizes(data)
        self.rows = None if self.pages else Rows(reading.plain)

    def of(self, spot: Spot) -> Keys:
        if self.rows:
            return {"cell": self.rows.cell(spot)}
        return {"page": spot.page, "box": spot.box}

    def unread(self) -> dict[str, Unread]:
        """By its line in a device file, whether the document is the product or one of its modules."""
        found = (each for own in (False, True) for each in read_modes(self.reading, for_antenna=own)[2])
        return {unread_line(each, self.name): each for each in found}

    def document(self) -> Keys:
        return {"name": self.name, "pages": self.pages} | (self.rows.shown() if self.rows else {})
