"""From a document to files: the format follows the extension, and nothing is written unless all can be."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Literal

from rfexposure import files
from rfexposure.device.model import Device, origin_of
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Result
from rfexposure.exhibit.content import exhibit
from rfexposure.exhibit.document import Document, Options
from rfexposure.exhibit.logo import logo_path, read_logo

WRITERS = {".pdf": "pdf", ".docx": "docx", ".xlsx": "xlsx", ".html": "html", ".htm": "html", ".md": "markdown"}


def write_report(
    source: Device | Result,
    *paths: str | os.PathLike[str],
    paper: Literal["letter", "a4"] = "letter",
    template: str | os.PathLike[str] | None = None,
    max_gains: bool = False,
) -> Result:
    """Write the exhibit to each path, as PDF, DOCX, XLSX, HTML or Markdown by its extension.

    `template` is a Word file that lends its styles, header and footer to a DOCX exhibit. `max_gains` adds the
    table of each mode's largest antenna gain.
    """
    if not paths:
        raise InputError("No file is named. Give a path such as exhibit.pdf.")
    if paper not in {"letter", "a4"}:
        raise InputError(f"{quoted(paper)} is not a paper size. Use letter or a4.")
    result = source if isinstance(source, Result) else evaluate(source)
    options = Options(paper, Path(template) if template else None)
    inputs = [*origin_of(result.device).files, *filter(None, [logo_path(result.device)])]
    publish(
        exhibit(result, read_logo(result.device), max_gains=max_gains), [Path(path) for path in paths], options, inputs
    )
    return result


def check_paths(paths: Sequence[Path], options: Options, inputs: Iterable[Path] = ()) -> None:
    inputs = [*inputs, *filter(None, [options.template])]
    for path in paths:
        if path.suffix.lower() not in WRITERS:
            message = "The extension does not name a format. Use .pdf, .docx, .xlsx, .html or .md."
            raise InputError(Problem(message, place=str(path)))
        files.check_output(path, inputs)
    if options.template and not any(path.suffix.lower() == ".docx" for path in paths):
        raise InputError("A template applies only to a Word file. Add an output that ends in .docx.")


def publish(document: Document, paths: Sequence[Path], options: Options, inputs: Sequence[Path]) -> None:
    check_paths(paths, options, inputs)
    # Once for each format, so that two names for one file get the same bytes.
    suffixes = dict.fromkeys(path.suffix.lower() for path in paths)
    rendered = {suffix: render(document, suffix, options) for suffix in suffixes}
    files.write_all({path: rendered[path.suffix.lower()] for path in paths}, inputs)


def render(document: Document, suffix: str, options: Options) -> bytes:
    data: bytes = import_module(f"rfexposure.exhibit.writers.{WRITERS[suffix.lower()]}").render(document, options)
    return data
