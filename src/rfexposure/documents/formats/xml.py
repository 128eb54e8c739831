"""The XML inside an Office file, read with no entities and no network."""

import posixpath
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote
from zipfile import ZipFile

from lxml import etree

_SAFELY = {"resolve_entities": False, "no_network": True, "remove_comments": True, "remove_pis": True}


def part_of(archive: ZipFile, part: str) -> bytes:
    return archive.read(part) if part in archive.NameToInfo else b""


def parse_part(archive: ZipFile, part: str) -> Any:
    """An empty element stands for a part that is missing."""
    return etree.fromstring(part_of(archive, part) or "<none/>", etree.XMLParser(**_SAFELY))


def stream_part(archive: ZipFile, part: str, *tags: str) -> Iterator[Any]:
    """The elements of these kinds, each of which is emptied once it has been used."""
    with archive.open(part) as file:
        for _, element in etree.iterparse(file, tag=[f"{{*}}{each}" for each in tags], **_SAFELY):
            yield element
            element.clear()


def related(archive: ZipFile, part: str, kind: str = "") -> dict[str, str]:
    """The parts that a part refers to, by the identifier of each link."""
    folder, file = posixpath.split(part)
    return {
        link.get("Id"): posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target")))).lstrip("/")
        for link in parse_part(archive, f"{folder}/_rels/{file}.rels")
        if link.get("Type").endswith(kind)
    }


def tag(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Any, name: str, default: str = "") -> str:
    """By its local name, whatever its namespace."""
    items = () if element is None else element.items()
    return next((value for key, value in items if key.rpartition("}")[2] == name), default)


def is_on(switch: Any) -> bool:
    return switch is not None and attribute(switch, "val") not in {"0", "false", "off"}
