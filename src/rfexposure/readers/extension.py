"""Add the radios of documents to a device file, and leave the rest of it as it was written."""

import codecs
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from rfexposure import files
from rfexposure.device.model import Antenna, Device, Radio
from rfexposure.documents.roles.reading import Reading
from rfexposure.errors import InputError, KeyPath, Problem
from rfexposure.importing.addition import add_modules
from rfexposure.importing.draft import Draft
from rfexposure.notes import Note
from rfexposure.readers.device_file import LIMIT_MB, check_draft, parse_device
from rfexposure.readers.device_text import import_comments, missing
from rfexposure.readers.yaml_tree import parse_tree

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_UNICODE = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")


class Extended(NamedTuple):
    data: bytes  # The whole file.
    keys: dict[str, Any]  # Of the whole device.
    draft: Draft  # The new radios.
    notes: list[Note]

    @property
    def gaps(self) -> list[str]:
        """The keys that must still be filled in. A name or a maker may stay blank."""
        needed = {key: each for key, each in self.keys.items() if key not in {"device", "report"}}
        optional = Radio.may_be_blank | Antenna.may_be_blank | Device.may_be_blank
        return [key for key in dict.fromkeys(missing(needed)) if key not in optional]


def extend_file(
    data: bytes,
    name: str,
    readings: Sequence[Reading],
    *,
    distance: str | None = None,
    path: Path | None = None,
    encoding: str | None = None,
    columns: Sequence[str] = (),
) -> Extended:
    """The file may have lines to fill in. Without a `path`, the tables that it names are not read."""
    files.check_size(data, name, LIMIT_MB)
    text = files.decode(data, name, encoding, prefer_utf8=True)[0]
    old = parse_tree(text, name)[0]
    try:
        parse_device(data, name, path, encoding, columns)
    except InputError as error:
        if problems := [each for each in error.problems if not _is_a_gap(old, each.path)]:
            raise InputError(*problems) from None
    keys, draft = add_modules(old, readings, distance=distance)
    notes = check_draft(draft)
    mark, codec, typed = _as_typed(data, text, name, encoding)
    changed = mark + _edited(typed, old, keys, codec, draft, notes).encode(codec)
    if len(changed) > LIMIT_MB * files.MEGABYTE:
        message = f"With these radios it would pass the limit of {LIMIT_MB} MB. Name their table under `modes` instead."
        raise InputError(Problem(message, place=name))
    if not _holds(changed, name, encoding, keys):
        message = (
            "The file is laid out in a way that cannot be added to, and is left as it was. Import the document to "
            "a new file, and copy its radios into this one and into its scenarios."
        )
        raise InputError(Problem(message, place=name))
    return Extended(changed, keys, draft, notes)


def _is_a_gap(tree: Any, path: KeyPath) -> bool:
    if path == ("radios",):
        return isinstance(tree, dict) and not tree.get("radios")
    try:
        for key in path:
            tree = tree[key]
    except (KeyError, IndexError, TypeError):
        return False
    return bool(path) and tree in ("", None)


def _as_typed(data: bytes, text: str, name: str, encoding: str | None) -> tuple[bytes, str, str]:
    """The byte-order mark, the codec, and the text with its own line endings."""
    for codec in (*_UNICODE, encoding or "cp1252"):
        mark = "\ufeff".encode(codec) if codec in _UNICODE else b""
        body = data
        while mark and body.startswith(mark):
            body = body.removeprefix(mark)
        try:
            typed = body.decode(codec)
        except UnicodeError:
            continue
        if typed.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n") == text:
            return data[: len(data) - len(body)], codecs.lookup(codec).name, typed
    raise InputError(Problem("The file's encoding cannot be kept. Save it as UTF-8.", place=name))


def _edited(text: str, old: Any, new: Any, codec: str, draft: Draft, notes: Sequence[Note]) -> str:
    from ruamel.yaml.error import YAMLError

    from rfexposure.readers.yaml_edit import edited

    try:
        return edited(text, old, new, codec, import_comments(draft.documents, notes), draft.hints)
    except YAMLError:
        return text


def _holds(data: bytes, name: str, encoding: str | None, keys: dict[str, Any]) -> bool:
    """Whether it reads back as these keys, so that no edit can change a meaning unseen."""
    try:
        tree, problems = parse_tree(files.decode(data, name, encoding, prefer_utf8=True)[0], name)
    except InputError:
        return False
    return not problems and _as_text(tree) == _as_text(keys)


def _as_text(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_text(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_as_text(each) for each in value]
    return str(value).lower() if isinstance(value, int) else value or ""
