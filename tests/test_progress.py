"""The bar for the pages of a long PDF, with standard error on a terminal and on a pipe."""

import contextlib
import json
import os
import subprocess
import sys

import pytest
import typst

from tests.support import run

pty = pytest.importorskip("pty")

TABLE = """#table(columns: 5, [Mode], [Frequency (MHz)], [Power (dBm)], [Gain (dBi)], [Power density (mW/cm²)],
  [802.11b], [2437], [20.00], [2.00], [0.0315])
47 CFR 1.1310, at a distance of 20 cm
"""


def report(folder, pages):
    source = TABLE + "#pagebreak()\nThis page is left blank.\n" * (pages - 1)
    (path := folder / "report.pdf").write_bytes(typst.compile(source.encode(), ignore_system_fonts=True))
    return path


def on_a_terminal(*args):
    """Standard output, and what the terminal on standard error was sent."""
    ours, theirs = pty.openpty()
    command, env = [sys.executable, "-m", "rfexposure", *args], os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=theirs, env=env) as process:
        os.close(theirs)
        sent = b""
        with contextlib.suppress(OSError):  # How Linux says that the other end is closed.
            while chunk := os.read(ours, 4096):
                sent += chunk
        os.close(ours)
        return process.stdout.read(), sent.decode()


@pytest.mark.parametrize("command", ["import", "audit", "evaluate"])
def test_a_long_pdf_shows_a_bar_that_is_then_erased(command, tmp_path):
    path = report(tmp_path, 21)
    printed, sent = on_a_terminal(command, path, "--json")
    assert "Reading 21 pages" in sent
    assert "100%" in sent
    assert sent.endswith("\x1b[2K")
    piped = run(command, path, "--json")
    assert piped.stderr == ""
    assert json.loads(printed) == json.loads(piped.stdout)


def test_a_short_pdf_shows_none(tmp_path):
    assert on_a_terminal("import", report(tmp_path, 20))[1] == ""
