"""What was recorded from the first release (commit 260271e), and the inputs that the tests give it."""

from pathlib import Path

import yaml

RELEASE = Path(__file__).with_name("release_1")


def recorded(name):
    return yaml.safe_load((RELEASE / f"{name}.yaml").read_text(encoding="utf-8"))


COMMANDS, SHAPES, NOTES, STORED = map(recorded, ["commands", "json", "notes", "device"])
FORMAT_1 = recorded("format")
WIFI = {"frequency": "2437 MHz", "power": "20 dBm", "gain": "2 dBi"}
DEVICES = {
    "pass": {"radios": {"r": WIFI}},
    "fail": {"radios": {"r": WIFI, "loud": WIFI | {"power": "10 W"}}},
    "undetermined": {"radios": {"r": WIFI | {"frequency": "200 GHz"}}},
    "bad": {"radios": {"r": {"modes": [WIFI | {"gain": "3 dB"}]}}},
    "estimated-sar": NOTES["general-limits-in-sum"] | {"rules": ["fcc-v06"], "population": "general"},
    "no-exclusion-value": {"rules": ["fcc-v06"], "distance": "10 cm", "radios": {"r": WIFI}},
}
TEXTS = {
    "gaps.csv": "Mode,Frequency (MHz),Power (dBm),Remark\nWi-Fi,2437,20,new\nBluetooth,2402,8,old\n",
    "odd.csv": "Mode,Frequency (MHz),Xq,Gain (dBi)\n模式,2437,20,2\n",
    "prose.txt": "Nothing here is about radios.\n",
    "broken.pdf": "%PDF-1.7 and no more",
}
