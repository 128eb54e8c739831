"""rfexposure audit"""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Any, Literal

import click
from rich.console import Console
from rich.progress import Progress

from rfexposure.auditing import memo
from rfexposure.auditing import outputs as writing
from rfexposure.auditing.batch import audit_all, documents_in
from rfexposure.auditing.document import audit_bytes
from rfexposure.auditing.findings import Audit, DocumentAudit
from rfexposure.cli.common import (
    json_option,
    outputs_option,
    page_progress,
    paper_option,
    population_option,
    print_json,
    read_input,
    rules_option,
    table_options,
)
from rfexposure.cli.terminal import VERDICT_STYLES, Terminal
from rfexposure.documents.roles.wording.glossary import parse_overrides

_EXIT_STATUS = {"clean": 0, "errors": 1, "unreadable": 2, "unchecked": 3}
_STYLES = {"error": "bold red", "warning": "yellow", "info": "cyan"}


@click.command("audit")
@click.argument("documents", nargs=-1, required=True, type=click.Path(path_type=Path, allow_dash=True))
@outputs_option("A review memo to write: .pdf, .docx, .xlsx, .html or .md.")
@click.option(
    "--marked",
    type=click.Path(path_type=Path),
    metavar="OUT.pdf",
    help="Write the PDF with each finding marked and explained. For several documents, name a folder.",
)
@rules_option
@population_option
@table_options
@paper_option
@click.option("--strict", is_flag=True, help="Exit with 3 if a document was only partly checked.")
@json_option
def command(
    documents: tuple[Path, ...],
    outputs: tuple[Path, ...],
    marked: Path | None,
    paper: Literal["letter", "a4"],
    strict: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Recompute finished exhibits: files, or folders of them.

    --rules and --population replace those that a document cites.

    Exit status: 0 no error, 1 an error found, 2 a file could not be read, 3 nothing could be checked.
    """
    parse_overrides(options["columns"])
    paths = documents_in(documents)
    writing.check(paths, outputs, marked, paper)
    if len(paths) == 1:
        with page_progress() as pages:
            result = Audit((audit_bytes(*read_input(paths[0]), **options, progress=pages),))
    else:
        console = Console(stderr=True)
        progress = Progress(console=console, transient=True)
        # Not `disable`, with which older versions of rich still print an empty line.
        with progress if console.is_terminal else nullcontext():
            task = progress.add_task("Auditing", total=len(paths))
            result = audit_all(paths, options, lambda: progress.advance(task))
    errors = [each.error for each in result.documents if each.error]
    print(*errors, sep="\n", end="\n" * bool(errors), file=sys.stderr, flush=True)
    written, left_out = writing.write(result, outputs, marked, paper)
    for reason in left_out:
        print(f"Not marked: {reason}", file=sys.stderr, flush=True)
    if as_json:
        print_json(result.to_dict())
    else:
        terminal = Terminal()
        for document in result.documents:
            _print(terminal, document)
        if len(paths) > 1:
            terminal.heading("Summary")
            rows = ([d.path, memo.label_of(d)[0], str(d.rows_checked), str(d.count("error"))] for d in result.documents)
            terminal.table(["Document", "Outcome", "Rows", "Errors"], rows, labels=2)
        for output in written:
            terminal.line(f"Wrote {output}")
    partly = strict and result.outcome == "clean" and not all(each.complete for each in result.documents)
    raise click.exceptions.Exit(_EXIT_STATUS["unchecked" if partly else result.outcome])


def _print(terminal: Terminal, document: DocumentAudit) -> None:
    terminal.heading(document.path)
    place = None
    for finding in document.findings:
        if place != (place := memo.where(finding)) and place:
            terminal.line((place, "dim"))
        low = " (understates exposure)" * finding.understates
        terminal.line(
            (f"{finding.severity} {finding.code}", _STYLES[finding.severity]), f"  {finding.row or ''}{low}", indent=2
        )
        terminal.line(finding.message, indent=4)
    for each in document.unread:
        terminal.line(("Not checked: ", "yellow"), f"{each.place}: {each.what}")
    for assumption in document.assumptions:
        terminal.line(("Assumed: ", "dim"), assumption)
    label, verdict = memo.label_of(document)
    terminal.line((label, VERDICT_STYLES[verdict]), f"  {memo.summary(document)}")
