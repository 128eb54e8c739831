"""Small pages as a scanner gives them."""

import io
import math

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

from tests.reading.formats.samples import table_markup, typeset

# By hand: 100 mW × 0.631 / 5026.5 cm² = 0.01255, and 251.2 mW × 1.585 / 5026.5 cm² = 0.0792 against 699 / 1500.
HEADINGS = ["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)", "Distance (cm)", "S (mW/cm2)", "Limit (mW/cm2)"]
WIFI = ["802.11b", "2437", "20.0", "-2.0", "20", "0.0126", "1.000"]
LTE = ["LTE Band 12", "699", "24.0", "2.0", "20", "0.0792", "0.466"]
PAGE = "#set page(width: 620pt, height: 170pt, margin: 30pt)\n#set text(10pt)\n"
TITLE = "The exposure is evaluated under 47 CFR 1.1310 for the general population."


def exhibit(rows=(HEADINGS, WIFI, LTE), options="", after=""):
    return typeset(f"{PAGE}{TITLE}\n\n{table_markup(options, rows)}\n{after}")


def picture_of(pdf, dpi=200, degrees=0.0):
    image = pypdfium2.PdfDocument(pdf)[0].render(dpi / 72).to_pil().convert("RGB")
    return image.rotate(degrees, Image.Resampling.BICUBIC, fillcolor="white") if degrees else image


def scan_of(image, dpi=200):
    grain = np.random.default_rng(1).normal(0, 4, (image.height, image.width, 1))
    shades = np.asarray(image.filter(ImageFilter.GaussianBlur(0.4))) * 0.92 + 10 + grain
    return saved(Image.fromarray(np.clip(shades, 0, 255).astype(np.uint8)), "PDF", resolution=dpi, quality=50)


def saved(image, kind, **options):
    image.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def middle(box, degrees=0.0, turns=0, size=(620, 170)):
    """Where the middle of a box comes to lie, on a page that is skewed and then given quarter turns to the left."""
    (width, height), sine, cosine = size, math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
    x, y = (box[0] + box[2] - width) / 2, (box[1] + box[3] - height) / 2
    x, y = x * cosine + y * sine + width / 2, y * cosine - x * sine + height / 2
    for _ in range(turns):
        x, y, width, height = y, width - x, height, width
    return x, y
