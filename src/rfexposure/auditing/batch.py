"""Many documents, on every core. One that cannot be read does not stop the rest."""

import os
import signal
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from multiprocessing import active_children, get_context
from pathlib import Path
from typing import Any

from rfexposure import files
from rfexposure.auditing.document import audit
from rfexposure.auditing.findings import Audit, DocumentAudit
from rfexposure.documents.formats import PICTURE_SUFFIXES, SUFFIXES
from rfexposure.errors import InputError, Problem


def documents_in(paths: Iterable[Path]) -> list[Path]:
    found: list[Path] = []
    for path in paths:
        if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
            inside = [each for each in sorted(path.rglob("*")) if each.suffix.lower() in SUFFIXES and each.is_file()]
            if not (inside := [*filter(_is_a_document, inside)]):
                raise InputError(Problem("The folder holds no document to audit. Name another.", place=str(path)))
            found += inside
        else:  # The Windows shell leaves a wildcard to the program.
            found += (
                sorted(path.parent.glob(path.name)) or [path] if "*" in path.name and "**" not in path.name else [path]
            )
    return list(dict.fromkeys(found))


def _is_a_document(path: Path) -> bool:
    if path.name.startswith(("~$", ".")):  # Office leaves a lock file beside an open document.
        return False
    if path.suffix.lower() not in PICTURE_SUFFIXES:
        return True
    from rfexposure.documents.formats.image import may_be_a_document

    try:
        return may_be_a_document(files.read_bytes(path, files.DOCUMENT_LIMIT_MB))
    except InputError:  # Its audit will name the cause.
        return True


def audit_one(path: Path, options: dict[str, Any]) -> DocumentAudit:
    try:
        return audit(path, **options).documents[0]
    except InputError as error:
        return DocumentAudit(str(path), error=str(error))
    except Exception as error:
        if os.environ.get("RFEXPOSURE_DEBUG"):
            raise
        return DocumentAudit(str(path), error=f"{path}: rfexposure has a fault ({error!r}). Please report it.")


def audit_all(paths: Sequence[Path], options: dict[str, Any], advance: Callable[[], None]) -> Audit:
    workers = min(len(paths), os.cpu_count() or 1, 61)  # Windows allows no more.
    done: dict[Path, DocumentAudit] = {}
    if workers > 1:
        done = _in_pool(paths, options, workers, advance)
        # A reader that crashes takes the pool with it. Those left over get a process each.
        for path in [path for path in paths if path not in done]:
            crashed = DocumentAudit(str(path), error=f"{path}: The file could not be read. It may be damaged.")
            done |= {path: crashed} | _in_pool([path], options, 1, advance)
    return Audit(tuple(done.get(path) or audit_one(path, options) for path in paths))


def _in_pool(
    paths: Sequence[Path], options: dict[str, Any], workers: int, advance: Callable[[], None]
) -> dict[Path, DocumentAudit]:
    done, others = {}, set(active_children())
    with ProcessPoolExecutor(workers, get_context("spawn"), _ignore_ctrl_c) as pool:
        try:
            with _ctrl_c_blocked():
                futures = {pool.submit(audit_one, path, options): path for path in paths}
            for future in as_completed(futures):
                if not isinstance(future.exception(), BrokenProcessPool):
                    done[futures[future]] = future.result()
                    advance()
        except KeyboardInterrupt:  # Closing the pool would otherwise wait for every document.
            for worker in set(active_children()) - others:
                worker.terminate()
            raise
    return done


def _ignore_ctrl_c() -> None:
    """The terminal signals the workers too, and each would print a traceback."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """Workers that start in the block inherit it, which covers the time that their imports take."""
    if not hasattr(signal, "pthread_sigmask"):  # Windows
        yield
        return
    earlier = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, earlier)
