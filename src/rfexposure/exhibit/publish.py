"""From a document to files: the format follows the extension, and nothing is written unless all can be."""

import os
from collections.abc import Iterable, Sequence
from importlib import import_module
from pathlib import Path
from typing import Literal

from rfexposure import files
from rfexposure.device.markets import for_market
from rfexposure.device.model import Device, origin_of
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.evaluation.engine import evaluate
from rfexposure.evaluation.result import Result
from rfexposure.exhibit.checklist import checklist as checklist_of
from rfexposure.exhibit.content import exhibit
from rfexposure.exhibit.document import Document, Logo, Options
from rfexposure.exhibit.logo import logo_path, read_logo

WRITERS = {".pdf": "pdf", ".docx": "docx", ".xlsx": "xlsx", ".html": "html", ".htm": "html", ".md": "markdown"}


def write_report(
    source: Device | Result,
    *paths: str | os.PathLike[str],
    paper: Literal["letter", "a4"] = "letter",
    template: str | os.PathLike[str] | None = None,
    max_gains: bool = False,
    per_market: bool = False,
    checklist: str | os.PathLike[str] | None = None,
) -> Result:
    """Write the exhibit to each path, as PDF, DOCX, XLSX, HTML or Markdown by its extension.

    `template` is a Word file that lends its styles, header and footer to a DOCX exhibit. `max_gains` adds the
    table of each mode's largest antenna gain. `per_market` writes a document for each rule set, as exhibit-fcc.pdf
    for exhibit.pdf. `checklist` is a file for what the author should check before filing.
    """
    if not paths and not checklist:
        raise InputError("No file is named. Give a path such as exhibit.pdf.")
    if paper not in {"letter", "a4"}:
        raise InputError(f"{quoted(paper)} is not a paper size. Use letter or a4.")
    result = source if isinstance(source, Result) else evaluate(source)
    options = Options(paper, Path(template) if template else None)
    inputs = [*origin_of(result.device).files, *filter(None, [logo_path(result.device)])]
    outputs, lists = [Path(path) for path in paths], [Path(checklist)] if checklist else []
    written = output_paths(result, outputs, per_market=per_market)
    check_paths([*(path for own in written.values() for path in own), *lists], options, inputs)
    documents = exhibits(result, read_logo(result.device), max_gains=max_gains, per_market=per_market) if paths else {}
    contents: dict[Path, bytes] = {}
    for key, document in documents.items():
        contents |= _rendered(document, written[key], options)
    for path in lists:
        if path in contents:
            raise InputError(
                Problem("The exhibit is written here too. Give the checklist its own name.", place=str(path))
            )
        contents |= _rendered(checklist_of(result), lists, options)
    files.write_all(contents, inputs)
    return result


def exhibits(result: Result, logo: Logo | None, *, max_gains: bool, per_market: bool) -> dict[str, Document]:
    """By the id of the rule set; or one under "", for them all."""
    if not per_market:
        return {"": exhibit(result, logo, max_gains=max_gains)}
    devices = {id_: for_market(result.device, own[0].rules) for id_, own in result.by_rules().items()}
    return {id_: exhibit(evaluate(each), logo, max_gains=max_gains, per_market=True) for id_, each in devices.items()}


def output_paths(result: Result, paths: Sequence[Path], *, per_market: bool) -> dict[str, list[Path]]:
    """Those of each document that `exhibits` gives."""
    if not per_market:
        return {"": list(paths)}
    return {id_: [path.parent / f"{path.stem}-{id_}{path.suffix}" for path in paths] for id_ in result.by_rules()}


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
    files.write_all(_rendered(document, paths, options), inputs)


def _rendered(document: Document, paths: Sequence[Path], options: Options) -> dict[Path, bytes]:
    """Once for each format, so that two names for one file get the same bytes."""
    suffixes = dict.fromkeys(path.suffix.lower() for path in paths)
    rendered = {suffix: render(document, suffix, options) for suffix in suffixes}
    return {path: rendered[path.suffix.lower()] for path in paths}


def render(document: Document, suffix: str, options: Options) -> bytes:
    data: bytes = import_module(f"rfexposure.exhibit.writers.{WRITERS[suffix.lower()]}").render(document, options)
    return data
