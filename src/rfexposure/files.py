"""Reading and writing users' files: size limits, encodings, and writes that cannot lose anything."""

import codecs
import io
import os
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from rfexposure.errors import InputError, Problem, quoted
from rfexposure.notes import Note

if TYPE_CHECKING:
    from zipfile import ZipFile

MEGABYTE = 1_000_000
DOCUMENT_LIMIT_MB = 50
UNPACKED_LIMIT_MB = 200

# UTF-32 first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit_mb: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit_mb * MEGABYTE + 1)
    except FileNotFoundError:
        raise _refusal(path, "There is no such file. Check the name and the folder.") from None
    except (OSError, ValueError) as error:
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
            raise _refusal(path, "This is a folder. Name a file in it.") from None
        cure = "Check its name and permissions, and close any program that has it open."
        raise _refusal(path, f"The file cannot be read ({_reason(error)}). {cure}") from None
    check_size(data, str(path), limit_mb)
    return data


def check_size(data: bytes, name: str, limit_mb: int) -> None:
    if len(data) > limit_mb * MEGABYTE:
        raise _refusal(name, f"The file is larger than the limit of {limit_mb} MB. Split it into parts.")


def open_archive(data: bytes, name: str) -> "ZipFile":
    """An Office file's container. Reading a part never gives more than the size that is checked here."""
    import zipfile

    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise _refusal(name, "The file is cut short or is not an Office file. Save or fetch it again.") from None
    if sum(part.file_size for part in archive.infolist()) > UNPACKED_LIMIT_MB * MEGABYTE:
        raise _refusal(name, f"The file unpacks to more than the limit of {UNPACKED_LIMIT_MB} MB. Split it into parts.")
    return archive


def decode(data: bytes, name: str, encoding: str | None = None, *, prefer_utf8: bool = False) -> tuple[str, list[Note]]:
    """Text by its byte-order mark, else as `encoding`, else as UTF-8, else as cp1252 with a note.

    With `prefer_utf8`, `encoding` holds only for text that is not UTF-8: it may be meant for another file.
    """
    if prefer_utf8 and encoding and data.decode(errors="replace").encode() == data:
        encoding = None
    declared = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    declared = declared or encoding or _unmarked_utf16(data)
    notes = []
    try:
        try:
            text = data.decode(declared or "utf-8")
        except UnicodeError:
            if declared:
                raise
            text = data.decode("cp1252")
            message = "The file is not UTF-8 and was read as Windows-1252. If names look wrong, give --encoding."
            notes.append(Note("assumed-encoding", "info", message, Path(name).name))
    except LookupError:
        message = f"{quoted(encoding)} is not an encoding. Use a name such as utf-8, cp1252 or gbk."
        raise _refusal(name, message) from None
    except UnicodeError:
        message = (
            f"The file is not text in {declared or 'UTF-8 or Windows-1252'}. Save it as UTF-8, or give --encoding."
        )
        raise _refusal(name, message) from None
    if "\0" in text:
        raise _refusal(name, "The file holds binary data, not text. Check that it is the file you meant.")
    # Ctrl-Z is the end-of-file mark of DOS programs.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n"), notes


def _unmarked_utf16(data: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    head = data[:400]
    for zeros, codec in ((head[1::2], "utf-16-le"), (head[::2], "utf-16-be")):
        if zeros.count(0) > 0.7 * len(zeros):
            return codec
    return None


def check_output(path: Path, inputs: Iterable[Path] = (), *, overwrite: bool = True) -> None:
    """Refuse a path that cannot be written, or must not be, before any work is done."""
    with _writing(path):
        if path.is_dir():
            raise _refusal(path, "This is a folder. Name a file to write.")
        if not path.parent.is_dir():
            raise _refusal(path, "Its folder does not exist. Create the folder, or choose another.")
        if not path.exists():
            return
        if any(source.exists() and path.samefile(source) for source in inputs):
            raise _refusal(path, "This file is an input and would be overwritten. Choose another name.")
        if not overwrite:
            raise _refusal(path, "The file exists already. Choose another name, or add --force to replace it.")
        if not path.is_file() or not os.access(path, os.W_OK):
            raise _refusal(path, "The file is read-only or special. Choose another name.")


def write_bytes(path: Path, data: bytes, inputs: Iterable[Path] = (), *, overwrite: bool = True) -> None:
    write_all({path: data}, inputs, overwrite=overwrite)


def write_all(contents: Mapping[Path, bytes], inputs: Iterable[Path] = (), *, overwrite: bool = True) -> None:
    """Write every file, or leave every file as it was.

    Each is written beside its target and renamed once all are ready, so no target is ever missing or half written.
    """
    inputs = list(inputs)
    by_target: dict[Path, _Output] = {}
    for path, data in contents.items():
        check_output(path, inputs, overwrite=overwrite)
        output = _Output(path, data)
        if (first := by_target.setdefault(output.target, output)).data != data:
            raise _refusal(
                path, f"This is the same file as {first.path}, which gets other content. Choose another name."
            )
    outputs = list(by_target.values())
    try:
        for output in outputs:
            output.prepare(undoable=output is not outputs[-1])  # Nothing can fail after the last rename.
        with _interrupt_deferred():
            _rename_all(outputs)
    finally:
        with _interrupt_deferred():
            for output in outputs:
                output.tidy()


class _Output:
    """A file to be written, with its new and its earlier content in temporary files beside it."""

    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.data = path, data
        with _writing(path):
            self.target = Path(os.path.realpath(path))  # Write through a link, not over it.
            self._existed = self.target.exists()
        stem = f".rfexposure-{os.urandom(6).hex()}"
        self._new, self._earlier = (self.target.with_name(f"{stem}.{suffix}") for suffix in ("tmp", "bak"))
        self._temporaries = [self._new, self._earlier]

    def prepare(self, *, undoable: bool) -> None:
        with _writing(self.path):
            self._new.write_bytes(self.data)
            if self._existed:
                shutil.copymode(self.target, self._new)
                if undoable:  # Not a hard link, which Windows cannot remove while a program has the file open.
                    shutil.copy2(self.target, self._earlier)

    def rename(self) -> None:
        with _writing(self.path):
            self._new.replace(self.target)

    def undo(self) -> Problem | None:
        """Take back the rename, or say what the user must do instead."""
        try:
            if self._existed:
                self._earlier.replace(self.target)
            else:
                self.target.unlink(missing_ok=True)
        except OSError as error:
            self._temporaries.remove(self._earlier)
            cure = f"Its earlier content is in {self._earlier}: rename that." if self._existed else "Delete it."
            return Problem(
                f"The file was written and cannot be taken back ({_reason(error)}). {cure}", place=str(self.path)
            )
        return None

    def tidy(self) -> None:
        for temporary in self._temporaries:
            with suppress(OSError):  # It must not hide the outcome, or keep the others from being removed.
                temporary.unlink()


def _rename_all(outputs: Sequence[_Output]) -> None:
    renamed = []
    try:
        for output in outputs:
            output.rename()
            renamed.append(output)
    except BaseException as error:
        if stuck := [problem for output in reversed(renamed) if (problem := output.undo())]:
            raise InputError(*(error.problems if isinstance(error, InputError) else ()), *stuck) from error
        raise


@contextmanager
def _interrupt_deferred() -> Iterator[None]:
    """Ctrl-C takes effect after the block, unless an error ends it first. Python interrupts only its main thread."""
    handler = signal.getsignal(signal.SIGINT)
    if handler is None or threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    signal.signal(signal.SIGINT, lambda number, _frame: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "Close any program that has it open, such as Excel or Word, or choose another place."
        raise _refusal(path, f"The file cannot be written ({_reason(error)}). {cure}") from None


def _reason(error: Exception) -> str:
    return str(getattr(error, "strerror", None) or error).lower()


def _refusal(place: Path | str, message: str) -> InputError:
    return InputError(Problem(message, place=str(place)))
