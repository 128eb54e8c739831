"""47 CFR 1.1310(e)(1), Table 1."""

import pytest
from pytest import approx

from tests.support import calc, notes, only_evaluation, only_mode, run, run_json

AVERAGING_MINUTES = {"occupational": 6, "general": 30}

# Population, MHz, E in V/m, H in A/m, S in mW/cm2: a point inside each row, and the table's two ends.
TABLE_1 = [
    ("occupational", 0.3, 614, 1.63, 100),
    ("occupational", 2, 614, 1.63, 100),
    ("occupational", 14, 1842 / 14, 4.89 / 14, 900 / 14**2),
    ("occupational", 146, 61.4, 0.163, 1),
    ("occupational", 900, None, None, 900 / 300),
    ("occupational", 2450, None, None, 5),
    ("occupational", 100_000, None, None, 5),
    ("general", 0.3, 614, 1.63, 100),
    ("general", 1, 614, 1.63, 100),
    ("general", 2, 824 / 2, 2.19 / 2, 180 / 2**2),
    ("general", 14, 824 / 14, 2.19 / 14, 180 / 14**2),
    ("general", 146, 27.5, 0.073, 0.2),
    ("general", 900, None, None, 900 / 1500),
    ("general", 2450, None, None, 1),
    ("general", 100_000, None, None, 1),
]


def limit(mhz, population, rules="fcc"):
    (row,) = run_json("limits", f"{mhz} MHz", "--population", population, "--rules", rules)["limits"]
    return row


@pytest.mark.parametrize("rules", ["fcc", "fcc-v06"])
@pytest.mark.parametrize(("population", "mhz", "e_v_m", "h_a_m", "s_mw_cm2"), TABLE_1)
def test_table_1(rules, population, mhz, e_v_m, h_a_m, s_mw_cm2):
    row = limit(mhz, population, rules)
    assert (row["rules"], row["population"], row["frequency_mhz"]) == (rules, population, mhz)
    assert [row["e_v_m"], row["h_a_m"], row["power_density_mw_cm2"]] == approx([e_v_m, h_a_m, s_mw_cm2])
    assert row["averaging_minutes"] == AVERAGING_MINUTES[population]
    assert "1.1310" in row["citation"]


@pytest.mark.parametrize(("population", "mhz", "e_v_m", "_h_a_m", "s_mw_cm2"), TABLE_1)
def test_evaluation_uses_the_table(population, mhz, e_v_m, _h_a_m, s_mw_cm2):
    mode = only_mode(calc(frequency=f"{mhz} MHz", eirp="1 W", distance="200 m", population=population))
    assert [mode["e_limit_v_m"], mode["limit_mw_cm2"]] == approx([e_v_m, s_mw_cm2])


@pytest.mark.parametrize(
    ("mhz", "quantity", "lower"),
    [
        (1.34, "power_density_mw_cm2", 100),  # The next row gives 100.245.
        (1.34, "e_v_m", 614),  # The next row gives 614.9.
        (30, "e_v_m", 824 / 30),  # The next row gives 27.5.
        (300, "e_v_m", 27.5),  # The next row gives none.
    ],
)
def test_a_shared_edge_takes_the_lower_limit(mhz, quantity, lower):
    assert limit(mhz, "general")[quantity] == approx(lower)


def test_both_populations_unless_one_is_named():
    rows = run_json("limits", "900 MHz", "--rules", "fcc")["limits"]
    found = {row["population"]: row["power_density_mw_cm2"] for row in rows}
    assert found == approx({"general": 0.6, "occupational": 3})


def test_no_frequency_prints_the_whole_table():
    result = run("limits")
    assert result.exit_code == 0
    for text in ("1.1310", "614", "1842", "824", "61.4", "27.5", "f/300", "f/1500"):
        assert text in result.stdout


@pytest.mark.parametrize("frequency", ["0.09 MHz", "100.1 GHz", "0.05-0.4 MHz", "95-105 GHz"])
def test_a_frequency_outside_the_table_is_undetermined(frequency):
    document = calc(frequency=frequency, eirp="1 W", distance="500 m")
    assert document["verdict"] == only_evaluation(document)["verdict"] == "undetermined"
    assert notes(document, "outside-table")


@pytest.mark.parametrize("frequency", ["0.09 MHz", "100.1 GHz"])
def test_limits_does_not_extrapolate(frequency):
    assert run("limits", frequency).exit_code in {2, 3}
