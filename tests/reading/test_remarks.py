"""Remarks that raise a level, claim a distance or quote an earlier filing.

20 dBm and 2 dBi are 158.5 mW, which give 158.5 / (4 pi 20^2) = 0.0315 mW/cm2 at 20 cm and 0.0079 at 40 cm.
36 dBm and 6 dBi are 15,849 mW, which give 0.788 mW/cm2 at 40 cm, 2.018 at 25 cm and 3.153 at 20 cm.
"""

import pytest

from tests.support import notes, only_evaluation, run_json

HEADINGS = "Mode\tFrequency (MHz)\tPower (dBm)\tGain (dBi)"
CITED = "RF exposure under 47 CFR 1.1310, at a distance of 20 cm.\n"
INPUTS = "Frequency: 2437 MHz\nOutput power: 20.0 dBm\nAntenna gain: 2.0 dBi\n"
PLAIN = f"{CITED}{HEADINGS}\n802.11b\t2437\t20.00\t2.00\n"
TABLE = f"{CITED}{HEADINGS}\tPower density (mW/cm2)\n802.11b\t2437\t20.00\t2.00\t0.0315\n"
LETTER = f"{CITED}{INPUTS}Power density: 0.0315 mW/cm2\n"
FAR = f"47 CFR 1.1310\n{HEADINGS}\tDistance (cm)\tPower density (mW/cm2)\n"
STRONG = f"{FAR}802.11b\t2437\t36.00\t6.00\t40\t0.788\n"
WEAK = f"{FAR}802.11b\t2437\t20.00\t2.00\t40\t0.0079\n"


@pytest.fixture
def evaluate(device_file):
    return lambda text: run_json("evaluate", device_file(text, "exhibit.txt"))


@pytest.fixture
def findings(device_file):
    def found(text):
        document = run_json("audit", device_file(text, "exhibit.txt"))["documents"][0]
        assert document["rows_checked"]
        return [(each["severity"], each["code"], each["printed"]) for each in document["findings"]]

    return found


def is_a_clean_pass(result):
    return result["verdict"] == "pass" and not any(note["severity"] == "warning" for note in result["notes"])


def eirps(result):
    return [round(mode["eirp_dbm"], 2) for radio in only_evaluation(result)["radios"] for mode in radio["modes"]]


@pytest.mark.parametrize("document", [PLAIN, TABLE, LETTER], ids=["plain", "table", "letter"])
@pytest.mark.parametrize(
    "remark",
    [
        "The power is doubled for two chains.",
        "When both ports are driven, the output doubles.",
        "In boost mode the radio sends twice the power.",
        "Bursts reach four times the listed power.",
        "These values must be multiplied by 2.",
        "The EIRP rises threefold with the reflector.",
        "Note: the gains are referred to a dipole.",
        "Gain is given relative to a half-wave dipole.",
        "Despite the heading, all gains are in dBd.",
        "In boost mode it is 50% higher.",
        "In boost mode the power is 3 dB higher than the table shows.",
        "The turbo setting increases the power by 40%.",
        "Outdoor units run 2 dB above these values.",
        "The external stage adds 6 dB.",
        "The figure is doubled (two chains) and is below the limit.",
        "Power x2 in MIMO mode.",
        "Boost mode: +3 dB",
        "The power may be up to fifty percent higher.",
        "The power can exceed these values by 2 dB.",
        "The power is 50% higher, yet within the limit.",
        "Power is 150% of the listed value in boost mode.",
        "Gain reference: half-wave dipole",
        "(gain re. dipole)",
    ],
)
def test_a_remark_that_raises_the_level_prevents_a_pass(evaluate, document, remark):
    result = evaluate(document + remark)
    assert result["verdict"] == "undetermined"
    assert notes(result, "unread-figures")


@pytest.mark.parametrize("result", ["", "Power density: 0.500 mW/cm2\n"])
def test_a_rise_is_not_taken_for_the_ratio_that_it_happens_to_equal(evaluate, result):
    """34 dBm is 2,512 mW, which is 50% of the limit at 20 cm."""
    text = CITED + INPUTS.replace("20.0", "30.0").replace("2.0", "4.0") + result
    assert evaluate(text + "In boost mode it is 50% higher.")["verdict"] == "undetermined"


def test_a_rise_that_the_result_has_is_added(evaluate):
    """1.5 x 158.5 mW is 237.7 mW, or 23.76 dBm, and gives 0.04730 mW/cm2."""
    result = evaluate(f"{CITED}{INPUTS}In boost mode it is 50% higher.\nPower density: 0.04730 mW/cm2")
    assert (result["verdict"], eirps(result)) == ("pass", [23.76])


@pytest.mark.parametrize("document", [TABLE, LETTER], ids=["table", "letter"])
@pytest.mark.parametrize(
    "remark",
    [
        "The power was measured twice.",
        "The power supply is double insulated.",
        "The power is not doubled, since there is one chain.",
        "The limit for workers is five times higher.",
        "Doubling the distance quarters the power density.",
        "The antenna is a dipole.",
        "ERP is the power referred to a half-wave dipole.",
        "The gain was converted from the maker's figure in dBd.",
        "The EIRP is 2.15 dB higher than the ERP.",
        "The result is 15 dB below the limit.",
        "The battery lasts 30% more.",
        "If the distance is doubled, a quarter is left.",
        "Keep the antenna 5 cm from metal parts.",
    ],
)
def test_a_remark_that_raises_nothing_changes_nothing(evaluate, document, remark):
    assert is_a_clean_pass(evaluate(document + remark))


def test_a_remark_that_the_table_reflects_changes_nothing(evaluate):
    in_dbd = evaluate(PLAIN.replace("dBi", "dBd") + "The gains are referred to a dipole.")
    summed = evaluate(PLAIN.replace("Power", "Total power") + "The power is doubled for two chains.")
    assert (is_a_clean_pass(in_dbd), eirps(in_dbd)) == (True, [24.15])
    assert (is_a_clean_pass(summed), eirps(summed)) == (True, [22])


@pytest.mark.parametrize(
    "claim",
    [
        "Conclusion: the device complies at a separation of 25 cm.",
        "The equipment meets the limit when at least 25 cm is kept from all persons.",
        "The product is compliant at 25 cm or more from the body.",
        "A minimum separation of 25 cm is sufficient.",
        "It must be installed at least 25 cm from people.",
    ],
)
def test_compliance_is_claimed_closer_than_it_was_calculated(evaluate, findings, claim):
    assert findings(STRONG + claim) == [("error", "verdict", "25")]
    assert findings(WEAK + claim) == [("warning", "distance", "25")]
    result = evaluate(STRONG + claim)
    assert (result["verdict"], only_evaluation(result)["distance_cm"]) == ("fail", 25)


def test_a_claim_fails_by_its_sum(findings):
    """At 30 cm each 0.394 becomes 0.700, and their sum 1.40."""
    rows = "802.11b\t2437\t33.00\t5.99\t40\t0.394\nLTE B2\t1850\t33.00\t5.99\t40\t0.394\n"
    text = f"{FAR}{rows}Sum of ratios: 0.394 + 0.394 = 0.788\nThe device complies at a distance of 30 cm."
    assert findings(text) == [("error", "verdict", "30")]


def test_an_exclusion_is_claimed_closer_than_it_was_calculated(findings):
    """(15.85 mW / 10 mm) x sqrt(2.44) = 2.48, and 4.95 at 5 mm."""
    table = "Mode\tFrequency (MHz)\tPower (mW)\tDistance (mm)\tResult\tLimit\nBLE\t2440\t15.85\t10\t2.48\t3.0\n"
    text = f"SAR test exclusion by KDB 447498 D01 v06\n{table}The device is exempt at a separation of 5 mm."
    assert findings(text) == [("error", "verdict", "5")]


@pytest.mark.parametrize(
    "text",
    [
        STRONG + "The device complies at a separation of 40 cm.",
        STRONG + "Keep at least 50 cm from the antenna.",
        STRONG + "The device complies at distances greater than 36 cm.",  # 40 cm x sqrt(0.788) = 35.5 cm
        STRONG + "A mobile device is defined as one that is kept at least 20 cm from the body.",
        STRONG + "BLE\t2440\t20.00\t2.00\t20\t0.0315\nBLE complies at 20 cm or more from the body.",
    ],
)
def test_a_claim_that_the_calculation_covers_is_no_finding(findings, text):
    assert findings(text) == []


@pytest.mark.parametrize("document", [TABLE, LETTER], ids=["table", "letter"])
@pytest.mark.parametrize(
    "quotation",
    [
        "The original grant reported 0.21 mW/cm2 for this band.",
        "In the previous filing, the power density was 0.021 mW/cm2.",
        "The maximum power density in the earlier report was 0.021 mW/cm2.",
        "This is down from 0.21 mW/cm2 in the original application.",
        "Previously reported power density: 0.21 mW/cm2",
    ],
)
def test_the_result_of_an_earlier_filing_is_not_held_to_the_new_inputs(evaluate, findings, document, quotation):
    for text in (document + quotation, f"{quotation}\n{document}"):
        assert findings(text) == []
        assert is_a_clean_pass(evaluate(text))


@pytest.mark.parametrize(
    "sentence",
    [
        "The original grant reported 0.21 mW/cm2, and the power density is now 0.0150 mW/cm2.",
        "The original grant reported 0.21 mW/cm2, but here the power density is 0.0150 mW/cm2.",
        "The power density is 0.0150 mW/cm2 (original grant: 0.21 mW/cm2).",
        "As in the original grant the power density is 0.0150 mW/cm2.",
        "With the power of the original filing, the power density is 0.0150 mW/cm2.",
    ],
)
def test_the_new_result_beside_an_earlier_filing_is_checked(findings, sentence):
    assert findings(CITED + INPUTS + sentence) == [("error", "power-density", "0.0150")]


@pytest.mark.parametrize(
    "quotation",
    [
        "The original grant of the LTE module reported 0.99 mW/cm2.",
        "The original grant reported 0.99 mW/cm2, which remains the worst case.",
        "It also holds a modem, whose original grant reported 0.99 mW/cm2.",
    ],
)
def test_an_earlier_result_that_may_still_hold_prevents_a_pass(evaluate, quotation):
    assert evaluate(TABLE + quotation)["verdict"] == "undetermined"


def test_a_table_with_tabs_and_one_with_spaces_are_both_read(evaluate, findings):
    """100 mW gives 0.0199 mW/cm2 at 20 cm."""
    spaced = (
        "Mode      Frequency (MHz)   Power (dBm)   Gain (dBi)   Power density (mW/cm2)\n"
        "LoRa      915               20.00         0.00         0.0199\n"
    )
    for text in (f"{TABLE}\n{spaced}", TABLE + spaced, f"{spaced}\n{TABLE}"):
        result = evaluate(text)
        assert (is_a_clean_pass(result), sorted(eirps(result))) == (True, [20, 22])
        assert findings(text) == []


def test_a_highest_result_below_that_of_a_row_is_an_error(findings):
    assert ("error", "maximum", "0.021") in findings(TABLE + "The maximum power density is 0.021 mW/cm2.")


def test_a_sum_above_one_belies_the_conclusion(findings):
    second = "LTE B2\t1850\t36.00\t6.00\t40\t0.788\n"
    text = f"{STRONG}{second}Sum of ratios: 0.788 + 0.788 = 1.576\nThe device complies."
    assert findings(text) == [("error", "verdict", "1.576")]
