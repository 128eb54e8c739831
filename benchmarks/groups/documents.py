"""Reading whole documents, beside the first release. Times are CPU seconds of a whole process and its workers."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from groups.formats import HEADINGS, ROOT, compared, modes, pdftotext_seconds, released, report
from harness import Figure

IMPORT = """
import contextlib, io, sys
from rfexposure.cli import main
sys.argv[1:1] = ["import"]
with contextlib.redirect_stdout(io.TextIOWrapper(io.BytesIO())):
    main()
"""
AUDIT = "import rfexposure, sys; rfexposure.audit(*sys.argv[1:])"


def seconds(*jobs: tuple[Path, str, Sequence[Path]]) -> list[float]:
    """Each job's least time. They take turns, so that a busy spell slows all."""

    # With compiled modules kept, as in an installed package.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}

    def once(source: Path, code: str, paths: Sequence[Path]) -> float:
        before = os.times()
        subprocess.run([sys.executable, "-c", code, *paths], env=env | {"PYTHONPATH": str(source)}, check=True)
        return sum(os.times()[2:4]) - sum(before[2:4])

    return list(map(min, zip(*([once(*job) for job in jobs] for _ in range(3)), strict=True)))


def letter(path: Path, count: int) -> Path:
    lines = (
        f"Channel {n}: at {2402 + n % 79} MHz the power is {n % 97 / 10:.1f} dBm and the gain is 2 dBi."
        for n in range(count)
    )
    path.write_text("\n".join(["Exposure under 47 CFR 1.1310, at a distance of 20 cm.", *lines]), encoding="utf-8")
    return path


def measure(folder: Path) -> Iterator[Figure]:
    first, present = released(folder)[0], ROOT / "src"
    short, long = report(folder / "short.pdf", 50), report(folder / "long.pdf", 500)
    pdfs = sorted((ROOT.parent / "shared" / "exhibits").glob("*.pdf")) or [short]
    before, now = seconds((first, AUDIT, pdfs), (present, AUDIT, pdfs))
    yield compared(f"audit of {len(pdfs)} PDFs: first release / now", before, now, 5, at_least=True)
    if shutil.which("pdftotext"):
        yield compared("the same: now / pdftotext -layout", now, pdftotext_seconds(pdfs), 10)

    (table := folder / "long.csv").write_text("\n".join(map(",".join, [HEADINGS, *modes(50_000)])), encoding="utf-8")
    before, now = seconds((first, IMPORT, [table]), (present, IMPORT, [table]))
    yield compared("import of a CSV of 50,000 rows: first release / now", before, now, 2, at_least=True)

    many, few = seconds((present, AUDIT, [long]), (present, AUDIT, [short]))
    yield compared("audit of 500 pages / 50 pages", many, few, 13)
    many, few = seconds(*((present, AUDIT, [letter(folder / f"{count}.txt", count)]) for count in (4000, 400)))
    yield compared("audit of 4,000 sentences / 400", many, few, 13)
