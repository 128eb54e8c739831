"""Whose radio it is, in the wordings of labs. Every firm and number is made up."""

import pytest

from tests.documents import save
from tests.support import run_json

KEYS = ("maker", "model", "fcc_id", "ised_id", "report_number")
HEAD = ["Mode", "Frequency (MHz)", "Conducted power (dBm)", "Antenna gain (dBi)"]
WIFI = [HEAD, ["802.11b", "2437", "20", "2"]]
ALL = {
    "maker": "Example Radio Ltd",
    "model": "XR-10",
    "fcc_id": "2AZZZ-XR10",
    "ised_id": "99999-XR10",
    "report_number": "EL2401-07",
}


def only(*keys):
    return {key: ALL[key] for key in keys}


def identifiers(path):
    radios = run_json("import", path)["device"]["radios"]
    return {id_: {key: radio[key] for key in KEYS if key in radio} for id_, radio in radios.items()}


WORDINGS = {
    "lines": (
        [
            "Applicant: Example Radio Ltd",
            "Model No.: XR-10",
            "FCC ID: 2AZZZ-XR10",
            "IC: 99999-XR10",
            "Report No.: EL2401-07",
        ],
        ALL,
    ),
    "leaders": (
        [
            "Report Reference No. ........: EL2401-07",
            "Testing Laboratory ........: Example Labs",
            "Applicant's name ........: Example Radio Ltd",
            "Model/Type reference ........: XR-10",
        ],
        only("maker", "model", "report_number"),
    ),
    "two columns": (
        [
            [
                ["Grantee", "Example Radio Ltd"],
                ["Model Number", "XR-10"],
                ["FCC Identifier", "2AZZZ-XR10"],
                ["ISED Certification Number", "99999-XR10"],
                ["Test Report Number", "EL2401-07"],
            ]
        ],
        ALL,
    ),
    "four columns": (
        [[["Client:", "Example Radio Ltd", "Report #:", "EL2401-07"], ["M/N:", "XR-10", "FCC ID:", "2AZZZ-XR10"]]],
        only("maker", "model", "fcc_id", "report_number"),
    ),
    "a column of colons": (
        [[["Manufacturer", ":", "Example Radio Ltd"], ["HVIN", ":", "XR-10"], ["IC ID", ":", "99999-XR10"]]],
        only("maker", "model", "ised_id"),
    ),
    "headings over a row": (
        [[["Manufacturer", "Model", "FCC ID", "IC"], ["Example Radio Ltd", "XR-10", "2AZZZ-XR10", "99999-XR10"]]],
        only("maker", "model", "fcc_id", "ised_id"),
    ),
    "one line": (["Model: XR-10, FCC ID: 2AZZZ-XR10, IC: 99999-XR10"], only("model", "fcc_id", "ised_id")),
    "a sentence": (
        ["This evaluation is of the module with FCC ID 2AZZZ-XR10 and IC 99999-XR10."],
        only("fcc_id", "ised_id"),
    ),
    "the value below": (["Prepared for:", "Example Radio Ltd", "Prepared by:", "Example Labs"], only("maker")),
    "the lab's numbers": (
        ["FCC Registration No.: 123456", "FCC Designation Number: US9999", "ISED Number: 9999A", "IC: 9999A-2"],
        {},
    ),
    "the lab's site": (["Test site IC No.: 9999A-SAC3", "Model: XR-10"], only("model")),
    "an antenna": (
        [
            "Applicant: Example Radio Ltd",
            "Model: XR-10",
            "Antenna information",
            "Manufacturer: Example Aerials",
            "Model: A1",
        ],
        only("maker", "model"),
    ),
    "an antenna's labels": (["Antenna manufacturer: Example Aerials", "Antenna model: A1"], {}),
    "an adapter in a cell": ([[["Model", "XR-10"], ["Adapter", "Model: PS-5"]]], only("model")),
    "instruments": (
        [[["Description", "Manufacturer", "Model", "Serial No."], ["Power meter", "Example Meters", "PM-1", "S1"]]],
        {},
    ),
    "support equipment": (
        [
            "Support equipment",
            [["Equipment", "Manufacturer", "Model", "FCC ID"], ["Laptop", "Example PCs", "L1", "2AYYY-L1"]],
        ],
        {},
    ),
    "another report": (
        ["Report No.: EL2401-07", "The powers are from report no. EL2401-03.", "Original Report No.: EL2201-01"],
        only("report_number"),
    ),
    "only another report": (["The powers are from test report EL2401-03."], {}),
    "a date": (["Report: 2024-01-07", "Report date: 2024-01-07"], {}),
    "placeholders": (["FCC ID: PENDING", "IC: N/A", "Model: TBD", "Manufacturer: Same as applicant"], {}),
    "two models": (["Model: XR-10", "Model: XR-20"], {}),
    "a series": (["Model: XR-10, XR-11", "Test model: XR-10"], only("model")),
    "a label's title": (["FCC ID LABEL AND LOCATION"], {}),
    "full-width colons": (["Applicant： Example Radio Ltd", "FCC ID： 2AZZZ-XR10"], only("maker", "fcc_id")),
    "a host and its module": (
        ["Applicant: Example Hosts", "Model: H1", "Contains FCC ID: 2AZZZ-XR10", "Contains IC: 99999-XR10"],
        only("fcc_id", "ised_id"),
    ),
    "a host with its own": (["FCC ID: 2AYYY-H1", "Contains FCC ID: 2AZZZ-XR10"], {}),
    "a factory": (["Applicant: Example Radio Ltd", "Manufacturer: Example Assembly Co"], only("maker")),
}


@pytest.mark.parametrize("kind", ["md", "docx", "pdf"])
@pytest.mark.parametrize("wording", WORDINGS)
def test_wordings(tmp_path, kind, wording):
    parts, expected = WORDINGS[wording]
    if kind == "pdf" and not str(parts).isascii():
        pytest.skip("the fonts that come with Typst have no full-width colon")
    assert identifiers(save(tmp_path, kind, *parts, "The results follow.", WIFI)) == {"wifi": expected}


def test_a_hosts_modules_each_get_their_own_number_and_not_the_hosts_maker(tmp_path):
    words = ["Applicant: Example Hosts", "LTE module FCC ID: 2AYYY-C1", "WLAN module FCC ID: 2AZZZ-XR10"]
    table = [*WIFI, ["LTE Band 2", "1850", "23", "1"], ["BLE", "2440", "4", "1"]]
    found = identifiers(save(tmp_path, "md", *words, table))
    assert found == {"wifi": {"fcc_id": "2AZZZ-XR10"}, "cellular": {"fcc_id": "2AYYY-C1"}, "bluetooth": {}}


def test_a_column_of_numbers(tmp_path):
    rows = [["802.11b", "2437", "20", "2", "2AZZZ-XR10"], ["LTE Band 2", "1850", "23", "1", "2AYYY-C1"]]
    found = identifiers(save(tmp_path, "csv", [[*HEAD, "FCC ID"], *rows]))
    assert found == {"wifi": {"fcc_id": "2AZZZ-XR10"}, "cellular": {"fcc_id": "2AYYY-C1"}}


def test_a_running_head_outranks_the_text(tmp_path):
    import typst

    cells = ", ".join(f"[{cell}]" for row in WIFI for cell in row)
    source = f"""#set page(header: context [Example Labs #h(1fr) Report No. EL2401-07 #h(1fr) Page #here().page()])
        Report No.: EL2201-01 is withdrawn. #pagebreak() #table(columns: 4, {cells})"""
    (path := tmp_path / "report.pdf").write_bytes(typst.compile(source.encode()))
    assert identifiers(path) == {"wifi": only("report_number")}


def test_a_filed_report_gives_its_number_and_not_its_labs(shared):
    found = identifiers(shared / "exhibits" / "ruuvi-air-ised.pdf")["bluetooth"]
    assert (found["ised_id"], found["model"]) == ("25818-RUUVIAIR", "Ruuvi Air")
