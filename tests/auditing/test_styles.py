"""`audit` on the ways in which labs lay out their tables and sentences.

The figures are worked by hand. In "[right>wrong]" the first is correct, and the second is a planted mistake.
"""

import re

import pytest

from rfexposure.auditing.document import audit_bytes
from tests.auditing.prose_exhibits import PROSE

PLANTED = re.compile(r"\[([-\d.]+)>([-\d.]+)\]")
MPE = "47 CFR 1.1310, at a distance of 20 cm\n"
EXCLUSION = "SAR test exclusion by KDB 447498 D01 v06, at a distance of 5 mm\n"
RESULTS = "Power density (mW/cm2)|Limit (mW/cm2)"
TWO_RADIOS = f"""{MPE}Mode|Frequency (MHz)|EIRP (dBm)|{RESULTS}
802.11b|2437|27.0|0.0997|1.0
802.11a|5745|24.0|0.0500|1.0
Together
"""

STYLES = {
    "slots averaged by a division factor": f"""{MPE}\
Band|Frequency (MHz)|Burst power (dBm)|Division factor (dB)|Time-averaged power (dBm)|Gain (dBi)|{RESULTS}
GSM850 1 slot|824.2|32.00|-9.03|[22.97>21.97]|1.0|[0.0496>0.0396]|0.549
GSM850 2 slots|824.2|31.00|-6.02|24.98|1.0|0.0788|0.549""",
    "chains and their total": f"""{MPE}\
Mode|Frequency (MHz)|Chain 0 power (dBm)|Chain 1 power (dBm)|Total power (dBm)|Directional gain (dBi)|{RESULTS}
802.11n|2437|17.00|17.00|[20.01>19.01]|6.00|[0.0794>0.0594]|1.0""",
    "MIMO only in the name": f"""{MPE}Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|{RESULTS}
802.11b|2437|17.0|3.0|[0.0199>0.0398]|1.0
802.11n MIMO|2437|17.0|3.0|0.0398|1.0
802.11g|2437|14.0|3.0|0.0100|1.0""",
    "target plus tolerance": f"""{MPE}\
Mode|Frequency (MHz)|Target power (dBm)|Tolerance (dB)|Max tune-up (dBm)|Gain (dBi)|{RESULTS}
Zigbee|2405|16.0|1.5|[17.5>16.0]|2.5|0.0199|1.0""",
    "the maximum of a tune-up range": f"""{EXCLUSION}\
Mode|f (GHz)|Tune-up power (dBm)|Max tune-up power (dBm)|Max power (mW)|Result|Limit
GFSK|2.480|2±1|[3.00>2.00]|2.00|0.63|3.0""",
    "the exclusion formula beyond 50 mm": f"""{EXCLUSION}Mode|f (GHz)|Power (mW)|Distance (mm)|Result|Limit
Lid|2.480|40.0|100|[0.63>0.43]|3.0
Base|2.480|40.0|25|2.52|3.0""",
    "a tune-up limit": f"""{MPE}Mode|Frequency (MHz)|Measured power (dBm)|Tune-up limit (dBm)|Gain (dBi)|{RESULTS}
802.11g|2437|16.31|17.0|3.0|[0.0199>0.0170]|1.0""",
    "a tolerance in percent": f"""{MPE}Mode|Frequency (MHz)|Power (mW)|Tune-up tolerance (%)|Gain (numeric)|{RESULTS}
FM|450|500|20|2.00|[0.239>0.199]|0.300""",
    "ERP or EIRP in one column": f"""{MPE}Band|Frequency (MHz)|Power (dBm)|Gain (dBi)|ERP/EIRP (dBm)|{RESULTS}
LTE Band 5|824|23.0|4.0|24.85|0.0997|0.549
LTE Band 2|1850|23.0|4.0|[27.00>26.00]|0.0997|1.000""",
    "gains that other rules allow": f"""{MPE}\
Band|Frequency (MHz)|Power (dBm)|Gain (dBi)|{RESULTS}|Gain according to EIRP (dBi)|Gain according to MPE (dBi)
LTE Band 5|824|23.0|4.0|[0.0997>0.0797]|0.549|17.60|11.41""",
    "a booster's downlink": f"""{MPE}Band|Frequency (MHz)|EIRP (dBm)|{RESULTS}
LTE Band 4 downlink|2110|20.0|[0.0199>0.0099]|1.0""",
    "a channel beside its band": f"""{MPE}Mode|Frequency range (MHz)|Frequency (MHz)|EIRP (dBm)|{RESULTS}
Hopping|902-928|927|20.0|0.0199|[0.618>1.000]""",
    "the strictest limit throughout": f"""{MPE}Band|Frequency (MHz)|EIRP (dBm)|{RESULTS}
LTE Band 12|699|27.0|0.0997|0.466
LTE Band 2|1850|24.0|[0.0500>0.0300]|0.466""",
    "numbered columns": f"""{MPE}Mode|Frequency (MHz)|DUT power (dBm)|DUT antenna gain (dBi)|{RESULTS}
|(1)|(2)|(3)|(4)|(5)
802.11b|2412|21.0|3.0|[0.0500>0.0250]|1.0""",
    "inputs in an earlier table": f"""{MPE}Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)
802.11b|2412|21.0|3.0
BLE|2402|9.0|1.0
Results
Mode|{RESULTS}
802.11b|[0.0500>0.0250]|1.0
BLE|0.0020|1.0""",
    "gains in an earlier table": f"""{MPE}Band|Antenna gain (dBi)
Wi-Fi 2.4G|3.0
Wi-Fi 5G|5.0
Results
Band|Power (dBm)|{RESULTS}
Wi-Fi 2.4G|21.0|[0.0500>0.0792]|1.0
Wi-Fi 5G|15.0|0.0199|1.0""",
    "ratios summed across": f"{TWO_RADIOS}Low band ratio|High band ratio|Σ ratios\n0.100|0.050|[0.150>0.120]",
    "densities summed across": f"""{TWO_RADIOS}\
Power density (mW/cm2) 2.4GHz|Power density (mW/cm2) 5GHz|Total|Limit (mW/cm2)
0.0997|0.0500|[0.1497>0.1297]|1""",
    "flux density": """EN 62311 at a distance of 20 cm
Mode|Frequency (MHz)|EIRP (mW)|B field (uT)|B field limit (uT)
WLAN|2412|400.0|[0.0577>0.0377]|0.2000""",
    "an ERP limit and a gain in dBd": """Exemption by 47 CFR 1.1307(b)(3)(i)(C)
Mode|Frequency (MHz)|Power (dBm)|Gain (dBi)|Gain (dBd)|ERP (dBm)|ERP (W)|Distance (m)|ERP limit (W)
Wi-Fi|2437|20.0|4.15|[2.00>3.00]|22.00|[0.158>0.128]|0.3|[1.728>1.228]""",
    "the greater of two powers": """Exemption by 47 CFR 1.1307(b)(3)(i)(B)
Mode|Frequency (MHz)|Distance (cm)|Power (mW)|Gain (dBi)|ERP (mW)|Greater of power or ERP (mW)|Pth (mW)|P/Pth
BLE|2480|0.5|2.00|0.0|1.22|[2.00>1.22]|2.72|0.736""",
    "value and limit in one cell": f"""{EXCLUSION}Mode|f (GHz)|Power (mW)|SAR test exclusion threshold
GFSK|2.480|4.00|[1.26>0.96] < 3.0""",
    "the frequency in the channel's name": f"""{EXCLUSION}Channel|Power (mW)|Calculated value|Limit
Top (2480 MHz)|4.00|[1.26>0.96]|3.0""",
    "the frequency in the text": f"""{EXCLUSION}The radio works on 2480 MHz.
Power (mW)|Exclusion threshold (mW)
4.00|9.53""",
    "limits for body and limbs": f"""{EXCLUSION}\
Mode|Frequency (MHz)|Source-based time-averaged power (mW)|Result|1-g limit|10-g limit|Verdict
BT|2480|16.00|[5.04>2.04]|3.0|7.5|Pass""",
    "a root written as a power": "MPE distance = ((500 * 2.00) / (4 * 3.14 * 0.6))1/2 = [11.5>9.5] cm",
    "a chain of decibels": """Exemption. Antenna gain: -1.50 dBi
Conducted power: 4.00 dBm
EIRP=4.00dBm-1.50dBi=[2.50>3.50]dBm""",
} | PROSE
WITHOUT_A_RESULT = {"a chain of decibels", "decibels over two lines", "a threshold over two lines"}


def audit(text):
    return audit_bytes(text.replace("|", "\t").encode(), "exhibit.txt")


def errors(document):
    return [finding.printed for finding in document.findings if finding.severity == "error"]


@pytest.mark.parametrize("style", STYLES)
def test_a_correct_exhibit_is_clean(style):
    document = audit(PLANTED.sub(r"\1", STYLES[style]))
    assert (document.outcome, document.findings) == ("unchecked" if style in WITHOUT_A_RESULT else "clean", [])


@pytest.mark.parametrize("style", STYLES)
def test_each_planted_mistake_is_found(style):
    text = STYLES[style]
    for match in PLANTED.finditer(text):
        changed = PLANTED.sub(r"\1", text[: match.start()] + match[2] + text[match.end() :])
        assert errors(audit(changed))[:1] == [match[2]]


@pytest.mark.parametrize(
    "line",
    [
        "Wi-Fi 2.4GHz + 5GHz = 0.15",
        "Antenna 1 + 2 = 0.15",
        "Total power: 14.0 dBm + 14.0 dBm = 17.0 dBm",
        "EIRP = 17 dBm + 3 dBi = 100 mW",
        "(4.0 mW / 5 mm) x √2480 MHz = 1.26",
        "S = 100/(4*3.14*202) = 0.0199",
        "S = 100/(4*3.14*252) = 0.0127",
        "S = 0.1*103/(4*3.14*400) = 0.0199",
        "BLE = (0.0007/1) x 100 = 0.07%",
        "S = 100 mW / (4π x (20 cm)²) = 0.199 W/m²",
        "S = (30 * 0.1 * 1.0) / (377 * 0.2^2) = 0.0199 mW/cm2",
        "S = 100/4*3.14*400 = 0.0199",
        "S = 0.1/(4*3.14*0.22) = 0.199 W/m2",
        "(2.51 mW / 5 mm) * 1.575 = 0.79",
        "(2.51 mW / 5 mm) * √2.48 = 0.9",
        "(7.9 mW / 5 mm) * 0.915 GHz = 1.51",
        "The output is 17 dBm + 3 dBm = 100 mW.",
        "The output is 17±1 dBm (63 mW).",
        "The output is 33 dBm (250 mW averaged).",
        "The output is 1,000 mW (30 dBm), or 0 dBm (1 mW) at rest.",
        "The output is 26 dBm (0.4 W).",
    ],
)
def test_loosely_written_arithmetic_is_no_error(line):
    assert errors(audit(TWO_RADIOS + line)) == []


@pytest.mark.parametrize(
    "table",
    [
        f"Mode|Frequency (MHz)|EIRP (dBm)|Kx|{RESULTS}\nLoRa|915|20.0|0.37|0.0074|0.61",
        f"Mode|Frequency (MHz)|EIRP (dBm)|{RESULTS}\nA|915|20.0|0.31|0.61\nB|915|23.0|0.12|0.61",
        f"Mode|Frequency (MHz)|EIRP (dBm)|{RESULTS}|Ratio|WLAN ratio\nA|915|20.0|0.0199|0.61|0.033|0.210",
    ],
)
def test_a_column_that_may_be_misread_is_only_a_warning(table):
    document = audit(MPE + table)
    assert {finding.severity for finding in document.findings} == {"warning"}


@pytest.mark.parametrize(
    ("pair", "printed", "expected"),
    [
        ("-2.0 dBm (0.43 mW)", "0.43", 0.631),
        ("23.0 dBm = 0.100 W", "0.100", 0.1995),
        ("50.0 mW (15.0 dBm)", "15.0", 16.99),
    ],
)
def test_a_wrong_conversion_in_a_sentence(pair, printed, expected):
    (finding,) = audit(f"{EXCLUSION}The conducted power is {pair}.").findings
    assert (finding.printed, finding.understates) == (printed, True)
    assert finding.expected == pytest.approx(expected, rel=1e-3)


def test_a_right_conversion_alone_is_not_a_clean_exhibit():
    assert audit(f"{EXCLUSION}The conducted power is -2.0 dBm (0.63 mW).").outcome == "unchecked"


def test_a_separation_beyond_the_calculated_one_is_the_makers_choice():
    assert audit(PLANTED.sub("45.7", PROSE["a minimum separation"])).findings == []


def test_one_factor_that_lowers_every_row_is_an_error():
    table = f"Mode|Frequency (MHz)|EIRP (dBm)|{RESULTS}\nA|915|20.0|0.0127|0.61\nB|915|23.0|0.0254|0.61"
    assert errors(audit(MPE + table)) == ["0.0127", "0.0254"]


def test_measured_fields_are_not_compared_with_each_other():
    table = "Frequency (MHz)|Top (A/m)|Side (A/m)|Limit (A/m)\n0.36|0.31|0.12|1.63"
    assert audit(MPE + table).findings == []


def test_a_cap_on_power_is_not_taken_for_a_threshold():
    table = "Exemption by 47 CFR 1.1307(b)(3)\nBand|Frequency (MHz)|EIRP (dBm)|EIRP limit (dBm)\nLTE B2|1850|26.0|33.0"
    assert audit(table).findings == []
