"""The integrator's job, from the modules' reports to each market's exhibit."""

import zipfile

from playwright.sync_api import expect

from tests.documents import save
from tests.read_back import read_back
from tests.support import run_json
from tests.web.actions import click, downloaded, drop, headline
from tests.web.editing import card

HEADINGS = ["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Antenna gain (dBi)", "Power density (mW/cm²)"]
RULE = "The module is evaluated at 20 cm against the general limits of 47 CFR 1.1310."
# By hand, as EIRP over 5026.5 cm².
WIFI = [HEADINGS, ["802.11b", "2412-2462", "20.0", "1.0", "0.0250"], ["802.11g", "2412-2462", "18.0", "1.0", "0.0158"]]
LTE = [
    HEADINGS,
    ["LTE Band 2", "1850-1910", "25.0", "2.0", "0.0997"],
    ["LTE Band 4", "1710-1755", "24.0", "2.0", "0.0792"],
    ["LTE Band 12", "699-716", "25.0", "1.0", "0.0792"],
]


def reports(folder):
    return (
        save(folder, "pdf", "FCC ID: 2ZZZZ-WM2", RULE, WIFI, name="wifi"),
        save(folder, "docx", "FCC ID: 2ZZZZ-CM4", RULE, LTE, name="lte"),
    )


def test_two_reports_and_own_antennas_give_three_exhibits_in_twelve_actions(page, tmp_path):
    wifi, cellular = (card(page, name) for name in ("Wi-Fi", "Cellular"))
    actions = [
        lambda: drop(page, *reports(tmp_path)),
        lambda: click(page, "Use these radios"),
        lambda: page.get_by_label("Product", exact=True).fill("Gateway"),
        lambda: wifi.get_by_label("Antenna gain (dBi)", exact=True).fill("3"),
        lambda: cellular.get_by_role("button", name="Gain by band").click(),
        lambda: cellular.get_by_label("Antenna gain (dBi), band 1").fill("2"),
        lambda: cellular.get_by_label("Antenna gain (dBi), band 2").fill("4"),
        lambda: page.get_by_role("checkbox", name="RSS-102 Issue 6").check(),
        lambda: page.get_by_role("checkbox", name="EU (EN").check(),
        lambda: downloaded(page, "Each market's exhibit", tmp_path),
    ]
    *_, archive = (action() for action in actions)
    assert len(actions) <= 12
    expect(headline(page)).to_contain_text("PASS")
    with zipfile.ZipFile(archive) as files:
        assert files.namelist() == ["Gateway-fcc.pdf", "Gateway-ised.pdf", "Gateway-eu.pdf", "checklist.pdf"]
        files.extractall(tmp_path)
    # 199.5 mW over 5026.5 cm², and 501.2 mW over 5026.5 cm² against 699 / 1500: 0.0397 + 0.2140.
    text = read_back(tmp_path / "Gateway-fcc.pdf")[0]
    assert [each for each in ("0.254", "2ZZZZ-WM2", "2ZZZZ-CM4") if each not in text] == []
    audits = run_json("audit", *tmp_path.glob("Gateway-*.pdf"))["documents"]
    assert [(each["outcome"], each["complete"]) for each in audits] == [("clean", True)] * 3
