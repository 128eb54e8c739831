"""One PDF from several that Typst set apart.

The main file has every page, with its header and footer, and the outline, links and PDF/A metadata. Its last pages
are empty between header and footer. They receive the pages of the other files, whose streams are copied unchanged.
"""

import re
from collections.abc import Iterable
from itertools import pairwise

_REFERENCE = re.compile(rb"(\d+) 0 R\b")


class UnknownStructureError(Exception):
    """The file is not built as this module expects of Typst."""


def _find(pattern: bytes, data: bytes) -> bytes:
    if not (match := re.search(pattern, data, re.DOTALL)):
        raise UnknownStructureError(pattern)
    return match[1]


def _target(key: bytes, data: bytes) -> int:
    return int(_find(rb"/%b (\d+) 0 R" % key, data))


class _File:
    """With one classic table of cross-references, no object streams, and a flat tree of pages."""

    def __init__(self, data: bytes) -> None:
        end = int(_find(rb"startxref\s+(\d+)\s+%%EOF", data[-64:]))
        entries = re.findall(rb"(\d{10}) \d{5} ([nf])", _find(rb"\Axref\s+0 \d+(.*?)trailer", data[end:]))
        starts = sorted((int(offset), number) for number, (offset, use) in enumerate(entries) if use == b"n")
        self.header = data[: starts[0][0]]
        self.trailer = _find(rb"trailer\s*(<<.*>>)", data[end:])
        self.objects = {
            number: _find(rb"\A\d+ 0 obj\s(.*)\sendobj", data[start:stop])
            for (start, number), (stop, _) in pairwise([*starts, (end, 0)])
        }
        if len(self.objects) != len(entries) - 1:
            raise UnknownStructureError("free objects")
        tree = self.objects[_target(b"Pages", self.objects[_target(b"Root", self.trailer)])]
        self.pages = [int(number) for number in _REFERENCE.findall(_find(rb"/Kids\s*\[(.*?)\]", tree))]

    def add(self, body: bytes) -> int:
        self.objects[number := len(self.objects) + 1] = body
        return number

    def add_stream(self, content: bytes) -> int:
        return self.add(b"<</Length %d>>\nstream\n%b\nendstream" % (len(content), content))

    def copy(self, source: "_File", number: int, copies: dict[int, int]) -> int:
        """An object of another file, and all that it refers to."""
        if number not in copies:
            copies[number] = self.add(b"")
            head, keyword, stream = source.objects[number].partition(b"\nstream\n")
            head = _REFERENCE.sub(lambda match: b"%d 0 R" % self.copy(source, int(match[1]), copies), head)
            self.objects[copies[number]] = head + keyword + stream
        return copies[number]

    def saved(self) -> bytes:
        data, offsets = bytearray(self.header), []
        for number, body in sorted(self.objects.items()):
            offsets.append(b"%010d 00000 n\r\n" % len(data))
            data += b"%d 0 obj\n%b\nendobj\n" % (number, body)
        size = len(offsets) + 1
        table = b"xref\n0 %d\n0000000000 65535 f\r\n%b" % (size, b"".join(offsets))
        trailer = re.sub(rb"/Size \d+", b"/Size %d" % size, self.trailer, count=1)
        return bytes(data) + b"%btrailer\n%b\nstartxref\n%d\n%%%%EOF" % (table, trailer, len(data))


def bind(main: bytes, parts: Iterable[bytes]) -> bytes:
    book, sources = _File(main), list(map(_File, parts))
    waiting = iter(book.pages[len(book.pages) - sum(len(source.pages) for source in sources) :])
    before, after = book.add_stream(b"q"), book.add_stream(b"Q /margins Do")
    for source in sources:
        copies: dict[int, int] = {}
        for number in source.pages:
            content, resources = (
                book.copy(source, _target(key, source.objects[number]), copies) for key in (b"Contents", b"Resources")
            )
            page = book.objects[place := next(waiting)]
            resources = book.add(_with_margins(book.objects[resources], _as_form(book, page)))
            page = re.sub(rb"/Resources \d+ 0 R", b"/Resources %d 0 R" % resources, page)
            streams = b"/Contents[%d 0 R %d 0 R %d 0 R]" % (before, content, after)
            book.objects[place] = re.sub(rb"/Contents \d+ 0 R", streams, page)
    return book.saved()


def _as_form(book: _File, page: bytes) -> int:
    """Turn what a page shows into a form, which keeps its own names for fonts and colours."""
    box, number = _find(rb"/MediaBox\s*(\[.*?\])", page), _target(b"Contents", page)
    keys = b"<</Type/XObject/Subtype/Form/BBox%b/Resources %d 0 R" % (box, _target(b"Resources", page))
    book.objects[number] = keys + _find(rb"\A<<(.*)", book.objects[number])
    return number


def _with_margins(resources: bytes, form: int) -> bytes:
    if b"/XObject" not in resources:
        resources = b"<</XObject<<>>" + _find(rb"\A<<(.*)", resources)
    opening = _find(rb"(/XObject\s*<<)", resources)
    return resources.replace(opening, b"%b/margins %d 0 R" % (opening, form), 1)
