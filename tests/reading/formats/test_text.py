import pytest

from rfexposure.documents.formats import read_plain
from rfexposure.errors import InputError
from tests.reading.formats.samples import TABLE, cells_of


def read(text, name="a.txt"):
    return cells_of(read_plain(text.encode(), name).rows)


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize("form", ["{}", " {} ", '"{}"', '" {} "', '="{}"', "**{}**", "\u200b{}\xa0"])
def test_delimited_cells_are_tidied(delimiter, form):
    assert read("\n".join(delimiter.join(map(form.format, row)) for row in TABLE), "a.csv") == TABLE


def test_a_row_with_single_spaces_keeps_the_columns_above():
    lines = ["".join(cell.ljust(18) for cell in row) for row in (*TABLE[:2], TABLE[3])]
    assert read("\n".join([*lines, " ".join(TABLE[2])])) == [*TABLE[:2], TABLE[3], TABLE[2]]


def test_words_that_a_narrow_column_broke_are_whole():
    lines = [
        "        Freque     Conduc",
        "Mode    ncy        ted power",
        "        (MHz)      (dBm)",
        "BLE     2402       1.5",
    ]
    assert read("\n".join(lines))[0] == ["Mode", "Frequency (MHz)", "Conducted power (dBm)"]


@pytest.mark.parametrize(("markup", "shown"), [("20<sup>1</sup>", "20¹"), ("~~30~~ 20", "20"), ("<s>30</s>20", "20")])
def test_markdown_is_read_as_it_is_shown(markup, shown):
    assert read(f"| A | B |\n|--|--|\n| a | {markup} |", "a.md")[1] == ["a", shown]


@pytest.mark.parametrize("text", ["a,b\n" * 102_000, "a," * 300 + "\n" + "b," * 300], ids=["rows", "columns"])
def test_text_past_a_limit_is_refused(text):
    with pytest.raises(InputError, match=r"a\.csv.*more than the limit"):
        read(text, "a.csv")


def test_a_very_long_line_is_not_lost():
    assert read("word " * 2000 + "30 dBm")[0][0].endswith("30 dBm")


def test_what_a_terminal_or_a_web_page_left_behind():
    assert read("Mode,Power\n\x1b[32mBLE\x1b[0m,20&nbsp;dBm", "a.csv")[1] == ["BLE", "20 dBm"]
