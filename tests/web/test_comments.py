"""A device saved into the file that it was opened from."""

import json
import random
import re

import pytest

from rfexposure.web import jobs
from tests.support import EXAMPLE

TEXT = """# The product
radios:
  wifi:  # On the main board
    gain: 2 dBi  # From the data sheet
    modes:
      - {name: b, frequency: 2437 MHz, power: 20 dBm}  # Page 4
      - {name: g, frequency: 2437 MHz, power: 18 dBm}  # Page 5
"""


def keys_of(text):
    return jobs.editable(text.encode(), "device")


def saved(text, keys):
    return jobs.saved(json.dumps(keys).encode(), text.encode()).decode()


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_the_changed_value_differs(ending):
    text = TEXT.replace("\n", ending)
    assert saved(text, keys_of(text)) == text
    assert saved(text, keys_of(TEXT.replace("2 dBi", "5 dBi"))) == text.replace("2 dBi", "5 dBi")


def test_a_comment_stays_with_its_mode_when_another_goes():
    keys = keys_of(TEXT)
    del keys["radios"]["wifi"]["modes"][0]
    lines = saved(TEXT, keys).splitlines()
    assert (lines[5], lines[-1]) == (TEXT.splitlines()[-1], "# Page 4")


def places(tree):
    for key in range(len(tree)) if isinstance(tree, list) else tree:
        yield tree, key
        if isinstance(tree[key], dict | list):
            yield from places(tree[key])


@pytest.mark.parametrize("path", sorted(EXAMPLE.parent.glob("*.yaml")), ids=lambda path: path.stem)
@pytest.mark.parametrize("seed", range(4))
def test_any_edit_reads_back_with_every_comment(path, seed):
    chance, text = random.Random(seed), path.read_text(encoding="utf-8")
    keys = keys_of(text)
    for _ in range(3):
        holder, key = chance.choice([*places(keys["radios"])])
        if isinstance(holder[key], str):
            holder[key] = chance.choice(["7 dBm", "a: b # c", "no"])
        elif isinstance(holder, list) and chance.random() < 0.5:
            holder.insert(key, holder[key])
        elif len(holder) > 1:
            del holder[key]
    keys = keys_of(json.dumps(keys))
    result = saved(text, keys)
    assert keys_of(result) == keys
    assert [each for each in re.findall(r"(?<!\S)#.*", text) if each not in result] == []
