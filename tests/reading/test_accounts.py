"""What is unread, what confirms a reading, and how records become radios. Figures are worked by hand."""

from pathlib import Path

import pytest

from tests.support import notes, only_evaluation, run, run_json

BOOST = "Mode,Frequency (MHz),Power (dBm),Boost (dB),Gain (dBi){}\n802.11b,2437,20,3,2{}\n"
ROW = """47 CFR 1.1310, at a distance of 20 cm
Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)\tPower density (mW/cm2)
802.11b\t2437\t20.00\t2.00\t0.0315
"""
V06 = "SAR test exclusion by KDB 447498 D01 v06\n"
LETTER = "Frequency: 2480 MHz\nOutput power: 3.0 dBm\nAntenna gain: 0 dBi\nSeparation distance: 5 mm\n"


@pytest.fixture
def evaluate(device_file):
    return lambda text, *options, name="exhibit.txt": run_json("evaluate", device_file(text, name), *options)


@pytest.fixture
def audit(device_file):
    return lambda text: run_json("audit", device_file(text, "exhibit.txt"))["documents"][0]


def eirps(result):
    return [round(mode["eirp_dbm"], 2) for radio in only_evaluation(result)["radios"] for mode in radio["modes"]]


def test_an_unknown_column_keeps_a_table_from_passing_until_it_is_named(evaluate):
    result = evaluate(BOOST.format("", ""), name="m.csv")
    assert result["verdict"] == "undetermined"
    assert '--column "Boost' in notes(result, "unread-figures")[0]["message"]
    assert run("solve", "m.csv").exit_code == 3
    named = evaluate(BOOST.format("", ""), "--column", "Boost=tolerance dB", name="m.csv")
    assert (named["verdict"], eirps(named)) == ("pass", [25])


def test_the_printed_result_tells_what_an_unknown_column_is(evaluate):
    result = evaluate(BOOST.format(",Power density (mW/cm2)", ",0.0629"), name="m.csv")
    assert (result["verdict"], eirps(result)) == ("pass", [25])


def test_an_imported_file_passes_once_what_is_unread_is_settled(device_file):
    assert run("import", device_file(BOOST.format("", ""), "m.csv"), "-o", "d.yaml").exit_code == 0
    text = Path("d.yaml").read_text(encoding="utf-8")
    assert "FILL IN: settled" in text
    assert [note["code"] for note in run_json("evaluate", "d.yaml")["notes"]] == ["unread-figures"]
    assert run("evaluate", "d.yaml").exit_code == 3
    assert run("evaluate", device_file(text.replace('settled: ""', "settled: A receiver's gain"))).exit_code == 0


def test_an_unread_column_in_a_radios_table_counts_too(device_file):
    device_file(BOOST.format("", ""), "m.csv")
    assert run_json("evaluate", device_file({"radios": {"r": {"modes": "m.csv"}}}))["verdict"] == "undetermined"


@pytest.mark.parametrize(
    "more",
    [
        "The power density of the booster is 5.2 mW/cm2.",
        "\nUnit\tPower density (mW/cm2)\nBooster\t0.52",
        "\nThere is also a second link.\nLoRa 915 30 2",
    ],
)
def test_a_result_or_a_row_without_its_inputs_is_never_dropped(evaluate, audit, more):
    assert (evaluate(ROW)["verdict"], audit(ROW)["complete"]) == ("pass", True)
    assert evaluate(ROW + more)["verdict"] == "undetermined"
    document = audit(ROW + more)
    assert (document["outcome"], document["complete"]) == ("clean", False)
    assert [run("audit", "exhibit.txt", *strict).exit_code for strict in ([], ["--strict"])] == [0, 3]
    assert "PARTLY CHECKED" in run("audit", "exhibit.txt").output


def test_a_row_whose_power_is_no_number_leaves_the_audit_incomplete(audit):
    assert not audit(ROW + "LTE B2\t1850\tTBD\t3.00\t0.0792")["complete"]


def test_a_printed_result_above_the_reading_is_no_pass_unless_its_slip_is_known(evaluate):
    assert notes(evaluate(ROW.replace("0.0315", "0.1730")), "reading-differs")
    assert evaluate(ROW.replace("0.0315", "0.3153"))["verdict"] == "pass"


def test_each_value_has_its_source(device_file):
    sources = run_json("import", device_file(ROW + "Its tolerance is 1 dB.", "e.txt"))["sources"]
    found = {each["key"]: (each["printed"], each["from"], each["confirmed"]) for each in sources}
    assert found["power"] == ("20.00 dBm", "table", True)
    assert found["distance"] == ("20 cm", "text", True)
    assert found["tolerance"] == ("1 dB", "text", False)


@pytest.mark.parametrize(
    "wording",
    [
        "From 100 MHz to 6 GHz and beyond 50 mm, add (distance - 50 mm) x f(MHz)/150 mW.",
        "Pth (mW) = ERP20cm (d/20 cm)^x for d ≤ 20 cm",
        "Exempt:\n- below 20 MHz: 1 W;\n- 300 MHz to below 6 GHz: 1.31 x 10-2 f0.6834 W;\n- 6 GHz and above: 5 W.",
        "EIRP(dBm) = E(dBuV/m) + 20log(d) - 104.77",
        "E (V/m) = √(30 x P x G)/d, and Pd (W/m2) = E²/377",
        "MHz\t5\t10\t15\t20\t25\n835\t16\t33\t49\t66\t82\n1900\t11\t22\t33\t44\t54\n2450\t10\t19\t29\t38\t48\n",
        "Size: 15 mm x 16 mm x 2.6 mm\nReference clock: 32 MHz\nSensitivity: -97 dBm at 125 kHz",
    ],
)
def test_a_rules_figures_and_those_beside_the_point_change_nothing(evaluate, wording):
    result = evaluate(f"{V06}{wording}\n\n{LETTER}")
    assert (result["verdict"], eirps(result), only_evaluation(result)["distance_cm"]) == ("pass", [3], 0.5)
    assert [note["code"] for note in result["notes"] if note["severity"] == "warning"] == []


def test_a_wrong_threshold_is_not_taken_for_that_of_a_limb_or_of_another_edition(evaluate, audit):
    """RSS-102 Issue 5, Table 1 has 4 mW at 2450 MHz and 5 mm. Issue 6 allows a limb 7.5 mW."""
    text = "RSS-102 Issue 5\n" + LETTER.replace("2480", "2450").replace("3.0 dBm", "7.0 dBm") + "Exemption limit: 7 mW"
    assert evaluate(text)["verdict"] == "undetermined"
    assert [each["printed"] for each in audit(text)["findings"] if each["severity"] == "error"] == ["7"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Gain: 1 dBi (2.4 GHz), 3 dBi (5 GHz)\nMode\tFrequency (MHz)\tPower (dBm)\na\t2437\t20\nb\t5180\t20",
            [21, 23],
        ),
        ("Frequency ........ 2437 MHz\nOutput power ...... 20 dBm\nAntenna gain ...... 1 dBi", [21]),
        ("Mode\t2412MHz (dBm)\t2462MHz (dBm)\tGain (dBi)\n802.11b\t20\t22\t1", [21, 23]),
    ],
)
def test_inputs_reach_the_modes_that_they_are_said_of(evaluate, text, expected):
    assert eirps(evaluate(text)) == expected


@pytest.mark.parametrize("words", ["at 4 cm or more from the user", "at least 4 cm from the user"])
def test_a_least_distance_is_the_distance(evaluate, words):
    result = evaluate(f"It is used {words}. It sends 3 dBm of power at 2440 MHz, with an antenna gain of 0 dBi.")
    assert only_evaluation(result)["distance_cm"] == 4


def test_both_ends_of_a_range_in_words_count(evaluate):
    result = evaluate("It hops between 902.75 and 927.25 MHz, with a power of 30 dBm and an antenna gain of 6 dBi.")
    assert only_evaluation(result)["radios"][0]["modes"][0]["frequency_mhz"] == 902.75


def test_digits_in_groups_are_one_number(audit):
    assert audit(ROW.replace("0.0315", "0.031 530"))["findings"] == []


@pytest.mark.parametrize(
    ("rows", "sentence", "options"),
    [
        ("Whip\t915\t30\nYagi\t915\t33", "", [["915-mhz-radio"]]),
        ("802.11b\t2437\t20\nBLE\t2440\t8", "", [["wifi", "bluetooth"]]),
        (
            "802.11b\t2437\t20\nBLE\t2440\t8",
            "Wi-Fi and BLE cannot transmit at the same time.",
            [["wifi"], ["bluetooth"]],
        ),
        (
            "802.11b\t2437\t20\nBLE\t2440\t8",
            "The Wi-Fi bands cannot transmit at the same time.",
            [["wifi", "bluetooth"]],
        ),
    ],
)
def test_radios_transmit_together_unless_the_document_says_otherwise(evaluate, rows, sentence, options):
    result = evaluate(f"Mode\tFrequency (MHz)\tEIRP (dBm)\n{rows}\n\n{sentence}")
    assert [[radio["id"] for radio in each["radios"]] for each in result["evaluations"]] == options


@pytest.mark.parametrize(
    "words",
    [
        "The power is given per chain, of four chains.",
        "Three such modules are fitted.",
        "It can also be worn on a belt.",
        "The power was read through an attenuator of 10 dB.",
        "It also holds an LTE modem, whose MPE ratio is 0.54.",
    ],
)
def test_words_that_the_modes_do_not_reflect_withhold_a_pass(evaluate, words):
    assert notes(evaluate(f"{ROW}\n{words}"), "unread-figures")


def test_a_sum_must_have_the_radios_that_it_names(audit):
    rows = "LTE B2\t1850\t23.00\t2.00\t0.0629\nBLE\t2440\t17.00\t2.00\t0.0158\n\n"
    assert audit(f"{ROW}{rows}Sum of ratios (LTE + WLAN + BLE) = 0.1102")["findings"] == []
    (finding,) = audit(f"{ROW}{rows}Sum of ratios (LTE + WLAN + BLE) = 0.0944")["findings"]
    assert (finding["code"], finding["expected"]) == ("sum", pytest.approx(0.1102, abs=2e-4))


def test_the_letter_of_the_manual(audit):
    text = """KDB 447498. The exclusion holds up to 50 mm. The power is 11.0 dBm (12.59 mW) at 2440 MHz.
(12.59 mW / 5 mm) × √2.44 = {}, which is below 3.0, so no SAR test is needed."""
    for printed, code in (("0.93", "arithmetic"), ("3.93", "verdict")):
        document = audit(text.format(printed))
        assert [(each["code"], each["understates"]) for each in document["findings"]] == [(code, True)]
        assert document["verdict_changes"]
