"""Scan lab PDFs, and compare what is read with what their text gives: python benchmarks/scan_trial.py [PDF...]

Without PDFs, those of ../shared/exhibits are taken. The exit status is 1 if the trial misses a target.
"""

import argparse
import io
import random
import sys
from collections import Counter
from pathlib import Path

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

import rfexposure
from rfexposure.auditing.document import _Auditor
from rfexposure.device.model import Origin
from rfexposure.documents.roles.document import read_document
from rfexposure.importing.draft import draft_device
from rfexposure.readers.device_file import build_device

EXHIBITS = Path(__file__).resolve().parents[2] / "shared" / "exhibits"
LEAST_SHARE = 0.95


def scanned(path: Path, dpi: int = 200, quality: int = 50, seed: int = 0, turns: int = 0) -> bytes:
    """Each page is skewed by 0.5 to 2 degrees, blurred, given grain and a grey ground, and stored as a JPEG."""
    chance, pages = random.Random(f"{path.name} {seed}"), []
    for page in pypdfium2.PdfDocument(path):
        image = page.render(dpi / 72).to_pil().convert("RGB")
        degrees = chance.uniform(0.5, 2) * chance.choice((-1, 1))
        image = image.rotate(degrees, Image.Resampling.BICUBIC, fillcolor="white").filter(ImageFilter.GaussianBlur(0.5))
        grain = np.random.default_rng(chance.getrandbits(32)).normal(0, 4, (image.height, image.width, 1))
        shades = np.clip(np.asarray(image) * 0.92 + 10 + grain, 0, 255).astype(np.uint8)
        pages.append(Image.fromarray(np.rot90(shades, turns)))
    pages[0].save(file := io.BytesIO(), "PDF", save_all=True, append_images=pages[1:], resolution=dpi, quality=quality)
    return file.getvalue()


def rows(reading) -> Counter:
    """Each mode as the figures that have a role in it."""
    return Counter(
        tuple(sorted((each.role, each.figure.number) for each in mode.values if each.role not in {"", "other"}))
        for mode in reading.modes
    )


def audit_reading(reading):
    """One recognition serves both the audit and the import."""
    return _Auditor(reading, rules_given=False, population_given=False).run()


def errors(audit) -> Counter:
    return Counter((each.code, each.printed) for each in audit.findings if each.severity == "error")


def evaluated(reading) -> tuple[str, float]:
    """The verdict and the highest ratio of its import."""
    try:
        result = rfexposure.evaluate(build_device(draft_device(reading).keys, Origin(), [])).to_dict()
    except rfexposure.InputError:
        return "refused", 0
    return result["verdict"], sum(_ratios(result))


def _ratios(part):
    for key, value in part.items() if isinstance(part, dict) else enumerate(part) if isinstance(part, list) else ():
        yield from [value] if key == "ratio" and isinstance(value, float) else _ratios(value)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pdfs", nargs="*", type=Path)
    for name, default in (("dpi", 200), ("quality", 50), ("seed", 0), ("turns", 0)):
        parser.add_argument(f"--{name}", type=int, default=default)
    options = vars(parser.parse_args())
    counts: Counter = Counter()
    for path in options.pop("pdfs") or sorted(EXHIBITS.glob("*.pdf")):
        text = read_document(path.read_bytes(), path.name)
        if not (before := audit_reading(text)).rows_checked:
            continue
        scan = read_document(scanned(path, **options), path.name)
        after, (verdict, exposure), (own_verdict, own_exposure) = audit_reading(scan), evaluated(text), evaluated(scan)
        own = {
            "rows": len(text.modes),
            "rows read": (rows(text) & rows(scan)).total(),
            "rows checked": min(after.rows_checked, before.rows_checked),
            "errors": errors(before).total(),
            "errors found": (errors(before) & errors(after)).total(),
            "false errors": (errors(after) - errors(before)).total(),
            "passes": verdict == "pass",
            "passes kept": verdict == own_verdict == "pass",
            "unsafe passes": own_verdict == "pass" and (verdict != "pass" or own_exposure < 0.999 * exposure),
        }
        counts.update(own)
        print(f"{path.name}: {verdict}, scanned {own_verdict}; {_listed(own)}", flush=True)
    if not counts:
        parser.error("no PDF with a calculation was found. Name some.")
    print(f"In all: {_listed(counts)}")
    is_read = counts["rows read"] >= LEAST_SHARE * counts["rows"] and counts["errors found"] == counts["errors"]
    return int(not is_read or counts["false errors"] + counts["unsafe passes"] > 0)


def _listed(counts) -> str:
    return ", ".join(f"{name} {count:d}" for name, count in counts.items())


if __name__ == "__main__":
    sys.exit(main())
