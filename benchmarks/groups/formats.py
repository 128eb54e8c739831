"""Turning files into rows of text, beside the first release and poppler's pdftotext.

Times are CPU seconds of reading alone, without imports. The PDFs are those of ../shared/exhibits if that folder is
beside the checkout, and otherwise generated ones.
"""

import io
import os
import shutil
import subprocess
import sys
import tarfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import openpyxl
import typst
from harness import Figure

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "260271e"
ROUNDS = 3
HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"]
READ = """
import importlib, pathlib, re, sys, time
package, *paths = sys.argv[1:]
read_plain = importlib.import_module(package).read_plain
importlib.import_module(package + (".pdf" if paths[0].endswith("pdf") else ".text"))
start = time.process_time()
for path in map(pathlib.Path, paths):
    read_plain(path.read_bytes(), path.name)
seconds, status = time.process_time() - start, pathlib.Path("/proc/self/status")
print(seconds, re.search("VmHWM:(.*)kB", status.read_text())[1] if status.exists() else 0)
"""

Reader = tuple[Path, str]  # A folder to import from, and the package that has `read_plain`.
PRESENT: Reader = ROOT / "src", "rfexposure.documents.formats"


def released(folder: Path) -> Reader:
    archive = subprocess.run(["git", "archive", RELEASE, "src"], cwd=ROOT, capture_output=True, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in filter(tarfile.TarInfo.isfile, files):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(files.extractfile(member).read())
    return folder / "src", "rfexposure.readers.formats"


def costs(*jobs: tuple[Reader, Sequence[Path]]) -> list[tuple[float, float]]:
    """Each job's least time and memory. They take turns, so that a busy spell slows all."""

    def once(reader: Reader, paths: Sequence[Path]) -> list[float]:
        command, env = [sys.executable, "-c", READ, reader[1], *paths], os.environ | {"PYTHONPATH": str(reader[0])}
        return [float(word) for word in subprocess.check_output(command, env=env).split()]

    rounds = [[once(*job) for job in jobs] for _ in range(ROUNDS)]
    return [tuple(map(min, zip(*runs, strict=True))) for runs in zip(*rounds, strict=True)]


def pdftotext_seconds(paths: Sequence[Path]) -> float:
    before = os.times()
    for path in paths:
        subprocess.run(["pdftotext", "-q", "-layout", path, os.devnull], check=True)
    return sum(os.times()[2:4]) - sum(before[2:4])


def compared(name: str, one: float, other: float, target: float, *, at_least: bool = False) -> Figure:
    return Figure(name, one / other, target, "x", f"{one:.3f} s / {other:.3f} s", at_least)


def modes(count: int) -> list[list[str]]:
    return [
        [f"Mode {n}", f"{1500 + n / 100:.2f}", f"{n % 997 / 100:.2f}", f"{n % 293 / 100:.2f}"] for n in range(count)
    ]


def report(path: Path, pages: int) -> Path:
    cells = ", ".join(f'"{cell}"' for row in [HEADINGS, *modes(25)] for cell in row)
    source = f"#for _ in range({pages}) [#pagebreak(weak: true) #lorem(100) #table(columns: 4, {cells})]"
    path.write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return path


def workbook(path: Path, last: str) -> Path:
    book = openpyxl.Workbook()
    for row in [HEADINGS, *modes(20)]:
        book.active.append(row)
    book.active[last] = "x"
    book.save(path)
    return path


def measure(folder: Path) -> Iterator[Figure]:
    first = released(folder)
    short, long = report(folder / "short.pdf", 50), report(folder / "long.pdf", 500)
    pdfs = sorted((ROOT.parent / "shared" / "exhibits").glob("*.pdf")) or [short]
    (before, _), (now, _) = costs((first, pdfs), (PRESENT, pdfs))
    yield compared(f"{len(pdfs)} PDFs: first release / now", before, now, 8, at_least=True)
    if shutil.which("pdftotext"):
        yield compared("the same: now / pdftotext -layout", now, min(pdftotext_seconds(pdfs) for _ in range(ROUNDS)), 6)

    few, many = costs((PRESENT, [short]), (PRESENT, [long]))
    yield compared("500 pages / 50 pages", many[0], few[0], 13)
    yield Figure("the same, peak memory", many[1] / few[1] if few[1] else None, 10, "x", f"{many[1] / 1000:.0f} MB")

    (table := folder / "long.csv").write_text("\n".join(map(",".join, [HEADINGS, *modes(100_000)])), encoding="utf-8")
    (before, _), (now, _) = costs((first, [table]), (PRESENT, [table]))
    yield compared("CSV of 100,000 rows: first release / now", before, now, 2, at_least=True)

    near, far = costs(*((PRESENT, [workbook(folder / f"{cell}.xlsx", cell)]) for cell in ("E22", "IV99999")))
    yield compared("stray cell at IV99999 / at E22", far[0], near[0], 1.5)
