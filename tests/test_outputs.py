"""Commands write all of their files or none, and Ctrl-C is never taken for a verdict."""

import errno
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import rfexposure
from tests.support import EXAMPLE, refusal, run

INTERRUPTED = 130
posix = pytest.mark.skipif(os.name != "posix", reason="needs links, permission bits or signals between processes")
TABLE = "Frequency (MHz),EIRP (dBm),Distance (cm),Power density (mW/cm2),Limit (mW/cm2)\n2437,30,20,0.199,1.0\n"
# Each command's input and three outputs.
COMMANDS = {
    "report": (EXAMPLE, "a.md", "b.html", "c.xlsx"),
    "map": (EXAMPLE, "a.svg", "b.csv", "c.svg"),
    "audit": ("table.csv", "a.md", "b.html", "c.xlsx"),
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("table.csv").write_text(TABLE, encoding="utf-8")


@pytest.fixture(params=COMMANDS)
def job(request):
    """A command line and its outputs, of which the first and the last exist."""
    source, *names = COMMANDS[request.param]
    for name in names[::2]:
        Path(name).write_bytes(b"earlier " + name.encode())
    return [request.param, source, *(f"--output={name}" for name in names)], names


def state():
    return {path.name: (path.read_bytes(), path.stat().st_mtime_ns, path.stat().st_mode) for path in Path().iterdir()}


def before_call(monkeypatch, method, action):
    """Run `action` with the arguments of every call of this method of Path."""
    original = getattr(Path, method)

    def patched(*args, **keys):
        action(*args)
        return original(*args, **keys)

    monkeypatch.setattr(Path, method, patched)


def hold_open(monkeypatch, refuses):
    """As Windows does, refuse to replace a file that a program has open."""

    def action(source, target):
        if refuses(source, target):
            raise PermissionError(errno.EACCES, "Access is denied")

    before_call(monkeypatch, "replace", action)


def ctrl_c(*_):
    signal.raise_signal(signal.SIGINT)


def assert_all_new(names):
    assert set(state()) == {"table.csv", *names}
    assert not any(Path(name).read_bytes().startswith(b"earlier") for name in names)


def test_every_file_is_written_and_nothing_else(job):
    args, names = job
    assert run(*args).exit_code == 0
    assert_all_new(names)


@pytest.mark.parametrize("index", range(3))
def test_a_file_that_is_open_elsewhere_leaves_all_as_they_were(job, monkeypatch, index):
    (args, names), earlier = job, state()
    hold_open(monkeypatch, lambda _, target: target.name == names[index])
    assert refusal(*args).startswith(f"{names[index]}: The file cannot be written (access is denied). Close any")
    assert state() == earlier


def test_a_full_disk_leaves_all_as_they_were(job, monkeypatch):
    (args, names), earlier, written = job, state(), []

    def fill(path, _):
        written.append(path)
        if len(written) == 3:
            path.touch()
            raise OSError(errno.ENOSPC, "No space left on device")

    before_call(monkeypatch, "write_bytes", fill)
    assert refusal(*args).startswith(f"{names[2]}: The file cannot be written (no space left on device).")
    assert state() == earlier


def test_a_file_that_cannot_be_put_back_is_kept_and_named(job, monkeypatch):
    args, names = job
    hold_open(monkeypatch, lambda source, target: target.name == names[2] or source.suffix == ".bak")
    cause, consequence = refusal(*args).splitlines()
    (kept,) = Path().glob(".rfexposure-*")
    assert cause.startswith(names[2])
    assert consequence.startswith(names[0])
    assert kept.name in consequence
    assert kept.read_bytes() == b"earlier " + names[0].encode()
    assert not Path(names[1]).exists()


def test_ctrl_c_before_the_renaming_leaves_all_as_they_were(job, monkeypatch):
    earlier = state()
    before_call(monkeypatch, "write_bytes", lambda *_: list(Path().glob("*.bak")) and ctrl_c())
    before_call(monkeypatch, "unlink", ctrl_c)  # And again while the temporaries are removed.
    assert run(*job[0]).exit_code == INTERRUPTED
    assert state() == earlier


def test_ctrl_c_during_the_renaming_lets_it_finish(job, monkeypatch):
    args, names = job
    handler = signal.getsignal(signal.SIGINT)
    before_call(monkeypatch, "replace", ctrl_c)
    assert run(*args).exit_code == INTERRUPTED
    assert_all_new(names)
    assert signal.getsignal(signal.SIGINT) is handler


def test_ctrl_c_does_not_stop_files_being_put_back(job, monkeypatch):
    (args, names), earlier = job, state()
    hold_open(monkeypatch, lambda _, target: target.name == names[2])
    before_call(monkeypatch, "replace", ctrl_c)
    assert refusal(*args).startswith(names[2])
    assert state() == earlier


def test_a_path_given_twice_is_written_once(job):
    args, names = job
    result = run(*args, "-o", names[0], "-o", Path(names[2]).absolute())
    assert result.exit_code == 0
    assert result.stdout.count(f"Wrote {names[0]}") == 1
    assert_all_new(names)


def test_a_path_given_twice_is_put_back(job, monkeypatch):
    (args, names), earlier = job, state()
    hold_open(monkeypatch, lambda _, target: target.name == names[2])
    refusal(*args[:2], "-o", Path(names[0]).absolute(), *args[2:])
    assert state() == earlier


@posix
def test_two_formats_for_one_file_are_refused():
    Path("b.html").symlink_to("a.md")
    assert refusal("report", EXAMPLE, "-o", "a.md", "-o", "b.html").startswith("b.html: This is the same file as a.md")
    assert not Path("a.md").exists()


@posix
def test_a_link_and_the_permissions_stay():
    Path("real.md").touch(0o600)
    Path("link.md").symlink_to("real.md")
    assert run("report", EXAMPLE, "-o", "link.md", "-o", "b.html").exit_code == 0
    assert Path("link.md").is_symlink()
    assert Path("real.md").read_bytes()
    assert Path("real.md").stat().st_mode & 0o777 == 0o600


def test_the_library_writes_from_any_thread():
    with ThreadPoolExecutor() as pool:
        pool.submit(rfexposure.write_report, rfexposure.load(EXAMPLE), "a.md", "b.html").result()
    assert_all_new(["a.md", "b.html"])


def ctrl_c_as_another_error(*_):
    try:
        ctrl_c()
    except KeyboardInterrupt as error:
        raise ImportError("initialization failed") from error


@pytest.mark.parametrize("interrupt", [ctrl_c, ctrl_c_as_another_error])
@pytest.mark.parametrize("args", [["--help"], ["evaluate", EXAMPLE]])
def test_ctrl_c_while_a_command_loads(monkeypatch, args, interrupt):
    monkeypatch.setattr("rfexposure.cli.import_module", interrupt)
    result = run(*args)
    assert (result.exit_code, result.stdout, result.stderr) == (INTERRUPTED, "", "\nInterrupted.\n")


@posix
@pytest.mark.parametrize("command", ["evaluate", "audit", "solve"])
def test_ctrl_c_ends_the_process_with_130(command):
    os.mkfifo("slow.csv")
    words = [sys.executable, "-m", "rfexposure", command, "slow.csv"]
    # Opening the pipe waits until the command reads it.
    with subprocess.Popen(words, stderr=subprocess.PIPE) as process, Path("slow.csv").open("wb"):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == b"\nInterrupted.\n"
    assert process.returncode == INTERRUPTED


@posix
def test_ctrl_c_stops_an_audit_of_many_documents_at_once():
    os.mkfifo("slow.csv")
    words = [sys.executable, "-m", "rfexposure", "audit", "table.csv", "slow.csv", "never.csv"]
    os.mkfifo("never.csv")
    with subprocess.Popen(words, stderr=subprocess.PIPE, start_new_session=True) as process:
        try:
            with Path("slow.csv").open("wb"):
                os.killpg(process.pid, signal.SIGINT)  # As a terminal does.
                assert process.communicate(timeout=30)[1] == b"\nInterrupted.\n"
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
    assert process.returncode == INTERRUPTED
