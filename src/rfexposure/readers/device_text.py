"""The keys of a device as the text of a device file, with a line for each mode."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from rfexposure import display
from rfexposure.errors import KeyPath
from rfexposure.notes import Note

# Other YAML readers take these for values.
_TYPED = re.compile(r"(?i)(?!e$)[-\d._eox+]+|y|n|yes|no|on|off|true|false|null")
_PLAIN = re.compile(r"(?!\d+-\d+-)(?:\w|-\d)[\w ./()%±+-]*(?<! )")

Hints = Mapping[str, Sequence[str]]  # Comments that stand above a radio's modes, by its id.


class Verbatim(str):
    """A scalar that is YAML already."""

    __slots__ = ()


def device_text(keys: Mapping[str, Any], comments: Iterable[str] = (), hints: Hints | None = None) -> str:
    return "\n".join([*comment_lines(comments), *block_lines(keys, (), hints or {})]) + "\n"


def import_comments(documents: Sequence[str], notes: Iterable[Note]) -> list[str]:
    """What stands above the radios that were imported from these documents."""
    against = "those documents" if len(documents) > 1 else "that document"
    head = (
        f"Imported from {display.listed(documents, len(documents))}. Check it against {against} before relying on it."
    )
    return [head, "", *(f"{note.severity.title()} ({note.where}): {note.message}" for note in notes)]


def comment_lines(comments: Iterable[str]) -> list[str]:
    return [
        f"# {line}".rstrip()
        for comment in comments
        for line in textwrap.wrap(comment, 110, break_on_hyphens=False) or [""]
    ]


def missing(value: Any) -> list[str]:
    """The keys that are left empty, anywhere inside."""
    if isinstance(value, str):
        return []
    if isinstance(value, dict):
        inner = ((key, each) for key, each in value.items() if not (each and isinstance(each, str)))
        return [found for key, each in inner for found in ([key] if each == "" else missing(each))]
    return [found for each in value for found in missing(each)] if isinstance(value, list) else []


def block_lines(keys: Mapping[str, Any], path: KeyPath, hints: Hints) -> Iterator[str]:
    """The keys of the mapping at `path`, starting in the first column."""
    for key, value in keys.items():
        lead = f"{flow_text(key)}:"
        if not path and key in {"radios", "scenarios"}:
            yield ""
        if key == "modes" and len(path) == 2:
            yield from comment_lines(hints.get(str(path[1]), ()))
        if isinstance(value, Mapping) and value:
            yield from (lead, *(f"  {line}" for line in block_lines(value, (*path, key), hints)))
        elif isinstance(value, list) and any(isinstance(each, Mapping) for each in value):
            yield from (lead, *(f"  {line}" for line in item_lines(value, (*path, key))))
        else:
            yield f"{lead} {flow_text(value)}{_mark({key: value})}"


def item_lines(items: Iterable[Any], path: KeyPath) -> Iterator[str]:
    """The items of the list at `path`, each after its dash."""
    for each in items:
        is_mapping = each and isinstance(each, Mapping)
        if is_mapping and (path == ("scenarios",) or isinstance(each.get("measured"), list)):
            first, *rest = block_lines(each, (*path, 0), {})
            yield from (f"- {first}", *(f"  {line}" for line in rest))
        else:
            yield f"- {flow_text(each)}{_mark(each)}"


def _mark(value: Any) -> str:
    return f"  # FILL IN: {', '.join(keys)}" if (keys := missing(value)) else ""


def flow_text(value: Any) -> str:
    if isinstance(value, Verbatim):
        return value
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{flow_text(key)}: {flow_text(each)}' for key, each in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(flow_text, value))}]"
    if isinstance(value, str) and _PLAIN.fullmatch(value) and not _TYPED.fullmatch(value):
        return value
    return json.dumps(value, ensure_ascii=False)
