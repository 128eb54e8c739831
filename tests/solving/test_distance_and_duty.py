"""solve --for distance and --for duty"""

from tests.support import EXAMPLE, run, run_json

BLE = {"frequency": "2402-2480 MHz", "power": "8 dBm", "gain": "0 dBi"}


def solved(path, target):
    return run_json("solve", path, "--for", target)["solutions"]


def test_an_exemption(device_file):
    # 47 CFR 1.1307(b)(3)(i)(B): Pth is 2.717 mW at 5 mm, which is 43.06% of 8 dBm, and reaches 8 dBm at 7.8 mm.
    path = device_file({"distance": "5 mm", "radios": {"ble": BLE}})
    assert solved(path, "distance")[0]["min_distance_cm"] == 0.8
    assert solved(path, "duty")[0]["max_duty"] == 0.43
    assert "8 mm" in run("solve", path, "--for", "distance").stdout
    assert "43%" in run("solve", path, "--for", "duty").stdout


def test_each_scenario_has_its_distance():
    # FCC ID NS9PMXDDL2450: its worst option reaches the limit at 29.17 cm.
    assert {each["scenario"]: each["min_distance_cm"] for each in solved(EXAMPLE, "distance")}["Co-location"] == 29.2


def test_a_nearer_window_is_named(device_file):
    # KDB 447498 D01 v06 at 2450 MHz: 96 mW gives 3.005 at 50 mm, which rounds to 3.0. Just beyond, it allows 95.8 mW.
    radios = {"a": {"frequency": "2450 MHz", "power": "96 mW", "gain": "0 dBi"}}
    (found,) = solved(device_file({"rules": ["fcc-v06"], "radios": radios}), "distance")
    assert (found["min_distance_cm"], found["also_passes"]) == (5.1, [{"from_cm": 5, "to_cm": 5}])


def test_a_reported_sar_is_not_brought_closer(device_file):
    path = device_file({"distance": "15 mm", "radios": {"a": {"frequency": "2450 MHz", "sar": "1 W/kg"}}})
    assert solved(path, "distance")[0]["min_distance_cm"] == 1.5


def test_a_list_of_readings_is_one_line_without_a_figure(device_file):
    coil = {"name": "Coil", "frequency": "125 kHz", "measured": ["0.3 A/m at 20 cm", "2 V/m at 20 cm"]}
    lines = run("solve", device_file({"radios": {"coil": coil}}), "--for", "duty").stdout.splitlines()
    [row] = (line for line in lines if line.endswith("[1]"))
    assert row.split()[-3:] == ["–", "–", "[1]"]
