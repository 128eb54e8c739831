import random
from contextlib import suppress

import pytest

from rfexposure.documents.formats import read_plain
from rfexposure.errors import InputError
from tests.documents import KINDS, save
from tests.reading.formats.samples import PROSE, TABLE, cells_of, rezipped, rows_of


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "semicolon.csv"])
def test_every_format_gives_the_same_cells(tmp_path, kind):
    assert cells_of(rows_of(save(tmp_path, kind, TABLE))) == TABLE


@pytest.mark.parametrize("kind", ["pdf", "docx", "xlsx"])
def test_a_file_that_is_cut_short_or_renamed_is_refused_with_the_cure(tmp_path, kind):
    data = save(tmp_path, kind, TABLE).read_bytes()
    with pytest.raises(InputError, match=rf"a\.{kind}: .*cut short.* Save or fetch it again"):
        read_plain(data[: len(data) // 2], f"a.{kind}")
    with pytest.raises(InputError, match=rf"a\.csv: .*Rename it to end in \.{kind}"):
        read_plain(data, "a.csv")


@pytest.mark.parametrize(
    ("kind", "part"),
    [("pdf", None), ("html", None), ("csv", None), ("docx", "word/document.xml"), ("xlsx", "xl/worksheets/sheet1.xml")],
)
def test_a_damaged_file_is_read_or_refused(tmp_path, kind, part):
    data, chance = save(tmp_path, kind, PROSE, TABLE).read_bytes(), random.Random(1)

    def damaged(content):
        at = chance.randrange(len(content))
        return content[:at] + chance.randbytes(3) + content[at + 3 :]

    for _ in range(25):
        with suppress(InputError):
            read_plain(rezipped(data, part, damaged) if part else damaged(data), f"a.{kind}")
