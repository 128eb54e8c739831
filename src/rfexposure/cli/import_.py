"""rfexposure import"""

from pathlib import Path

import click

from rfexposure import display, files
from rfexposure.cli.common import distance_option, json_option, page_progress, print_json, read_input, table_options
from rfexposure.cli.terminal import Terminal
from rfexposure.documents.roles.document import read_document
from rfexposure.importing.draft import Draft, draft_device
from rfexposure.readers.device_file import check_draft
from rfexposure.readers.device_text import device_text, missing

_MOST_SHOWN = 40


@click.command("import")
@click.argument("document", type=click.Path(path_type=Path, allow_dash=True))
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The device file to write. Without it, only show."
)
@table_options
@distance_option
@click.option("--force", is_flag=True, help="Replace the device file if it exists.")
@json_option
def command(
    document: Path,
    output: Path | None,
    encoding: str | None,
    columns: tuple[str, ...],
    distance: str | None,
    force: bool,
    as_json: bool,
) -> None:
    """Make a device file from the tables in a report or workbook.

    It reads PDF, DOCX, XLSX, XLS, ODS, CSV, TSV, HTML, Markdown and text; - is standard input.
    """
    if output:
        files.check_output(output, [document], overwrite=force)
    with page_progress() as progress:
        reading = read_document(*read_input(document), encoding, columns, progress=progress)
    draft = draft_device(reading, distance=distance, to_file=True)
    notes = check_draft(draft)
    gaps = list(dict.fromkeys(missing(draft.keys)))
    if output:
        comments = [f"Imported from {document.name}. Check it against that document before relying on it.", ""]
        comments += (f"{note.severity.title()} ({note.where}): {note.message}" for note in notes)
        if output.suffix.lower() == ".json":
            from pydantic_core import to_json

            data = to_json(draft.keys, indent=2)
        else:
            data = device_text(draft.keys, [*comments, ""]).encode()
        files.write_bytes(output, data, [document], overwrite=force)
    if as_json:
        found = {"device": draft.keys, "missing": gaps, "notes": [note.to_dict() for note in notes]}
        print_json({"format": 1, **found, "sources": draft.sources()})
        return
    terminal = Terminal()
    _show(terminal, draft)
    terminal.notes(notes)
    terminal.line()
    count = sum(len(radio.modes) for radio in draft.radios)
    read = f"{display.counted(count, 'mode')} in {display.counted(len(draft.radios), 'radio')}"
    terminal.line(f"Wrote {output}: {read}." if output else f"Found {read}. Add -o device.yaml to write them.")
    if "settled" in gaps:
        terminal.line(("Some figures were not read. Settle each line under `unread`, or no pass is given.", "yellow"))
    if gaps := [each for each in gaps if each != "settled"]:
        terminal.line((f"The document gives no {display.listed(gaps)}. Complete the lines marked FILL IN.", "yellow"))


def _show(terminal: Terminal, draft: Draft) -> None:
    for id_, radio in draft.keys["radios"].items():
        terminal.heading(f"{id_}: {radio['name']} ({radio['source']})")
        modes = radio["modes"][:_MOST_SHOWN]
        keys = list(dict.fromkeys(key for mode in modes for key in mode))
        rows = ([str(mode.get(key, display.ABSENT)) or "?" for key in keys] for mode in modes)
        terminal.table(keys, rows)
        if more := len(radio["modes"]) - len(modes):
            terminal.line(f"and {more:,} more")
