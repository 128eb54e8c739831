"""A radio whose `modes` is the path of a table."""

from pathlib import Path
from typing import Any, NamedTuple

from rfexposure import display, files
from rfexposure.documents.roles.document import read_document
from rfexposure.errors import dotted
from rfexposure.importing.draft import place_in, read_modes
from rfexposure.importing.modes import Mode
from rfexposure.notes import Note


class ModeFile(NamedTuple):
    modes: list[Mode]
    notes: list[Note]
    unread: list[dict[str, str]]  # As a device file lists it.

    def place_of(self, index: int, key: object) -> str:
        return place_in(self.modes[index], key)


def read_mode_file(path: Path, id_: str, radio: dict[str, Any], encoding: str | None, columns: list[str]) -> ModeFile:
    reading = read_document(files.read_bytes(path, files.DOCUMENT_LIMIT_MB), str(path), encoding, columns, only=False)
    modes, notes, unread = read_modes(reading, {"distance", *(radio.keys() & {"gain", "tolerance"})})
    if len(names := [each.name for each in reading.radios]) > 1:
        message = (
            f"The table seems to hold several radios ({display.listed(names)}), but all its rows count as modes of "
            "this one, and so are not summed. If they can transmit together, give each its own radio."
        )
        notes.append(Note("radios-in-one-table", "warning", message, dotted(("radios", id_))))
    return ModeFile(
        modes,
        notes,
        [{"what": f"{path.name}{each.spot.place.removeprefix(str(path))}: {each.what}"} for each in unread],
    )
