"""Save a PDF's new comments behind its bytes, so that the original and its signatures stay whole."""

import io
import re
from typing import Any

import pypdfium2.raw as pdfium

_OBJECT = re.compile(rb"(\d+) 0 obj\r\n.*?\r\nendobj\r\n", re.DOTALL)
_REUSED_NUMBER = re.compile(rb"[\r\n]\d+ [1-9]\d{0,4} obj\b")
_TRAILER = re.compile(rb"(?:trailer\r\n|(\d+) 0 obj ?)<<(.*?)(?:/W ?\[0 4 1\]|>>\r\nstartxref)", re.DOTALL)


def saved(document: Any, original: bytes, appearances: int) -> bytes:
    """The last `appearances` objects of the document are those that draw the new comments.

    A file that PDFium had to repair cannot be added to, nor one with reused object numbers. It is written anew.
    """
    if pdfium.FPDF_DocumentHasValidCrossReferenceTable(document) and not _REUSED_NUMBER.search(original):
        document.save(buffer := io.BytesIO(), flags=pdfium.FPDF_INCREMENTAL)
        data = buffer.getvalue()
        if data.startswith(original) and (lean := _lean(original, data, appearances)):
            return lean
    document.save(buffer := io.BytesIO(), flags=pdfium.FPDF_NO_INCREMENTAL)
    return buffer.getvalue()


def _lean(original: bytes, data: bytes, appearances: int) -> bytes | None:
    """PDFium repeats every object that it has read, which a check of a signature would count as changed.

    Only the new objects are kept, and those that refer to them.
    """
    objects, at = {}, len(original)
    while match := _OBJECT.match(data, at):
        objects[int(match[1])], at = match[0], match.end()
    if not objects or not (trailer := _TRAILER.search(data, at)) or b"/Prev" not in trailer[2]:
        return None
    last = max(objects)
    first = last - appearances + 1
    result, offsets = bytearray(original + b"\n"), {}
    for number, body in sorted(objects.items()):
        drawn_by = re.findall(rb"/AP ?<< ?/N (\d+) 0 R", body)
        if number >= first or any(int(each) >= first for each in drawn_by):
            offsets[number] = len(result)
            result += body
    if len(offsets) <= appearances:
        return None
    keys, start = re.sub(rb"/Size \d+|/Type ?/XRef", b"", trailer[2]), len(result)
    if trailer[1]:  # An update has the kind of table that the file has.
        offsets[last + 1] = start
        index = b" ".join(b"%d 1" % number for number in offsets)
        rows = b"".join(b"\1" + offset.to_bytes(4) + b"\0" for offset in offsets.values())
        keys += b"/Type/XRef/Size %d/W[1 4 1]/Index[%b]/Length %d" % (last + 2, index, len(rows))
        result += b"%d 0 obj\n<<%b>>\nstream\n%b\nendstream\nendobj\n" % (last + 1, keys, rows)
    else:
        rows = b"".join(b"%d 1\n%010d 00000 n\r\n" % each for each in offsets.items())
        result += b"xref\n0 1\n0000000000 65535 f\r\n%btrailer\n<<%b/Size %d>>\n" % (rows, keys, last + 1)
    return bytes(result + b"startxref\n%d\n%%%%EOF\n" % start)
