"""Auditing a scan, beside rapidocr alone on the same pages. Times are those of whole processes."""

from collections.abc import Iterator
from pathlib import Path

from groups.formats import ROOT, report
from harness import Figure, best_of, python, ratio
from scan_trial import scanned

ALONE = """
import pypdfium2, rapidocr
read = rapidocr.RapidOCR(params={{"Global.log_level": "error"}})
for page in pypdfium2.PdfDocument({path!r}):
    assert read(page.render(200 / 72).to_pil()).txts
"""
AUDIT = "import rfexposure; assert rfexposure.audit({path!r}).to_dict()['outcome'] != 'unreadable'"


def measure(folder: Path) -> Iterator[Figure]:
    lab = ROOT.parent / "shared" / "exhibits" / "makerfire-w11-fcc.pdf"
    sources = {"3 pages full of figures": report(folder / "report.pdf", 3)}
    for name, source in (sources | ({"a lab's report": lab} if lab.exists() else {})).items():
        (scan := folder / "scan.pdf").write_bytes(scanned(source))
        own, alone = best_of(2, *(python(code.format(path=str(scan))) for code in (AUDIT, ALONE)))
        yield ratio(f"audit of a scan of {name} / rapidocr alone", own, alone, target=1.3)
