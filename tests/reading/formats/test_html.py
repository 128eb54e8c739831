import pytest

from rfexposure.documents.formats import read_plain
from tests.reading.formats.samples import cells_of

STYLES = "<style>.mark { vertical-align: super } td .old, #gone { text-decoration: line-through }</style>"


@pytest.mark.parametrize(
    ("markup", "shown"),
    [
        ("20<sup>1</sup>", "20¹"),
        ("mW/cm<sup>2</sup>", "mW/cm²"),
        ('20<span class="mark">1</span>', "20¹"),
        ('20<span style="position: relative; top: -3pt">1</span>', "20¹"),
        ("<s>30</s><del>25</del>20", "20"),
        ('<span class="old">30</span><b id="gone">25</b>20', "20"),
        ('<span style="display: none">000</span><span hidden>1</span>20', "20"),
        ("2<!-- note -->0", "20"),
        ("<math><mfrac><mn>1</mn><msup><mi>r</mi><mn>2</mn></msup></mfrac></math>", "(1)/(r²)"),
    ],
)
def test_a_cell_is_read_as_it_is_shown(markup, shown):
    page = f"<html><head>{STYLES}</head><body><table><tr><td>A</td><td>{markup}</td></tr></table>"
    assert cells_of(read_plain(page.encode(), "a.html").rows) == [["A", shown]]


def test_a_merged_cell_fills_its_range():
    page = b"<table><tr><td rowspan=2>A<td colspan=2>B<tr><td>1<td>2</table>"
    assert cells_of(read_plain(page, "a.html").rows) == [["A", "B", "B"], ["A", "1", "2"]]
