"""Every test here runs in a folder of the recorded inputs."""

import json
import shutil

import pytest
from PIL import Image

from tests.compatibility.record import DEVICES, NOTES, RELEASE, TEXTS


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = shutil.copytree(RELEASE, tmp_path_factory.mktemp("release") / "inputs")
    Image.new("RGB", (40, 20), "navy").save(folder / "logo.png")
    for name, device in (DEVICES | NOTES).items():
        encoding = "cp1252" if name == "assumed-encoding" else "utf-8"
        (folder / f"{name}.json").write_text(json.dumps(device, ensure_ascii=False), encoding=encoding)
    for name, text in TEXTS.items():
        (folder / name).write_text(text, encoding="gbk")
    exhibit = (folder / "exhibit.md").read_text(encoding="utf-8")
    (folder / "clean.md").write_text(exhibit.replace("0.0855", "0.1255").replace("0.1284", "0.1684"), encoding="utf-8")
    return folder


@pytest.fixture(autouse=True)
def among_the_inputs(inputs, monkeypatch):
    monkeypatch.chdir(inputs)
