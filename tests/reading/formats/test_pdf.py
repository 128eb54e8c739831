import io

import pypdfium2
import pytest

from rfexposure.documents.formats import read_plain
from rfexposure.errors import InputError
from tests.reading.formats.samples import PROSE, TABLE, cells_of, table_markup, typeset


def read(markup, **options):
    return read_plain(typeset(PROSE + markup), "a.pdf", **options).rows


def table_of(rows):
    return [list(row.cells) for row in rows if row.table]


@pytest.mark.parametrize("rules", ["", "stroke: none,", "stroke: (x: none),", "stroke: 2pt,", "fill: aqua,"])
def test_a_table_however_it_is_ruled(rules):
    assert table_of(read(table_markup(rules))) == TABLE


@pytest.mark.parametrize("rules", ["", "stroke: none,"])
@pytest.mark.parametrize("degrees", [90, -90])
def test_a_table_set_sideways(rules, degrees):
    assert table_of(read(f"#pagebreak()\n#rotate({degrees}deg, reflow: true)[{table_markup(rules)}]")) == TABLE


@pytest.mark.parametrize("rules", ["", "stroke: none,"])
@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
def test_each_box_holds_its_cell_on_the_page_as_shown(rules, degrees):
    document = pypdfium2.PdfDocument(typeset(PROSE + table_markup(rules)))
    (page := document[0]).set_rotation(degrees)
    document.save(file := io.BytesIO())
    text, (width, height) = page.get_textpage(), page.get_size()
    rows = [row for row in read_plain(file.getvalue(), "a.pdf").rows if row.cells]
    assert table_of(rows) == TABLE
    for row in rows:
        for cell, (left, top, right, bottom) in zip(row.cells, row.boxes, strict=True):
            unturned = {
                0: (left, height - bottom, right, height - top),
                90: (top, left, bottom, right),
                180: (width - right, top, width - left, bottom),
                270: (height - bottom, width - right, height - top, width - left),
            }
            assert text.get_text_bounded(*unturned[degrees]).strip() == cell
    document.close()


@pytest.mark.parametrize(
    ("markup", "shown"),
    [
        ("At 20#super(typographic: false)[1] cm", "At 20¹ cm"),
        ("It is 1 mW/cm#super(typographic: false)[2] here", "It is 1 mW/cm² here"),
        ("At 20 #strike[or 30 cm]", "At 20"),
        ("At #underline[20] cm", "At 20 cm"),
        ("An effective offset of 3 dB, off by five", "An effective offset of 3 dB, off by five"),
        ("So $S = 4 pi R^2$ at 20 cm", "So S = 4πR² at 20 cm"),
        ("At 20 cm #place(rotate(-40deg, text(40pt)[DRAFT 2]))", "At 20 cm"),
        ("#place(dx: 0.3pt)[At 200 cm] At 200 cm", "At 200 cm"),
    ],
)
def test_text_is_read_as_it_is_shown(markup, shown):
    assert cells_of(read(markup))[1:] == [[shown]]


def test_merged_and_wrapped_cells():
    markup = "#table(columns: 3, table.cell(rowspan: 2)[LTE\\ Band 2], table.cell(colspan: 2)[dBm], [1], [2])"
    assert table_of(read(markup)) == [["LTE\nBand 2", "dBm", "dBm"], ["LTE\nBand 2", "1", "2"]]


def test_wrapped_cells_without_rules():
    wrapped = [["Mode", "Frequency\\n(MHz)", "Tune-up\\npower\\n(dBm)"], ["BLE", "2402", "1.5"]]
    rows = read(table_markup("stroke: none,", [*wrapped, ["LTE\\nBand 12", "699-\\n716", "29.5\\n±2"]]))
    assert table_of(rows) == [
        ["Mode", "Frequency (MHz)", "Tune-up power (dBm)"],
        ["BLE", "2402", "1.5"],
        ["LTE\nBand 12", "699-\n716", "29.5\n±2"],
    ]


def test_a_page_without_figures_keeps_its_text_and_headers_are_marked():
    page = "#set page(header: [ACME Lab], footer: context [Page #counter(page).display()])\n"
    rows = read_plain(typeset(f"{page}{PROSE}It is portable. #pagebreak() {table_markup()}"), "a.pdf").rows
    assert cells_of(rows) == [[PROSE.strip()], ["It is portable."], *TABLE]
    assert [row.cells[0] for row in rows if row.furniture] == ["ACME Lab", "Page 1", "ACME Lab", "Page 2"]


def test_progress_is_told_of_each_page():
    calls = []
    read("#pagebreak() B #pagebreak() C", progress=lambda *call: calls.append(call))
    assert calls == [(1, 3), (2, 3), (3, 3)]


def test_an_error_of_the_caller_is_not_blamed_on_the_file():
    def hang_up(done, pages):
        raise BrokenPipeError

    with pytest.raises(BrokenPipeError):
        read("", progress=hang_up)


def test_too_many_pages_are_refused_before_any_is_read():
    with pytest.raises(InputError, match=r"limit of 500 pages\. Extract"):
        read("#pagebreak()" * 500, progress=pytest.fail)


def test_a_pdf_without_text_is_refused():
    with pytest.raises(InputError, match=r"No text was found.*scan"):
        read_plain(typeset("#rect()"), "a.pdf")


def test_a_pdf_that_only_restricts_its_use_is_read(shared):
    data = (shared / "cases" / "tables" / "owner-password.pdf").read_bytes()
    assert len(table_of(read_plain(data, "a.pdf").rows)) == 5
