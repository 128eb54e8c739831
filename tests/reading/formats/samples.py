"""Small documents and pictures, and their rows."""

import io
import random
import zipfile

import typst
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from rfexposure.documents.formats import read_plain

TABLE = [["Mode", "Frequency (MHz)", "Power (dBm)", "Gain (dBi)"], ["BLE", "2402", "-1.5", "0.5"]]
TABLE += [["LTE Band 12", "699", "31.5", "3.5"], ["802.11g", "2437", "22.5", "2.5"]]
PROSE = "The device was assessed as it is described below.\n\n"


def rows_of(path):
    return read_plain(path.read_bytes(), path.name).rows


def cells_of(rows):
    return [list(row.cells) for row in rows if any(row.cells) and not row.furniture]


def table_markup(options="", rows=TABLE):
    cells = ", ".join(f'"{cell}"' for row in rows for cell in row)
    return f"#table(columns: {len(rows[0])}, inset: (x: 8pt, y: 5pt), {options} {cells})"


def typeset(markup, **options):
    return typst.compile(markup.encode(), ignore_system_fonts=True, **options)


def rezipped(data, part, change):
    """An Office file with one part changed."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return file.getvalue()


def _shot(markup, fill="white", ppi=120):
    page = f"#set page(width: auto, height: auto, margin: 4pt, fill: {fill})\n"
    return Image.open(io.BytesIO(typeset(page + markup, format="png", ppi=ppi)))


def _chart(*, bars):
    image = Image.new("RGB", (700, 400), "white")
    draw = ImageDraw.Draw(image)
    draw.text((250, 5), "Power density against distance", "black", font_size=16)
    for step in range(7):
        draw.line((60, 350 - 50 * step, 680, 350 - 50 * step), "grey")
        draw.text((20, 342 - 50 * step), f"{step / 5:.1f}", "black", font_size=14)
        draw.text((80 + 90 * step, 360), f"{20 + 10 * step}", "black", font_size=14)
        if bars:
            draw.rectangle((70 + 90 * step, 60 + 40 * step, 110 + 90 * step, 350), "navy")
    if not bars:
        draw.line([(60 + x, 350 - 30_000 / (100 + x)) for x in range(620)], "navy", 2)
    return image


def _photograph():
    noise = Image.frombytes("RGB", (40, 30), random.Random(1).randbytes(3600))
    return noise.resize((640, 480), Image.Resampling.BICUBIC).filter(ImageFilter.SMOOTH)


TABLE_PICTURES = {
    "ruled": lambda: _shot(table_markup()),
    "unruled": lambda: _shot(table_markup("stroke: none,")),
    "shaded": lambda: _shot(table_markup("fill: (_, y) => if y == 0 { gray } else if calc.even(y) { aqua },")),
    "transparent": lambda: _shot(table_markup(), fill="none"),
    "dark": lambda: ImageOps.invert(_shot(table_markup()).convert("RGB")),
    "coarse": lambda: _shot(table_markup(), ppi=72),
    "fine": lambda: _shot(table_markup(), ppi=400),
    "askew": lambda: _shot(table_markup(), ppi=200).convert("L").rotate(0.5, Image.BICUBIC, True, fillcolor=255),
    "one row": lambda: _shot(table_markup(rows=TABLE[2:3])),
    "labels": lambda: _shot(table_markup(rows=[["Output power", "20 dBm"], ["Antenna gain", "3 dBi"]])),
    "page of text": lambda: _shot("#block(width: 14cm, lorem(200))"),
}
OTHER_PICTURES = {
    "logo": lambda: _shot("#box(circle(radius: 14pt, fill: red)) #text(30pt)[*ACME Laboratories*]"),
    "formula": lambda: _shot("$ S = (P dot G) / (4 pi R^2) = E^2 / 377 = 377 H^2 $"),
    "curve": lambda: _chart(bars=False),
    "bars": lambda: _chart(bars=True),
    "photograph": _photograph,
}
