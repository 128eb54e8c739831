"""The work on a device: bytes in, plain data out, so that it can run in another process.

A device that arrives here has no path, and so nothing that it names is ever read.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from rfexposure import files
from rfexposure.bands.table import band_names
from rfexposure.errors import InputError, Problem
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Result
from rfexposure.readers.device_file import LIMIT_MB, check_draft, is_device_file, parse_device
from rfexposure.readers.device_text import device_text, missing
from rfexposure.readers.yaml_tree import parse_tree
from rfexposure.rules.rule_set import rule_set, rule_set_ids
from rfexposure.solver import solve
from rfexposure.version import __version__
from rfexposure.web import view

_NAME = "device"
_TYPED: dict[str, dict[str, Any]] = {
    "format": {"1": 1},
    **{key: {"true": True, "false": False} for key in ("correlated", "contact", "cover")},
    "chains": {str(n): n for n in range(1, 1025)},
}


def start() -> dict[str, Any]:
    rules: list[dict[str, Any]] = [
        {"id": each.id, "title": each.title, "market": each.market, "never_with": each.data.get("never_with")}
        | {"market_id": each.market_id}
        for each in map(rule_set, rule_set_ids())
    ]
    example = editable(Path(__file__).with_name("example.yaml").read_bytes(), "example.yaml")
    rules.sort(key=lambda each: ("fcc" not in each["id"], "ised" not in each["id"], "eu" not in each["id"]))
    return {"version": __version__, "rules": rules, "bands": band_names(), "example": example}


def evaluated(
    data: bytes, rules: Sequence[str] = (), population: str | None = None, distance: str | None = None
) -> Result:
    return evaluate(parse_device(data, _NAME), rules=rules, population=population, distance=distance)


def shown(data: bytes) -> dict[str, Any]:
    """Mistakes are part of the answer here: they are the normal state of a device that is being typed."""
    try:
        return {"result": view.result_view(evaluated(data))}
    except InputError as error:
        return {"errors": [{"message": each.message, "path": each.path} for each in error.problems[:200]]}


def gains(data: bytes) -> dict[str, Any]:
    try:
        return view.gains_view(solve(parse_device(data, _NAME)))
    except InputError:
        return {}


def opened(data: bytes, name: str, encoding: str | None, columns: Sequence[str]) -> dict[str, Any]:
    """A device file as it is, mistakes and all; or the draft that a table or report gives."""
    from rfexposure.documents.roles.document import read_document
    from rfexposure.importing.draft import draft_device

    if is_device_file(data, name):
        device, text = editable(data, name), files.decode(data, name)[0]
        return {"kind": "device", "device": device, "text": text.replace("\n", "\r\n") if b"\r\n" in data else text}
    draft = draft_device(read_document(data, name, encoding, columns), to_file=True)
    notes = [note.to_dict() for note in check_draft(draft)]
    gaps = sorted(set(missing(draft.keys)))
    return {"kind": "import", "device": draft.keys, "notes": notes, "missing": gaps, "sources": draft.sources()}


def editable(data: bytes, name: str) -> dict[str, Any]:
    """The keys of a device file whose shape the page can show."""
    files.check_size(data, name, LIMIT_MB)
    tree, problems = parse_tree(files.decode(data, name)[0], name)
    if problems or not _has_shape(tree):
        parse_device(data, name)
        raise InputError(Problem("The page cannot show this file. Use it on the command line.", place=name))
    typed: dict[str, Any] = _typed(tree)
    return typed


def _has_shape(tree: Any) -> bool:
    def maps(values: Any) -> bool:
        return not values or (isinstance(values, list) and all(isinstance(each, dict) for each in values))

    if not isinstance(tree, dict) or not isinstance(radios := tree.get("radios"), dict) or not maps([*radios.values()]):
        return False
    scenarios, parts = tree.get("scenarios"), [tree[key] for key in ("device", "report") if tree.get(key)]
    modes = all(isinstance(radio.get("modes"), str) or maps(radio.get("modes")) for radio in radios.values())
    return (
        modes
        and maps(parts)
        and maps(scenarios)
        and all(isinstance(s.get("radios") or [], list) for s in scenarios or ())
    )


def _typed(value: Any) -> Any:
    """The few keys that are not text get their type back, so that they are saved without quotes."""
    if isinstance(value, list):
        return [_typed(each) for each in value]
    if not isinstance(value, dict):
        return value
    return {
        key: _TYPED.get(key, {}).get(each, each) if isinstance(each, str) else _typed(each)
        for key, each in value.items()
    }


def saved(data: bytes, original: bytes = b"") -> bytes:
    """Also a device with mistakes, so that no work is lost. `original` is the file whose comments to keep."""
    from rfexposure.web.comments import with_comments

    keys = editable(data, _NAME)
    text = files.decode(original, "original")[0]
    if not text.strip() or text.lstrip().startswith("{"):
        return device_text(keys).encode()
    changed = with_comments(text, keys, lambda each: editable(each.encode(), _NAME))
    return (changed.replace("\n", "\r\n") if b"\r\n" in original else changed).encode()
