"""Change the data of a YAML or JSON text by splicing, so that every other character stays as it was typed.

Loading and dumping would respace the whole file, and would cut "17,5 dBm" in two inside braces.
"""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ruamel.yaml import YAML, events

from rfexposure.errors import KeyPath
from rfexposure.readers.device_text import Hints, Verbatim, block_lines, comment_lines, flow_text, item_lines

_BREAK = re.compile(r"\r\n|\r|\n")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_COMMENT_BELOW = re.compile(r"(?:\r\n|\r|\n)([ \xa0]*)#[^\r\n]*")


@dataclass
class _Node:
    event: Any
    start: int
    end: int  # Of its last character, without the comments that follow.
    children: list["_Node"] = field(default_factory=list)  # Of a mapping: key, value, key, value.

    @property
    def pairs(self) -> list[tuple["_Node", "_Node"]]:
        return list(zip(self.children[::2], self.children[1::2], strict=True))


def edited(text: str, old: Any, new: Any, codec: str, comments: Sequence[str] = (), hints: Hints | None = None) -> str:
    """`old` is the data of `text`. New characters that `codec` lacks are escaped. `comments` go above new radios."""
    editor = _Editor(text, codec, comments, hints or {})
    # Blanks of the same length for those that people indent with and the parser refuses.
    stream = iter(YAML(typ="safe", pure=True).parse(re.sub("[\t\xa0\x1a]", " ", text)))
    root = next(each for each in stream if isinstance(each, events.NodeEvent))
    editor.change(_node(root, stream, text), old, new, ())
    for start, end, insert in reversed(sorted(editor.splices, key=lambda each: each[0])):
        text = text[:start] + insert + text[end:]
    return text


def _node(event: Any, stream: Iterator[Any], text: str) -> _Node:
    start, end = event.start_mark.index, event.end_mark.index
    node = _Node(event, start, start + len(text[start:end].rstrip()))
    if isinstance(event, events.CollectionStartEvent):
        while not isinstance(inner := next(stream), events.CollectionEndEvent):
            child = _node(inner, stream, text)
            if child.start == child.end and node.children:  # An empty value stands right after its key's colon.
                colon = re.compile(r"[ \t]*:").match(text, after := node.children[-1].end)
                child.start = child.end = colon.end() if colon else after
            node.children.append(child)
        node.end = inner.end_mark.index if event.flow_style else node.children[-1].end
    return node


class _Editor:
    def __init__(self, text: str, codec: str, comments: Sequence[str], hints: Hints) -> None:
        self.text, self.codec, self.comments, self.hints = text, codec, comments, hints
        self.is_json = text.lstrip().startswith("{")
        self.newline = found[0] if (found := _BREAK.search(text)) else "\n"
        self.splices: list[tuple[int, int, str]] = []
        self.anchors: dict[str, Any] = {}  # What each will stand for.

    def change(self, node: _Node, old: Any, new: Any, path: KeyPath) -> None:
        event = node.event
        if isinstance(event, events.AliasEvent):
            if self.anchors.get(event.anchor, old) != new:
                self._replace(node, new, path)
            return
        if event.anchor:
            self.anchors[event.anchor] = new
        if isinstance(event, events.MappingStartEvent) and isinstance(new, dict):
            self._mapping(node, old, new, path)
        elif isinstance(event, events.SequenceStartEvent) and isinstance(new, list) and len(new) >= len(old):
            for index, child in enumerate(node.children):
                self.change(child, old[index], new[index], (*path, index))
            if more := new[len(old) :]:
                self._append(node, map(self._flow, more), lambda: item_lines(self._escaped(more), path))
        elif old != new:
            self._replace(node, new, path)

    def _mapping(self, node: _Node, old: dict[str, Any], new: dict[str, Any], path: KeyPath) -> None:
        own, inherited = set(), dict(old)
        for index, (key, value) in enumerate(node.pairs):
            name = key.event.value
            own.add(name)
            if name == "<<":
                for alias in reversed([value, *value.children]):
                    if isinstance(alias.event, events.AliasEvent):
                        inherited |= self.anchors.get(alias.event.anchor, {})
            elif name in new:
                self.change(value, old[name], new[name], (*path, name))
            elif name in old:
                self._remove(node, index)
        more = {key: each for key, each in new.items() if key not in own and inherited.get(key, self) != each}
        if more:
            flow = (f"{self._flow(key)}: {self._flow(each)}" for key, each in more.items())
            self._append(node, flow, lambda: self._block(more, path))

    def _block(self, keys: dict[str, Any], path: KeyPath) -> list[str]:
        has_radios = path == ("radios",) or (not path and "radios" in keys)
        return [
            *comment_lines(self.comments if has_radios else ()),
            *block_lines(self._escaped(keys), path, self.hints),
        ]

    def _replace(self, node: _Node, new: Any, path: KeyPath) -> None:
        if node.start == node.end and len(path) == 1 and isinstance(new, dict | list) and not self.is_json:
            lines = self._block(new, path) if isinstance(new, dict) else item_lines(self._escaped(new), path)
            self._add_lines(node.end, self._column(node.start - len(f"{path[0]}:")) + 2, lines)
        else:
            self.splices.append((node.start, node.end, " " * (node.start == node.end) + self._flow(new)))

    def _remove(self, node: _Node, index: int) -> None:
        key, value = node.pairs[index]
        if node.event.flow_style:
            last = index == len(node.pairs) - 1
            span = (node.pairs[index - 1][1].end, value.end) if last else (key.start, node.pairs[index + 1][0].start)
            self.splices.append((*span, ""))
            return
        start, end = key.start - self._column(key.start), self._line_end(value.end)
        after = _BREAK.match(self.text, end)
        comments = re.findall(r"(?<!\S)#[^\r\n]*", self.text[start:end])
        self.splices.append((start, after.end() if after else end, "".join(each + self.newline for each in comments)))

    def _append(self, node: _Node, flow: Iterable[str], block: Callable[[], Iterable[str]]) -> None:
        if not node.event.flow_style:
            column = self._column(first := node.children[0].start)
            if isinstance(node.event, events.SequenceStartEvent):
                lead = self.text[node.start - self._column(node.start) : first]
                column = len(re.findall(r"(?:^|[\r\n])([ \xa0]*)-", lead)[-1])
            self._add_lines(node.end, column, block())
            return
        if not node.children:
            self.splices.append((node.end - 1, node.end - 1, ", ".join(flow)))
            return
        end, first = node.children[-1].end, node.children[0].start
        indent = self.text[first - self._column(first) : first]
        if indent.strip() or not _BREAK.search(self.text, end, node.end):
            self.splices.append((end, end, "".join(f", {each}" for each in flow)))
            return
        line_end = self._line_end(end)
        trailing = self.text[end : node.end].lstrip().startswith(",")
        lines = ",".join(f"{self.newline}{indent}{each}" for each in flow)
        self.splices += [(end, end, "," * (not trailing)), (line_end, line_end, lines + "," * trailing)]

    def _add_lines(self, after: int, column: int, lines: Iterable[str]) -> None:
        """Below the line that holds `after`, and below the comments that are indented as part of it."""
        end = self._line_end(after)
        while (comment := _COMMENT_BELOW.match(self.text, end)) and len(comment[1]) > column:
            end = comment.end()
        text = "".join(self.newline + (" " * column + line).rstrip() for line in lines)
        self.splices.append((end, end, text.encode(self.codec, "replace").decode(self.codec)))

    def _line_end(self, index: int) -> int:
        rest = _REST_OF_LINE.match(self.text, index)
        return index + len(rest[0].rstrip("\x1a")) if rest else index

    def _column(self, index: int) -> int:
        return index - 1 - max(self.text.rfind("\n", 0, index), self.text.rfind("\r", 0, index))

    def _flow(self, value: Any) -> str:
        if self.is_json:
            return json.dumps(value, ensure_ascii=not self.codec.startswith("utf"))
        return flow_text(self._escaped(value))

    def _escaped(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {self._escaped(key): self._escaped(each) for key, each in value.items()}
        if isinstance(value, list):
            return [self._escaped(each) for each in value]
        if isinstance(value, str) and value.encode(self.codec, "replace").decode(self.codec) != value:
            text = json.dumps(value, ensure_ascii=False)
            return Verbatim(text.encode(self.codec, "backslashreplace").decode(self.codec))
        return value
