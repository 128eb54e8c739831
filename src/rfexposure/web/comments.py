"""A device saved into the file that it was opened from, so that the file's comments and layout stay."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import Any

import yaml
from ruamel.yaml.error import YAMLError

from rfexposure.errors import InputError
from rfexposure.readers.device_text import device_text
from rfexposure.readers.yaml_edit import edited

Keys = dict[str, Any]
_ORPHANS = "# These comments stood beside lines that were changed or removed:"
_FILLED_IN = re.compile(r'(?m)^((?:(?!"").)*?) +# FILL IN: [\w, ]+$')
_Splice = tuple[int, int, str]


def with_comments(text: str, keys: Keys, read: Callable[[str], Keys]) -> str:
    """`read` gives the keys of a text. What is returned reads as `keys`, and has every comment of `text`."""
    try:
        if (old := read(text)) == keys:
            return text
        aligned = _aligned(text, old, keys)
        changed = edited(aligned, read(aligned), keys, "utf-8")
        if read(changed) != keys:
            changed = device_text(keys)
    except (InputError, yaml.YAMLError, YAMLError, LookupError, TypeError):  # A layout that cannot be spliced.
        changed = device_text(keys)
    if read(tidied := _FILLED_IN.sub(r"\1", changed)) == keys:
        changed = tidied
    lost = Counter(_comments(text)) - Counter(_comments(changed))
    orphans = [each for each in lost if not each.startswith("# FILL IN:") and each.strip("# ")]
    return "\n".join([changed.rstrip("\n"), "", _ORPHANS, *orphans, ""]) if orphans else changed


def _plain(text: str) -> str:
    """With blanks of the same length for those that the parser refuses."""
    return re.sub("[\t\xa0\x1a]", " ", text)


def _comments(text: str) -> list[str]:
    characters = list(text)
    try:
        for token in yaml.scan(_plain(text)):
            if isinstance(token, yaml.ScalarToken):
                start, end = token.start_mark.index, token.end_mark.index
                if token.style in {"|", ">"}:  # Its first line can end in a comment.
                    start = text.find("\n", start, end) + 1 or end
                characters[start:end] = re.sub(r"[^\n]", "x", text[start:end].rstrip()).ljust(end - start, "\n")
    except yaml.YAMLError:
        characters = list(text)
    return [each.rstrip() for each in re.findall(r"(?<!\S)#.*", "".join(characters))]


def _aligned(text: str, old: Keys, new: Keys) -> str:
    """With a line for each item of each list, so that a comment stays with its item when another comes or goes."""
    splices = _splices(text, yaml.compose(_plain(text), yaml.BaseLoader), old, new, set())
    for start, end, insert in sorted(splices, reverse=True):
        text = text[:start] + insert + text[end:]
    return text


def _splices(text: str, node: yaml.Node | None, old: Any, new: Any, seen: set[int]) -> Iterator[_Splice]:
    if old == new or id(node) in seen:
        return
    seen.add(id(node))  # An alias gives the node of its anchor again.
    if isinstance(node, yaml.MappingNode) and isinstance(old, dict) and isinstance(new, dict):
        for key, value in node.value:
            if key.value in old and key.value in new:
                yield from _splices(text, value, old[key.value], new[key.value], seen)
    elif isinstance(node, yaml.SequenceNode) and not node.flow_style and isinstance(new, list) and new:
        spans = [_lines(text, each) for each in node.value]
        indent = re.match(r"[ \xa0]*", text[spans[0][0] :]) or [""]
        before, after = ([json.dumps(each, sort_keys=True) for each in items] for items in (old, new))
        for _, start, end, new_start, new_end in SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
            pairs = _paired(old, range(start, end), new, range(new_start, new_end))
            for at, new_at in pairs.items():
                yield from _splices(text, node.value[at], old[at], new[new_at], seen)
            yield from ((*spans[at], "") for at in range(start, end) if at not in pairs)
            if (more := new_end - new_start - len(pairs)) and end < len(spans):
                at = spans[end - 1][1] if end else spans[0][0]
                yield at, at, f"{indent[0]}- {{}}\n" * more


def _paired(old: list[Any], olds: range, new: list[Any], news: range) -> dict[int, int]:
    """Which changed item is which. Where some were removed too, those that kept the most keys stay."""

    def likeness(at: int) -> int:
        own = old[at].items() if isinstance(old[at], dict) else ()
        others = (new[each] for each in news if isinstance(new[each], dict))
        return max((sum(other.get(key) == value for key, value in own) for other in others), default=0)

    kept = sorted(sorted(olds, key=likeness, reverse=True)[: len(news)]) if len(olds) > len(news) else olds
    return dict(zip(kept, news, strict=False))


def _lines(text: str, node: yaml.Node) -> tuple[int, int]:
    """From the line of an item's dash to the end of its last line."""
    last = node
    while isinstance(last, yaml.CollectionNode) and not last.flow_style:
        last = last.value[-1][1] if isinstance(last, yaml.MappingNode) else last.value[-1]
    start = text.rfind("\n", 0, text.rfind("-", 0, node.start_mark.index)) + 1
    return start, text.find("\n", max(last.end_mark.index - 1, start)) + 1 or len(text)
