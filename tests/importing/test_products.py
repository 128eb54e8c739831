"""Several documents as one product. At 20 cm, 1 W EIRP gives 1000 / (4 pi 20^2) = 0.19894 mW/cm2."""

import itertools
from pathlib import Path

import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

from rfexposure.importing.together import Case, Use, combined
from tests.documents import save
from tests.support import notes, refusal, run, run_json

HEAD = ["Mode", "Frequency (MHz)", "Conducted power (dBm)", "Antenna gain (dBi)"]
WIFI = [HEAD, ["802.11b", "2437", "27", "3"]]
LTE = [HEAD, ["LTE Band 2", "1880", "28", "2"]]
WATT = 0.19894


@pytest.fixture
def document(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name, *parts: save(Path(), "md", *parts, name=name)


def totals(*options):
    return [each["total_ratio"] for each in run_json("evaluate", "device.yaml", *options)["evaluations"]]


def imported(*documents):
    return run_json("import", *documents, "-o", "device.yaml")


def give_antennas(*gains):
    text = Path("device.yaml").read_text(encoding="utf-8")
    for gain in gains:
        text = text.replace('# antenna: {type: "", gain: ""}', f'antenna: {{type: "", gain: {gain}}}', 1)
    Path("device.yaml").write_text(text, encoding="utf-8")


def test_two_modules_are_summed_and_keep_their_own_numbers(document):
    found = imported(document("a", "FCC ID: 2AZZZ-W1", WIFI), document("b", "FCC ID: 2AYYY-C1", LTE))
    assert "device" not in found["device"]
    assert [each["fcc_id"] for each in found["device"]["radios"].values()] == ["2AZZZ-W1", "2AYYY-C1"]
    assert {(each["radio"], each["document"]) for each in found["sources"]} == {("wifi", "a.md"), ("cellular", "b.md")}
    assert not [each for each in found["notes"] if each["severity"] == "warning"]
    assert totals() == pytest.approx([2 * WATT], rel=1e-4)
    assert not run_json("evaluate", "device.yaml")["notes"]


def test_one_document_is_still_the_product(document):
    found = imported(document("a", "FCC ID: 2AZZZ-W1", WIFI))["device"]
    assert found["device"] == {"fcc_id": "2AZZZ-W1"}


def test_the_antenna_lines_replace_the_gains(document):
    radiated = [["Mode", "Frequency (MHz)", "EIRP (dBm)", "Antenna gain (dBi)"], ["LTE Band 2", "1880", "30", "2"]]
    imported(document("a", WIFI), document("b", radiated))
    assert not run_json("evaluate", "device.yaml")["notes"]
    give_antennas("13 dBi", "12 dBi")  # 10 dB more each.
    assert totals() == pytest.approx([20 * WATT], rel=1e-4)


@pytest.mark.parametrize(
    "parts",
    [
        [
            [
                ["Mode", "Frequency (MHz)", "EIRP (dBm)", "Gain (dBi)", "Cable loss (dB)"],
                ["LTE B2", "1880", "30", "3", "1"],
            ]
        ],
        [
            "The gain of the dipole antenna is 5 dBi.",
            "The gain of the chip antenna is 2 dBi.",
            [["Mode", "Frequency (MHz)", "EIRP (dBm)"], ["LTE B2", "1880", "30"]],
        ],
    ],
)
def test_a_power_that_is_worked_back_is_not_too_low(document, parts):
    """Either way, 28 dBm may be conducted."""
    imported(document("a", WIFI), document("b", *parts))
    give_antennas("3 dBi", "2 dBi, loss: 0 dB")
    assert totals() == pytest.approx([2 * WATT], rel=1e-4)


def test_one_document_keeps_its_radiated_power_and_tells_the_gain_in_it(document):
    table = [["Mode", "Frequency (MHz)", "EIRP (dBm)", "Antenna gain (dBi)"], ["LTE Band 2", "1880", "30", "2"]]
    (mode,) = imported(document("a", table))["device"]["radios"]["cellular"]["modes"]
    assert mode == {"name": "LTE Band 2", "frequency": "1880 MHz", "eirp": "30 dBm"}
    assert "LTE Band 2 `gain: 2 dBi`" in Path("device.yaml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("heading", "figure"),
    [("ERP (dBm)", "27.85"), ("EIRP (dBm)", "29±1"), ("Field strength at 3 m (dBuV/m)", "125.23")],
)
def test_a_power_that_is_worked_back_gives_the_same_eirp(document, heading, figure):
    table = [["Mode", "Frequency (MHz)", heading, "Antenna gain (dBi)"], ["LTE Band 2", "1880", figure, "2"]]
    found = imported(document("a", WIFI), document("b", table))
    assert ("cellular", "power") in {(each["radio"], each["key"]) for each in found["sources"]}
    assert totals() == pytest.approx([2 * WATT], rel=1e-3)


def test_a_module_without_gains_needs_only_its_antenna(document):
    table = [HEAD[:3], ["LTE Band 2", "1880", "28"], ["LTE Band 4", "1732", "27"]]
    assert imported(document("a", WIFI), document("b", table))["missing"] == ["gain"]
    text = Path("device.yaml").read_text(encoding="utf-8")
    Path("device.yaml").write_text(text.replace('gain: ""  # FILL', "gain: 2 dBi  #"), encoding="utf-8")
    assert totals() == pytest.approx([2 * WATT], rel=1e-4)


def test_a_product_gets_a_line_for_its_own_name(document):
    imported(document("a", WIFI), document("b", LTE))
    text = Path("device.yaml").read_text(encoding="utf-8")
    Path("device.yaml").write_text(text.replace('# device: {name: ""', "device: {name: Gateway"), encoding="utf-8")
    run("report", "device.yaml", "-o", "exhibit.md")
    assert "Gateway" in Path("exhibit.md").read_text(encoding="utf-8")


def test_like_ids_are_told_apart_by_model_or_file(document):
    found = imported(document("a", "Model: XR-10", WIFI), document("mesh", [HEAD, ["802.11g", "2437", "20", "0"]]))
    assert list(found["device"]["radios"]) == ["xr-10-wifi", "mesh-wifi"]
    assert [each["name"] for each in found["device"]["radios"].values()] == ["XR-10 Wi-Fi", "mesh Wi-Fi"]
    assert totals() == pytest.approx([1.1 * WATT], rel=1e-4)


def test_a_documents_alternatives_stay_alternatives(document):
    table = [*WIFI, ["BLE", "2440", "20", "0"]]
    found = imported(document("a", table, "Wi-Fi and Bluetooth cannot transmit simultaneously."), document("b", LTE))
    assert found["device"]["scenarios"][0]["radios"] == [{"one_of": ["wifi", "bluetooth"]}, "cellular"]
    assert totals() == pytest.approx([2 * WATT, 1.1 * WATT], rel=1e-4)


def options(cases):
    return {frozenset(each) for case in cases for each in itertools.product(*case.groups)}


@given(st.lists(st.lists(st.sets(st.integers(0, 4), min_size=1), min_size=1, max_size=5), min_size=1, max_size=3))
def test_no_option_is_lost_and_none_is_added_unsaid(sets):
    modules = [
        [Case(tuple((Use(f"{number}-{radio}"),) for radio in sorted(each))) for each in own]
        for number, own in enumerate(sets)
    ]
    wanted = {frozenset().union(*each) for each in itertools.product(*map(options, modules))}
    cases, widened = combined(modules, 4)
    assert len(cases) <= 4
    assert all(any(each <= other for other in options(cases)) for each in wanted)
    assert widened or options(cases) == wanted


def test_the_nearest_distance_holds_for_all(document):
    found = imported(
        *(document(n, f"The separation distance is {cm} cm.", t) for n, cm, t in [("a", 50, WIFI), ("b", 40, LTE)])
    )
    assert "40 cm, is used for all" in notes(found, "distances-differ")[0]["message"]
    assert totals() == pytest.approx([2 * WATT / 4], rel=1e-4)


@pytest.mark.parametrize(("other", "population"), [("", None), ("The occupational limits apply.", "occupational")])
def test_the_occupational_limits_hold_only_if_all_apply_them(document, other, population):
    found = imported(document("a", "The occupational limits apply.", WIFI), document("b", other or "Results", LTE))
    assert found["device"].get("population") == population
    assert bool(notes(found, "conditions-differ")) == (not population)


def test_the_limits_for_limbs_hold_only_if_all_apply_them(document):
    near = "The separation distance is 5 mm."
    found = imported(document("a", "The device is worn on the wrist.", near, WIFI), document("b", near, LTE))
    assert "body" not in found["device"]["scenarios"][0]
    assert "a.md" in notes(found, "conditions-differ")[0]["message"]


@pytest.mark.parametrize(
    ("one", "other", "rules"),
    [
        ("KDB 447498 D01 v06", "47 CFR 1.1307(b)(3) and 1.1310", ["fcc"]),
        ("RSS-102 Issue 6", "47 CFR 1.1310", ["ised", "fcc"]),
        ("EN 62311", "Results", ["eu"]),
    ],
)
def test_rules(document, one, other, rules):
    assert imported(document("a", one, WIFI), document("b", other, LTE))["device"]["rules"] == rules


def test_what_one_document_leaves_unread_bars_the_pass(document):
    imported(document("a", WIFI), document("b", [[*HEAD, "Boost (dB)"], [*LTE[1], "3"]]))
    assert run_json("evaluate", "device.yaml")["verdict"] == "undetermined"


def test_a_column_may_be_in_one_document_only(document):
    both = document("a", WIFI), document("b", [[*HEAD, "Boost (dB)"], [*LTE[1], "10"]])
    assert "Boost" in refusal("import", *both, "--column", "Bost=tolerance dB")
    imported(*both, "--column", "Boost=tolerance dB")
    assert totals() == pytest.approx([11 * WATT], rel=1e-4)


@pytest.mark.parametrize(("first", "second"), [("Model: XR-10", "Model: XR 10"), ("FCC ID: 2AZZZ-W1", "Model: XR-10")])
def test_one_module_in_two_markets_is_summed_with_a_warning(document, first, second):
    european = [HEAD, ["802.11b", "2442", "17", "3"]]
    found = imported(document("us", first, "47 CFR 1.1310", WIFI), document("eu", second, "EN 62311", european))
    assert "`markets: [eu]`" in notes(found, "same-module")[0]["message"]
    assert totals("--rules", "fcc") == pytest.approx([1.1 * WATT], rel=1e-4)


def test_a_document_named_twice_is_refused(document):
    assert "named twice" in refusal("import", document("a", WIFI), Path("a.md").resolve(), "-o", "device.yaml")
    assert not Path("device.yaml").exists()


def test_filed_reports_with_new_antennas(shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = "makerfire-w11-fcc.pdf", "ruuvi-air-eu.pdf"
    assert run("import", *(shared / "exhibits" / name for name in names), "-o", "device.yaml").exit_code == 0
    give_antennas("6.09 dBi", "0 dBi")  # 23.91 dBm then gives 1 W, beside 0.975 mW.
    assert yaml.safe_load(Path("device.yaml").read_bytes())["rules"] == ["fcc-v06", "eu"]
    assert totals("--rules", "fcc") == pytest.approx([1.000975 * WATT], rel=1e-4)
