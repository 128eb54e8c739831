"""The workbook's formulas, recalculated by LibreOffice, against the product."""

import copy
import zipfile

import openpyxl
import pytest
import yaml

import rfexposure
from tests.libreoffice import convert
from tests.support import EXAMPLE

REFERENCE = yaml.safe_load(EXAMPLE.read_text(encoding="utf-8"))
WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
VARIED = {
    "rules": ["fcc"],
    "radios": {
        "chain": WIFI | {"tolerance": "1 dB", "loss": "2 dB", "duty": "2/8", "gain": ["2 dBi", "5 dBi"]},
        "erp": {"frequency": "20-40 MHz", "erp": "0.1 W", "antenna": {"size": "5 m"}},
        "field": {"frequency": "1.34 MHz", "field": "66 dBuV/m at 3 m"},
        "probe": {"frequency": "146 MHz", "measured": "12 V/m at 25 cm"},
        "outside": WIFI | {"frequency": "200 GHz"},
    },
    "scenarios": [
        {"distance": "30 cm", "reflection": "ground", "radios": ["chain", {"one_of": ["erp", "field", "probe"]}]},
        {"population": "occupational", "radios": [{"radio": "chain", "distance": "50 cm"}, "erp"]},
        {"radios": [{"one_of": ["probe", "outside", "erp"]}]},
    ],
}
ALL_BUT_V06 = ["fcc", "ised", "ised-5", "eu", "icnirp-2020", "au"]
PORTABLE = {
    "rules": ALL_BUT_V06,
    "distance": "5 mm",
    "radios": {
        "ble": {"frequency": "2402-2480 MHz", "power": "1 dBm", "gain": "-1 dBi", "position": ["0 cm"] * 3},
        "lora": {"band": "LoRa 915", "erp": "3 mW", "gain": "-2 dBi", "loss": "0.5 dB", "duty": "10%"},
        "nfc": {"frequency": "13.56 MHz", "field": "90 dBuV/m at 3 m", "position": ["3 cm"] * 3},
        "weak": {"frequency": "433 MHz", "power": "0.6 mW", "gain": "0 dBi", "position": ["0 cm"] * 3},
        "phone": {"sar": "0.8 W/kg"},
        "radar": {"frequency": "60 GHz", "measured": "0.2 mW/cm2 at 5 mm"},
        "coil": {"frequency": "0.5 MHz", "modes": [{"measured": "0.9 A/m at 20 cm"}, {"measured": "9 V/m at 20 cm"}]},
        "lone": {"frequency": "0.5 MHz", "measured": "9 V/m at 20 cm"},
        "hf": {"frequency": "7 MHz", "eirp": "2 kW", "duty": "20%"},
        "wifi": WIFI,
    },
    "scenarios": [
        {"radios": [{"one_of": ["ble", "lora", "nfc", "phone", "radar", "wifi"]}]},
        {"radios": ["ble", {"one_of": ["lora", "phone", "radar", {"radio": "wifi", "distance": "30 cm"}]}]},
        {"radios": ["nfc", "weak"]},
        {"radios": ["nfc", "lora"]},
        {"radios": ["ble", "wifi"], "distance": "7 cm", "body": "extremity", "population": "occupational"},
        {"radios": [{"one_of": ["wifi", "lora", "nfc"]}], "distance": "45 cm", "method": "exemption"},
        {"radios": ["coil", "hf"], "distance": "8 m"},
        {"radios": [{"one_of": ["coil", "lone", "hf", "nfc"]}], "distance": "1 m"},
    ],
}
HOSTED = {
    "rules": ["fcc", "eu"],
    "radios": {
        "module": {"frequency": "2437 MHz", "eirp": "20 dBm", "gain": "-3 dBi"},
        "probe": {"frequency": "900 MHz", "measured": "0.2 mW/cm2 at 20 cm"},
        "pulsed": {"frequency": "9400 MHz", "eirp": "40 kW", "duty": "0.01%"},
    },
    "scenarios": [
        {"radios": [{"one_of": ["module", "probe", "pulsed"]}]},
        {"radios": [{"radio": "module", "gain": "6 dBi"}]},
    ],
}
ON_THE_HALF = {
    "rules": ["fcc-v06"],
    "distance": "10 mm",
    "radios": {"r": {"frequency": "2480 MHz", "power": "19.5 mW"}},
}
SMALL = {
    "rules": ALL_BUT_V06,
    "radios": {
        "nfc": {"frequency": "13.56 MHz", "field": "55 dBuV/m at 3 m"},
        "rfid": {"frequency": "13.56 MHz", "field": "84 dBuV/m at 30 m"},
        "tag": {"frequency": "13.56 MHz", "power": "0.5 mW", "gain": "-10 dBi"},
        "coil": {"frequency": "400-500 kHz", "field": "110 dBuV/m at 3 m", "duty": "1%"},
        "key": {"frequency": "125 kHz", "field": "80 dBuV/m at 3 m"},
        "bursts": {"frequency": "125 kHz", "power": "19 W", "duty": "0.1%", "gain": "-160 dBi"},
        "mast": {"frequency": "1 MHz", "eirp": "50 kW"},
        "slip": {"name": "Wi-Fi", "frequency": "2.4 MHz", "eirp": "1 pW"},
        "wifi": WIFI,
    },
    "scenarios": [
        {"radios": [{"one_of": ["nfc", "rfid", "tag", "coil", "key", "mast", "slip"]}]},
        {"radios": ["wifi", {"one_of": ["nfc", "tag"]}]},
        {"radios": [{"one_of": ["nfc", "rfid", "key", "bursts", "wifi"]}], "distance": "5 mm", "body": "extremity"},
        {"radios": [{"one_of": ["coil", "rfid"]}], "distance": "1 m"},
    ],
}
INTEGRATED = {
    "rules": ["fcc", "eu"],
    "radios": {
        "lte": {
            "antenna": {"type": "dipole", "gain": {"690-960 MHz": "3 dBi", "1700-2700 MHz": "5 dBi"}},
            "modes": [
                {"name": "LTE B12", "power": "24 dBm", "gain": "0 dBi", "markets": ["us", "ca"]},
                {"name": "LTE B3", "eirp": "25 dBm", "gain": "1 dBi", "markets": ["eu"]},
            ],
        },
        "mimo": {"frequency": "2450 MHz", "eirp": "4 mW", "gain": "3 dBi", "chains": 2, "markets": ["us"]},
    },
    "scenarios": [{"radios": ["lte", {"radio": "mimo", "distance": "1 cm"}]}],
}
KU = {"frequency": "14250 MHz", "power": "40 W", "antenna": {"gain": "49.2 dBi", "diameter": "2.4 m"}}
DISHES = {
    "rules": ["fcc", "ised", "eu"],
    "distance": "100 m",
    "radios": {
        "ku": KU | {"name": "Ku", "loss": "1 dB"},
        "wide": KU
        | {"frequency": "13.75-14.5 GHz", "antenna": KU["antenna"] | {"efficiency": "75%", "subreflector": "3 cm"}},
        "link": {"frequency": "23 GHz", "eirp": "50 dBW", "antenna": {"gain": "40 dBi", "diameter": "60 cm"}},
        "wifi": WIFI,
    },
    "scenarios": [
        {"radios": [{"one_of": ["ku", "wide", "link"]}, {"radio": "wifi", "distance": "30 cm"}]},
        {"radios": ["ku"], "distance": "163 m", "reflection": "ground"},
    ],
}
PEAKS = {
    "rules": ["fcc-v06"],
    "distance": "5 mm",
    "radios": {
        "lte": {"name": "LTE", "sar": "1.15 W/kg", "sar_peak": ["0 mm", "60 mm", "0 mm"]},
        "wifi": {"sar_peak": ["0 mm"] * 3, "modes": [{"sar": "0.6 W/kg"}, {"sar": "0.1 W/kg"}]},
        "ble": {"frequency": "2480 MHz", "power": "9 mW", "sar_peak": ["90 mm", "0 mm", "0 mm"]},
        "bare": {"sar": "0.7 W/kg"},
    },
    "scenarios": [{"radios": ["lte", "ble", "wifi"]}, {"radios": ["lte", {"one_of": ["ble", "wifi", "bare"]}]}],
}
CHARGER = yaml.safe_load(EXAMPLE.with_name("charger.yaml").read_text(encoding="utf-8")) | {"rules": ["fcc", "eu"]}
DEVICES = {
    "dishes": DISHES,
    "peaks": PEAKS,
    "charger": CHARGER,
    "small": SMALL,
    "integrated": INTEGRATED,
    "hosted": HOSTED,
    "half": ON_THE_HALF,
    "example": REFERENCE,
    "varied": VARIED,
    "portable": PORTABLE,
    "v06": PORTABLE | {"rules": ["fcc-v06"]},
}


def changed(device, path, value):
    inner = device = copy.deepcopy(device)
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    return device


B13_GAIN = ("Co-location", "LTE B13", "Antenna gain (dBi)")
B13 = ("radios", "eg25-g", "modes", 10)
# The workbook, its cell (sheet, row, column), the new value, and the device that has it.
EDITS = {
    "gain": ("example", B13_GAIN, 13, changed(REFERENCE, (*B13, "gain"), "13 dBi")),
    "frequency": (
        "example",
        ("Co-location", "LTE B13", "Frequency (MHz)"),
        400,
        changed(REFERENCE, (*B13, "frequency"), "400 MHz"),
    ),
    "distance": (
        "example",
        ("Co-location", "Separation (cm)", None),
        25,
        changed(REFERENCE, ("scenarios", 1, "distance"), "25 cm"),
    ),
    "shared": (
        "varied",
        ("Scenario 1", "20-40 MHz", "Nominal ERP (dBm)"),
        31,
        changed(VARIED, ("radios", "erp", "erp"), "31 dBm"),
    ),
    "farther": (
        "portable",
        ("fcc Scenario 2", "Separation (cm)", None),
        1.2,
        changed(PORTABLE, ("scenarios", 1, "distance"), "12 mm"),
    ),
    "stronger": (
        "v06",
        ("Scenario 1", "2402-2480 MHz", "Conducted power (dBm)"),
        9.9,
        changed(DEVICES["v06"], ("radios", "ble", "power"), "9.9 dBm"),
    ),
    "host": (
        "hosted",
        ("fcc Scenario 1", "2437 MHz", "Nominal EIRP (dBm)"),
        30,
        changed(HOSTED, ("radios", "module", "eirp"), "30 dBm"),
    ),
    "reading": (
        "hosted",
        ("fcc Scenario 1", "900 MHz", "Power density (mW/cm²)"),
        0.5,
        changed(HOSTED, ("radios", "probe", "measured"), "0.5 mW/cm2 at 20 cm"),
    ),
    "near": (
        "small",
        ("fcc Scenario 4", "Separation (cm)", None),
        30,
        changed(SMALL, ("scenarios", 3, "distance"), "30 cm"),
    ),
    "beyond": (
        "small",
        ("fcc Scenario 4", "Separation (cm)", None),
        400,
        changed(SMALL, ("scenarios", 3, "distance"), "4 m"),
    ),
    "markets": (
        "integrated",
        ("fcc Scenario 1", "Separation (cm)", None),
        30,
        changed(INTEGRATED, ("scenarios", 0, "distance"), "30 cm"),
    ),
    "along": ("dishes", ("fcc Scenario 1", "Separation (cm)", None), 3e4, changed(DISHES, ("distance",), "300 m")),
    "wider": (
        "dishes",
        ("fcc Scenario 1", "Ku", "Dish diameter (cm)"),
        450,
        changed(DISHES, ("radios", "ku", "antenna"), KU["antenna"] | {"diameter": "4.5 m"}),
    ),
    "hotter": (
        "peaks",
        ("Scenario 1", "LTE", "Reported SAR (W/kg)"),
        1.3,
        None,
    ),
    "probe": (
        "charger",
        ("fcc Standalone", "Charging coil, Top, Full, H", "Reading (V/m or A/m)"),
        1.7,
        changed(CHARGER, ("radios", "coil", "measured", 0), {"distance": "20 cm", "e": "3 V/m", "h": "1.7 A/m"}),
    ),
    "narrow": ("dishes", ("fcc Scenario 1", "Ku", "Dish diameter (cm)"), 24, None),
    "slipped": ("example", ("Co-location", "LTE B13", "Frequency (MHz)"), 0.777, None),
    "text": ("example", B13_GAIN, "13 dBi", None),
    "blank": ("example", B13_GAIN, None, None),
    "duty": ("example", ("Co-location", "LTE B13", "Duty cycle (%)"), 0, None),
    "close": ("example", ("Standalone", "Separation (cm)", None), 19, None),
}


def cell(book, sheet, label, heading):
    """The cell in the last row with this label, under this heading, or else beside the label."""
    rows = list(book[sheet].iter_rows())
    row = next(row for row in reversed(rows) if label in (row[0].value, row[1].value))
    return row[next(c.column - 1 for each in rows for c in each if c.value == heading) if heading else 1]


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """Each workbook as it was stored and as LibreOffice recalculated it."""
    folder = tmp_path_factory.mktemp("books")
    for name, keys in DEVICES.items():
        rfexposure.write_report(rfexposure.Device(**keys), folder / f"{name}.xlsx")
    for name, (base, place, value, _) in EDITS.items():
        book = openpyxl.load_workbook(folder / f"{base}.xlsx")
        cell(book, *place).value = value
        book.save(folder / f"{name}.xlsx")
    with zipfile.ZipFile(folder / "example.xlsx") as source, zipfile.ZipFile(folder / "canary.xlsx", "w") as target:
        for part in source.namelist():
            target.writestr(part, source.read(part).replace(b"<v>0.589", b"<v>7.589"))
    paths = sorted(folder.glob("*.xlsx"))
    pairs = zip(paths, convert(paths, "xlsx", folder), strict=True)
    return {pair[0].stem: [openpyxl.load_workbook(path, data_only=True) for path in pair] for pair in pairs}


def close_to(value):
    return value if isinstance(value, str) else pytest.approx(value, rel=1e-9)


def assert_agrees(book, keys):
    document = rfexposure.evaluate(rfexposure.Device(**keys)).to_dict()
    options = [row for sheet in book.worksheets[1:-1] for row in sheet.values if str(row[0]).startswith("Option ")]
    assert cell(book, "Summary", "Overall verdict", None).value == document["verdict"].upper()
    for row, evaluation in zip(options, document["evaluations"], strict=True):
        assert row[1] == evaluation["verdict"].upper()
        assert row[2] == close_to("open" if evaluation["total_ratio"] is None else evaluation["total_ratio"])


@pytest.mark.parametrize("name", DEVICES)
def test_every_stored_value_is_what_its_formula_gives(books, name):
    stored, recalculated = books[name]
    assert_agrees(recalculated, DEVICES[name])
    for sheet in stored:
        for each in (each for row in sheet.iter_rows() for each in row):
            value = recalculated[sheet.title][each.coordinate].value
            assert (value or 0) == close_to(each.value or 0), (sheet.title, each.coordinate)


def test_the_canary_proves_the_recalculation(books):
    stored, recalculated = (cell(book, "Co-location", "Highest total ratio", None).value for book in books["canary"])
    assert (stored, recalculated) == pytest.approx((7.589, 0.589), abs=1e-3)


@pytest.mark.parametrize("name", [name for name, edit in EDITS.items() if edit[3]])
def test_a_changed_input_gives_what_the_product_gives(books, name):
    assert_agrees(books[name][1], EDITS[name][3])


def test_a_higher_gain_turns_the_verdict(books):
    assert cell(books["gain"][1], "Summary", "Overall verdict", None).value == "FAIL"
    statements = [row[0] for row in books["gain"][1]["Summary"].values if "least" in str(row[0])]
    assert [("25 cm" in each) for each in statements] == [True]  # That for 38 cm is withdrawn.


@pytest.mark.parametrize("name", [name for name, edit in EDITS.items() if not edit[3] and name != "narrow"])
def test_an_unusable_input_never_passes(books, name):
    assert cell(books[name][1], "Summary", "Overall verdict", None).value == "UNDETERMINED"


def test_a_gain_that_the_diameter_cannot_give_has_no_ratio(books):
    assert books["narrow"][1]["fcc Scenario 2"]["B5"].value == "UNDETERMINED"
