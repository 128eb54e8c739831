"""A reader for each file format. Each gives the same `Plain` rows."""

import re
from importlib import import_module
from pathlib import PurePath

from rfexposure import files
from rfexposure.documents.formats.plain import Plain, Progress, check_extent, refusal
from rfexposure.errors import InputError

_TEXT = (".csv", ".tsv", ".tab", ".txt", ".md", ".markdown", ".html", ".htm")
_BINARY = {".pdf": "pdf", ".docx": "word", ".xlsx": "xlsx", ".xlsm": "xlsx", ".xls": "xls", ".ods": "ods"}
PICTURE_SUFFIXES = (".png", ".jpg", ".jpeg", ".tif", ".tiff")
_BINARY |= dict.fromkeys(PICTURE_SUFFIXES, "image")
SUFFIXES = (*_TEXT, *_BINARY)
_FORMATS = "PDF, DOCX, XLSX, XLS, ODS, CSV, HTML, Markdown, text, PNG, JPEG or TIFF"
_STARTS = {b"\x89PNG": ".png", b"\xff\xd8\xff": ".jpg", b"II*\0": ".tif", b"MM\0*": ".tif"}
_OLE = b"\xd0\xcf\x11\xe0"


def read_plain(data: bytes, name: str, encoding: str | None = None, *, progress: Progress | None = None) -> Plain:
    """`progress` is called after each page of a PDF, and then again for the pages that are recognised."""
    files.check_size(data, name, files.DOCUMENT_LIMIT_MB)
    if not data.strip():
        raise refusal(name, "It is empty. Check that it is the file you meant.")
    suffix, content = PurePath(name).suffix.lower().replace(".xlsm", ".xlsx"), _content(data, name)
    if suffix in PICTURE_SUFFIXES and content in PICTURE_SUFFIXES:  # Programs save one kind under the name of another.
        suffix = content
    if suffix in SUFFIXES and content != (suffix if suffix in _BINARY else None):
        if content:
            raise refusal(name, f"This is a {content} file under another name. Rename it to end in {content}.")
        raise refusal(
            name, f"This is not a {suffix} file: it is renamed or damaged. Save it again, or restore its name."
        )
    if not content:
        text, notes = files.decode(data, name, encoding)
        markup = suffix.startswith(".htm") or re.match(r"(?i)\s*<(!doctype|html|table|meta)", text)
        if markup and notes and (declared := re.search(r"(?i)charset=[\"']?([\w-]+)", text[:4000])):
            text, notes = files.decode(data, name, declared[1])
        plain: Plain = import_module(f"{__name__}.{'html' if markup else 'text'}").read(text, name)
        return Plain(name, plain.rows, [*notes, *plain.notes], plain.report)
    read = import_module(f"{__name__}.{_BINARY[content]}").read
    is_reading = True

    def tell(done: int, pages: int) -> None:
        nonlocal is_reading
        is_reading = False  # An error of the caller's is not the file's.
        if progress:
            progress(done, pages)
        is_reading = True

    try:
        plain = read(data, name, tell) if content in {".pdf", *PICTURE_SUFFIXES} else read(data, name)
    except Exception as error:  # The libraries report damage with errors of every kind.
        if isinstance(error, InputError | ImportError) or not is_reading:
            raise
        kind = "picture" if content in PICTURE_SUFFIXES else f"{content} file"
        raise refusal(name, f"The {kind} is damaged or cut short. Save or fetch it again.") from None
    check_extent(name, len(plain.rows))
    return Plain(*plain)


def is_pdf(data: bytes) -> bool:
    return b"%PDF-" in data[:1024]


def has_pages(data: bytes) -> bool:
    """Whether a page can be shown as it is: that of a PDF or a picture."""
    return is_pdf(data) or data.startswith(tuple(_STARTS))


def _content(data: bytes, name: str) -> str | None:
    """The extension that the bytes call for, or None for text."""
    if is_pdf(data):
        return ".pdf"
    if data.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise refusal(name, "The file needs a password. Save a copy without one.")
        if "WordDocument".encode("utf-16-le") in data:
            raise refusal(name, "This is an old Word file. Save it as .docx.")
        return ".xls"
    if picture := next((suffix for start, suffix in _STARTS.items() if data.startswith(start)), None):
        return picture
    if data.startswith(b"GIF8") or data[8:12] in {b"WEBP", b"heic", b"avif"}:
        raise refusal(name, "This kind of picture cannot be read. Save it as PNG.")
    if not data.startswith(b"PK\x03\x04"):
        return None
    with files.open_archive(data, name) as archive:
        parts = archive.namelist()
    if any(part.startswith("word/document") for part in parts):
        return ".docx"
    if "xl/workbook.xml" in parts:
        return ".xlsx"
    if b"opendocument.spreadsheet" in data[:200] or ("content.xml" in parts and name.lower().endswith(".ods")):
        return ".ods"
    raise refusal(name, f"This kind of archive cannot be read. Give the table as {_FORMATS}.")
