"""A device with new text at some of its keys."""

from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel

from rfexposure.device.model import Device
from rfexposure.errors import KeyPath

Changes = Mapping[KeyPath, str]


def value_at(device: Device, path: KeyPath) -> Any:
    """None where the last key is not given."""
    node: Any = device
    for key in path:
        if isinstance(node, BaseModel):
            node = getattr(node, str(key))
        else:
            node = node[int(key)] if isinstance(node, list) else node.get(key) if isinstance(node, dict) else None
    return node


def edited(device: Device, changes: Changes) -> Device:
    tree: dict[str | int, Any] = {}
    for path, text in changes.items():
        branch = tree
        for key in path[:-1]:
            branch = branch.setdefault(key, {})
        branch[path[-1]] = text
    changed: Device = _edited(device, tree)
    return changed


def _edited(node: Any, tree: Any) -> Any:
    if isinstance(tree, str):
        return tree
    if isinstance(node, list):
        return [_edited(each, tree[index]) if index in tree else each for index, each in enumerate(node)]
    if isinstance(node, dict):
        return node | {key: _edited(node.get(key), branch) for key, branch in tree.items()}
    return node.model_copy(update={key: _edited(getattr(node, key), branch) for key, branch in tree.items()})
