"""Load a device file, and report all of its mistakes at once."""

import os
import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rfexposure import files
from rfexposure.device.model import Device, Origin, located, with_origin
from rfexposure.device.resolve import resolve
from rfexposure.errors import InputError, KeyPath, Problem
from rfexposure.notes import Note
from rfexposure.readers.yaml_tree import line_of, parse_tree
from rfexposure.units.quantities import parse_frequency

if TYPE_CHECKING:
    from rfexposure.importing.draft import Draft
    from rfexposure.importing.mode_files import ModeFile

_RADIOS_KEY = rb'(?m)^\W{0,4}radios ?:|[{,]\s*"radios" ?:'
LIMIT_MB = 5
_STAND_IN = {"frequency": "1 GHz", "power": "1 mW", "gain": "0 dBi"}


def load(path: str | os.PathLike[str], *, encoding: str | None = None, columns: Sequence[str] = ()) -> Device:
    """Read a device file, in YAML or JSON, or a bare table of modes.

    `columns` names what a table's headings hold, as in "Pout=power dBm". Raises `InputError` with every mistake
    and its line or cell.
    """
    path = Path(path)
    return parse_input(files.read_bytes(path, files.DOCUMENT_LIMIT_MB), str(path), path, encoding, columns)


def is_device_file(data: bytes, name: str) -> bool:
    if Path(name).suffix.lower() in {".yaml", ".yml", ".json"}:
        return True
    return not data.startswith((b"%PDF", b"PK")) and bool(re.search(_RADIOS_KEY, data[:1_000_000].replace(b"\0", b"")))


def parse_input(
    data: bytes,
    name: str,
    path: Path | None = None,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    distance: str | None = None,
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Device:
    """A device file or a bare table. With a `distance`, a table's own is not looked for."""
    if is_device_file(data, name):
        return parse_device(data, name, path, encoding, columns, progress=progress)
    from rfexposure.documents.roles.document import read_document
    from rfexposure.importing.draft import draft_device

    draft = draft_device(read_document(data, name, encoding, columns, progress=progress), distance=distance)
    if not draft.keys["distance"]:
        message = "The document is for a portable device but gives no distance. Give it with --distance."
        raise InputError(Problem(message, place=name))
    told = frozenset(each["what"] for each in draft.keys.get("unread", ()))
    try:
        return build_device(draft.keys, Origin(draft.place_of, tuple(draft.notes), (path,) if path else (), told), [])
    except InputError as error:
        raise InputError(*(problem._replace(path=()) for problem in error.problems)) from None


def check_draft(draft: "Draft") -> list[Note]:
    """All notes on a draft. Raises `InputError` for any mistake but what is marked to be filled in."""

    def filled(value: Any) -> Any:
        if isinstance(value, dict) and ("power" not in value or "" in value.values()):
            return {key: _STAND_IN.get(key, "20 cm") if each == "" else filled(each) for key, each in value.items()}
        return [filled(each) for each in value] if isinstance(value, list) else value

    notes = _built(filled(draft.keys), Origin(draft.place_of), [])[1]
    stand_in = f"{parse_frequency(_STAND_IN['frequency']).low_mhz:g} MHz "
    return [*draft.notes, *(note for note in notes if not note.message.startswith(stand_in))]


def parse_device(
    data: bytes,
    name: str,
    path: Path | None = None,
    encoding: str | None = None,
    columns: Sequence[str] = (),
    *,
    progress: Callable[[int, int], None] | None = None,
) -> Device:
    """A device from the bytes of its file. Without a `path`, nothing that it names is read."""
    files.check_size(data, name, LIMIT_MB)
    text, notes = files.decode(data, name, encoding, prefer_utf8=True)
    tree, problems = parse_tree(text, name)
    if not isinstance(tree, dict):
        cause = "This is not a device file" if tree else "The file is empty"
        raise InputError(Problem(f"{cause}. Start from the one that `rfexposure init` writes.", place=f"{name}:1"))
    radios = tree.get("radios")
    paths = {
        id_: path.parent / table.replace("\\", "/")
        for id_, radio in (radios.items() if isinstance(radios, dict) else ())
        if path and isinstance(radio, dict) and isinstance(table := radio.get("modes"), str) and table
    }
    tables: dict[str, ModeFile] = {}
    if paths:
        from rfexposure.importing.mode_files import ModeFiles

        mode_files = ModeFiles(encoding, columns, progress)
    for id_, table_path in paths.items():
        radio = tree["radios"][id_]
        try:
            tables[id_] = mode_files.read(table_path, id_, radio)
        except InputError as error:
            line = f"{name}:{line_of(tree, ('radios', id_, 'modes'))}"
            problems += (each._replace(place=f"{line}: {each.place}") for each in error.problems)
            if mode_files.past_the_limit:
                raise InputError(*problems) from None
            radio["modes"] = [_STAND_IN]
        else:
            radio["modes"] = [mode.keys for mode in tables[id_].modes]
            notes += tables[id_].notes
    told = dict.fromkeys(what for table in tables.values() for what in table.unread)
    if told and isinstance(own := tree.setdefault("unread", []), list):
        listed = [each.get("what") for each in own if isinstance(each, dict)]
        own += [{"what": what} for what in told if what not in listed]

    def place(keys: KeyPath) -> str:
        if keys[:1] == ("radios",) and keys[2:3] == ("modes",) and len(keys) > 3 and keys[1] in tables:
            return tables[str(keys[1])].place_of(int(keys[3]), keys[-1])
        return f"{name}:{line_of(tree, keys)}"

    read = (path, *paths.values()) if path else ()
    return build_device(tree, Origin(place, tuple(notes), read, frozenset(told)), problems)


def build_device(keys: dict[str, Any], origin: Origin, problems: list[Problem]) -> Device:
    """A checked device; or an error with `problems` and all the others that `keys` holds."""
    return _built(keys, origin, problems)[0]


def _built(keys: dict[str, Any], origin: Origin, problems: list[Problem]) -> tuple[Device, Sequence[Note]]:
    try:
        device = Device(**keys)
    except InputError as error:
        newer = [problem for problem in error.problems if problem.path == ("format",)]
        found = newer or [*problems, *error.problems, *_further_problems(keys, error.problems)]
        raise _in_order(found, origin.locate) from None
    try:
        notes = resolve(device)[1]
    except InputError as error:
        problems = [*problems, *error.problems]
    if problems:
        raise _in_order(problems, origin.locate)
    return with_origin(device, origin), notes


def _further_problems(keys: dict[str, Any], known: tuple[Problem, ...]) -> list[Problem]:
    """Check how the sound parts fit together, with stand-ins for the broken ones."""
    broken = {_owner(problem.path) for problem in known}

    def mended(value: Any, path: KeyPath) -> Any:
        if path in broken:
            return {"radios": _STAND_IN, "scenarios": {}}.get(str(path[0])) if len(path) > 1 else None
        if isinstance(value, dict) and len(path) < 4:
            return {key: mended(each, (*path, key)) for key, each in value.items()}
        if isinstance(value, list) and len(path) < 4:
            return [mended(each, (*path, index)) for index, each in enumerate(value)]
        return value

    try:
        resolve(Device(**{key: value for key, value in mended(keys, ()).items() if value is not None}))
    except InputError as error:
        owners = ((problem, {problem.path[:length] for length in (1, 2, 4)}) for problem in error.problems)
        return [problem for problem, around in owners if not around & broken]
    return []


def _owner(path: KeyPath) -> KeyPath:
    """The mode, radio, scenario or top-level key that a path lies in."""
    if path[0] not in {"radios", "scenarios"}:
        return path[:1]
    return path[:4] if path[2:3] == ("modes",) and len(path) > 3 else path[:2]


def _in_order(problems: list[Problem], locate: Callable[[KeyPath], str] | None) -> InputError:
    def numbers(problem: Problem) -> list[int]:
        return [int(digits) for digits in re.findall(r"\d+", problem.place)]

    return InputError(*sorted(located(InputError(*problems), locate).problems, key=numbers))
