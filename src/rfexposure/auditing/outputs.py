"""The files that an audit writes: memos and marked copies, all of them or none."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from rfexposure import files
from rfexposure.auditing.findings import Audit
from rfexposure.auditing.memo import memo
from rfexposure.errors import InputError, Problem, quoted
from rfexposure.exhibit.document import Options

Paper = Literal["letter", "a4"]


class Written(NamedTuple):
    paths: list[Path]
    left_out: list[str]  # Why a document has no marked copy.


def check(inputs: Sequence[Path], memos: Sequence[Path], marked: Path | None, paper: Paper) -> None:
    """Refuse before any work is done."""
    if paper not in {"letter", "a4"}:
        raise InputError(f"{quoted(paper)} is not a paper size. Use letter or a4.")
    if memos:
        from rfexposure.exhibit.publish import check_paths

        check_paths(memos, Options(paper), inputs)
    if marked:
        from rfexposure.auditing.marked_pdf import check_target

        check_target(marked, inputs)


def write(audit: Audit, memos: Sequence[Path], marked: Path | None, paper: Paper) -> Written:
    inputs = [Path(each.path) for each in audit.documents]
    # The folder of work may have changed since the audit.
    kept = [each.original.source for each in audit.documents if each.original]
    sources = [*inputs, *(each for each in kept if isinstance(each, Path))]
    check(inputs, memos, marked, paper)
    contents: dict[Path, bytes] = {}
    left_out: list[str] = []
    if marked:
        from rfexposure.auditing.marked_pdf import marked_files

        contents, left_out = marked_files(audit.documents, marked)
    if memos:
        from rfexposure.exhibit.publish import render

        if both := contents.keys() & memos:
            raise InputError(
                Problem("The marked copy is written here too. Give the memo its own name.", place=str(min(both)))
            )
        document = memo(audit)
        rendered = {suffix: render(document, suffix, Options(paper)) for suffix in {p.suffix.lower() for p in memos}}
        contents = {path: rendered[path.suffix.lower()] for path in memos} | contents
    if contents:
        files.write_all(contents, sources)
    return Written([*contents], left_out)
