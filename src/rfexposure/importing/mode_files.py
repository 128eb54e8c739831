"""Radios whose `modes` is the path of a table."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rfexposure import display, files
from rfexposure.device.model import MOST_MODES
from rfexposure.documents.roles.document import read_document
from rfexposure.documents.roles.reading import Reading
from rfexposure.errors import InputError, Problem, dotted
from rfexposure.importing.draft import place_in, read_modes, unread_line
from rfexposure.importing.modes import Mode
from rfexposure.importing.studies import antenna_of, require_distances
from rfexposure.notes import Note


class ModeFile(NamedTuple):
    modes: list[Mode]
    notes: list[Note]
    unread: list[str]  # As a device file lists it.

    def place_of(self, index: int, key: object) -> str:
        return place_in(self.modes[index], key)


class ModeFiles:
    """The tables of one device. Each is read once, however many radios name it."""

    def __init__(
        self, encoding: str | None, columns: Sequence[str], progress: Callable[[int, int], None] | None
    ) -> None:
        self.encoding, self.columns, self.progress = encoding, columns, progress
        self.readings: dict[Path, Reading | InputError] = {}
        self.count = 0

    @property
    def past_the_limit(self) -> bool:
        return self.count > MOST_MODES

    def read(self, path: Path, id_: str, radio: dict[str, Any]) -> ModeFile:
        reading = self._reading(path)
        self.count += len(reading.modes) + len(reading.others)
        if self.past_the_limit:
            message = f"With this table there are more than {MOST_MODES:,} modes. Split the device."
            raise InputError(Problem(message, place=str(path)))
        modes, notes, unread = read_modes(reading, {"distance", *(radio.keys() & {"gain", "tolerance"})})
        require_distances(reading)
        if antenna_of(modes) and not (isinstance(own := radio.get("antenna"), dict) and own.get("diameter")):
            message = "This describes a dish, whose size a mode cannot hold. Run `import`, or give `antenna.diameter`."
            raise InputError(Problem(message, place=str(path)))
        if len(names := [each.name for each in reading.radios]) > 1:
            message = (
                f"The table seems to hold several radios ({display.listed(names)}), but all its rows count as modes of "
                "this one, and so are not summed. If they can transmit together, give each its own radio."
            )
            notes.append(Note("radios-in-one-table", "warning", message, dotted(("radios", id_))))
        return ModeFile(modes, notes, [unread_line(each, reading.plain.name) for each in unread])

    def _reading(self, path: Path) -> Reading:
        if path not in self.readings:
            try:
                data = files.read_bytes(path, files.DOCUMENT_LIMIT_MB)
                self.readings[path] = read_document(
                    data, str(path), self.encoding, self.columns, only=False, progress=self.progress
                )
            except InputError as error:
                self.readings[path] = error
        if isinstance(found := self.readings[path], InputError):
            raise found
        return found
