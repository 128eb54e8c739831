"""Recognise pictures on all cores, within limits. The models load only when there is one to read."""

import os
from collections.abc import Callable, Iterator, Sequence
from importlib.util import find_spec
from typing import TYPE_CHECKING

from rfexposure.documents.formats.plain import Progress, Shot, refusal

if TYPE_CHECKING:
    from PIL.Image import Image

    from rfexposure.documents.formats.pdf_page import Page

MOST_PICTURES = 100
MOST_PIXELS = 50_000_000  # An A4 page at 600 dpi has 35 million.
INSTALL = 'python -m pip install "rapidocr~=3.10.0" onnxruntime'
NEEDS_EXTRA = f"Reading it needs the extra `ocr`: {INSTALL}"
_MOST_AT_ONCE = 8  # Each takes some hundreds of MB.


def is_installed() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime", "cv2")))


def check_pixels(place: str, width: int, height: int) -> None:
    if width * height > MOST_PIXELS:
        size = f"{width:,} × {height:,} pixels, more than the limit of {MOST_PIXELS // 1_000_000} million"
        raise refusal(place, f"The picture has {size}. Scan or save it at 300 dpi.")


def check_count(name: str, count: int) -> None:
    if count > MOST_PICTURES:
        found = f"There are {count:,} scanned pages or pictures to read, more than the limit of {MOST_PICTURES}"
        raise refusal(name, f"{found}. Extract the pages that matter.")


def on_white(image: "Image") -> "Image":
    """In RGB, as a viewer shows it."""
    from PIL import Image

    if image.mode.startswith(("I", "F")):  # More than 8 bits would be cut off.
        shades = image.convert("F")
        highest = float(shades.getextrema()[1]) or 1  # type: ignore[arg-type]
        image = shades.point(lambda shade: shade * (255 / highest)).convert("L")
    if not image.has_transparency_data:
        return image.convert("RGB")
    return Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA")).convert("RGB")


def recognised(name: str, shots: Sequence[Callable[[], Shot | None]], progress: Progress) -> Iterator["Page | None"]:
    """A page for each picture, or None if it cannot be decoded.

    The models release the interpreter's lock, so threads serve, and these can start in any process. A picture is
    decoded only when its turn is near, and in the caller's thread, as `progress` is called.
    """
    from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

    check_count(name, len(shots))
    try:
        from rfexposure.documents.formats.scans.models import models
        from rfexposure.documents.formats.scans.page import page_of

        models()
    except (ImportError, OSError) as error:
        cure = INSTALL.replace("install", "install --force-reinstall")
        raise refusal(name, f"The extra `ocr` does not load ({error}). Install it again: {cure}") from None
    workers = min(os.cpu_count() or 1, _MOST_AT_ONCE)
    futures: list[Future[Page | None]] = []

    def wait_until(most: int) -> None:
        while len(running := [each for each in futures if not each.done()]) > most:
            wait(running, 0.5, FIRST_COMPLETED)  # Windows sees Ctrl+C only between waits.
            progress(min(sum(each.done() for each in futures), len(shots) - 1), len(shots))

    pool = ThreadPoolExecutor(workers)
    try:
        progress(0, len(shots))
        for load in shots:
            wait_until(workers - 1)
            futures.append(pool.submit(lambda shot: shot and page_of(shot), load()))
        wait_until(0)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    progress(len(shots), len(shots))
    return (future.result() for future in futures)
