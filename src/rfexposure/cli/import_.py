"""rfexposure import"""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import click
from pydantic_core import to_json

from rfexposure import display, files
from rfexposure.cli.common import distance_option, json_option, page_progress, print_json, read_input, table_options
from rfexposure.cli.terminal import Terminal
from rfexposure.documents.roles.document import read_document
from rfexposure.documents.roles.reading import Reading
from rfexposure.errors import InputError, Problem
from rfexposure.importing.draft import Draft
from rfexposure.importing.modules import TWO_ALIKE
from rfexposure.importing.product import check_columns, draft_product
from rfexposure.notes import Note
from rfexposure.readers.device_file import LIMIT_MB, check_draft
from rfexposure.readers.device_text import device_text, import_comments, missing

_MOST_SHOWN = 40
_IDENTIFIERS = {"maker": "", "model": "model ", "fcc_id": "FCC ID ", "ised_id": "IC ", "report_number": "report "}

_NAME_IT = 'device: {name: "", maker: "", model: "", fcc_id: ""}  # For the exhibit: remove the first #, and fill in'


@click.command("import")
@click.argument(
    "documents", metavar="DOCUMENT...", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True)
)
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The device file to write. Without it, only show."
)
@click.option("--add", is_flag=True, help="Add the radios to the device file, which keeps its comments.")
@table_options
@distance_option
@click.option("--force", is_flag=True, help="Replace the device file if it exists.")
@json_option
def command(
    documents: tuple[Path, ...],
    output: Path | None,
    add: bool,
    encoding: str | None,
    columns: tuple[str, ...],
    distance: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Make a device file from the tables in reports or workbooks.

    It reads PDF, DOCX, XLSX, XLS, ODS, CSV, TSV, HTML, Markdown and text; - is standard input.
    Several documents are the modules of one product, and are taken to transmit together.
    """
    _check_paths(documents, output, add=add, force=force)
    readings = _read(documents, encoding, columns)
    if add and output:
        from rfexposure.readers.extension import extend_file

        before = files.read_bytes(output, LIMIT_MB)
        extended = extend_file(
            before, str(output), readings, distance=distance, path=output, encoding=encoding, columns=columns
        )
        files.write_bytes(output, extended.data, documents)
        keys, draft, notes, gaps = extended.keys, extended.draft, extended.notes, extended.gaps
    else:
        draft = draft_product(readings, distance=distance)
        keys, notes, gaps = draft.keys, check_draft(draft), list(dict.fromkeys(missing(draft.keys)))
        if output:
            files.write_bytes(output, _new_file(output, draft, notes), documents, overwrite=force)
    if as_json:
        found = {"device": keys, "missing": gaps, "notes": [note.to_dict() for note in notes]}
        print_json({"format": 1, **found, "sources": draft.sources()})
        return
    terminal = Terminal()
    _show(terminal, draft)
    terminal.notes(notes)
    terminal.line()
    count = sum(len(radio.modes) for radio in draft.radios)
    read = f"{display.counted(count, 'mode')} in {display.counted(len(draft.radios), 'radio')}"
    done = f"Added to {output}" if add else f"Wrote {output}"
    terminal.line(f"{done}: {read}." if output else f"Found {read}. Add -o device.yaml to write them.")
    if output and (add or len(documents) > 1):
        terminal.line(
            "The gains are the documents'. Where the product has another antenna, give the radio's `antenna`."
        )
    if "settled" in gaps:
        terminal.line(("Some figures were not read. Settle each line under `unread`, or no pass is given.", "yellow"))
    if gaps := [each for each in gaps if each != "settled"]:
        lacks = "The file has" if add else "The documents give" if len(documents) > 1 else "The document gives"
        terminal.line((f"{lacks} no {display.listed(gaps)}. Complete the lines marked FILL IN.", "yellow"))


def _check_paths(documents: Sequence[Path], output: Path | None, *, add: bool, force: bool) -> None:
    if add and not output:
        raise InputError(Problem("No device file is named. Give the one to add to with -o.", place="--add"))
    if add and force:
        raise InputError(Problem("--force replaces the device file, and --add keeps it. Give one.", place="--add"))
    if add and output and not os.path.lexists(output):
        raise InputError(Problem("There is no such file. Check the name, or leave out --add.", place=str(output)))
    if output:
        files.check_output(output, documents, overwrite=force or add)
    seen = set()
    for path in documents:
        if (real := os.path.realpath(path)) in seen:
            raise InputError(Problem(f"The document is named twice. Name it once. {TWO_ALIKE}", place=str(path)))
        seen.add(real)


def _read(documents: Sequence[Path], encoding: str | None, columns: Sequence[str]) -> list[Reading]:
    readings = []
    for path in documents:
        with page_progress() as progress:
            data, name = read_input(path)
            readings.append(read_document(data, name, encoding, columns, only=len(documents) == 1, progress=progress))
    if len(documents) > 1:
        check_columns(readings, columns)
    return readings


def _new_file(path: Path, draft: Draft, notes: Sequence[Note]) -> bytes:
    if path.suffix.lower() == ".json":
        return to_json(draft.keys, indent=2)
    comments = [*import_comments(draft.documents, notes), "", *[_NAME_IT] * ("device" not in draft.keys)]
    return device_text(draft.keys, comments, draft.hints).encode()


def _show(terminal: Terminal, draft: Draft) -> None:
    for id_, radio in draft.keys["radios"].items():
        terminal.heading(f"{id_}: {radio['name']} ({radio['source']})")
        if known := [f"{label}{radio[key]}" for key, label in _IDENTIFIERS.items() if key in radio]:
            terminal.line("; ".join(known))
        if "diameter" in (antenna := radio.get("antenna", {})):
            terminal.line("; ".join(f"{key} {value}" for key, value in antenna.items()))
        _show_table(terminal, radio["modes"])
        for mode in radio["modes"][:_MOST_SHOWN]:
            if isinstance(mode.get("measured"), list):
                terminal.line()
                _show_table(terminal, mode["measured"])


def _show_table(terminal: Terminal, items: Sequence[Mapping[str, Any]]) -> None:
    def cell(key: str, value: Any) -> str:
        if key == "measured" and isinstance(value, list):
            return f"{len(value)} below"
        return ", ".join(map(str, value)) if isinstance(value, list) else str(value) or "?"

    shown = items[:_MOST_SHOWN]
    keys = list(dict.fromkeys(key for each in shown for key in each))
    terminal.table(keys, ([cell(key, each.get(key, display.ABSENT)) for key in keys] for each in shown))
    if more := len(items) - len(shown):
        terminal.line(f"and {more:,} more")
