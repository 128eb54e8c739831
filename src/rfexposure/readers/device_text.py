"""The keys of a device as the text of a device file, with a line for each mode."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

_TYPED = re.compile(r"(?i)[-\d._eox+]+|y|n|yes|no|on|off|true|false|null")  # Other YAML readers take these for values.
_PLAIN = re.compile(r"(?!\d+-\d+-)(?:\w|-\d)[\w ./()%±+-]*(?<! )")


def device_text(keys: Mapping[str, Any], comments: Iterable[str] = ()) -> str:
    lines = [f"# {line}".rstrip() for comment in comments for line in textwrap.wrap(comment, 110) or [""]]
    return "\n".join([*lines, *_block(keys, 0)]) + "\n"


def missing(value: Any) -> list[str]:
    """The keys that are left empty, anywhere inside."""
    if isinstance(value, str):
        return []
    if isinstance(value, dict):
        inner = ((key, each) for key, each in value.items() if not (each and isinstance(each, str)))
        return [found for key, each in inner for found in ([key] if each == "" else missing(each))]
    return [found for each in value for found in missing(each)] if isinstance(value, list) else []


def _block(keys: Mapping[str, Any], depth: int) -> Iterator[str]:
    indent = "  " * depth
    for key, value in keys.items():
        lead = f"{indent}{_flow(key)}:"
        if not depth and key in {"radios", "scenarios"}:
            yield ""
        if isinstance(value, Mapping) and value:
            yield from (lead, *_block(value, depth + 1))
        elif key == "scenarios" and not depth and value and isinstance(value, list):
            yield lead
            for each in value:
                first, *rest = [*_block(each, 2)] if each and isinstance(each, Mapping) else [_flow(each)]
                yield from (f"  - {first.lstrip()}", *rest)
        elif isinstance(value, list) and any(isinstance(each, Mapping) for each in value):
            yield from (lead, *(f"{indent}  - {_flow(each)}{_mark(each)}" for each in value))
        else:
            yield f"{lead} {_flow(value)}{_mark({key: value})}"


def _mark(value: Any) -> str:
    return f"  # FILL IN: {', '.join(keys)}" if (keys := missing(value)) else ""


def _flow(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{{', '.join(f'{_flow(key)}: {_flow(each)}' for key, each in value.items())}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(_flow, value))}]"
    if isinstance(value, str) and _PLAIN.fullmatch(value) and not _TYPED.fullmatch(value):
        return value
    return json.dumps(value, ensure_ascii=False)
