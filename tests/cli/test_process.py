"""The command as a process: in a pipe, on a terminal, and under Ctrl-C."""

import contextlib
import json
import os
import re
import select
import signal
import subprocess
import sys

import pytest

from tests.helpers.generators import endless_problem
from tests.helpers.processes import PATIENCE, environment

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a pty and signals")
COMMAND = [sys.executable, "-m", "setpart"]
LIVE_LINE = rb"\r[\d.]+ s +best \d+ +bound [\d.]+ +gap [\d.]+%"


@contextlib.contextmanager
def started(*arguments, variables=None, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    if sys.platform != "win32":  # a test runner in the background passes on an ignored Ctrl-C
        streams["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    line = [*COMMAND, *map(str, arguments)]
    with subprocess.Popen(line, env=environment(**variables or {}), **streams) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(*arguments, given=b"", **keywords):
    with started(*arguments, stdin=subprocess.PIPE, **keywords) as process:
        out, err = process.communicate(given, PATIENCE)
        return process.returncode, out, err


@pytest.fixture
def endless(tmp_path):
    """The arguments of a solve that never ends, and has a solution however slow the machine is."""
    endless_problem().write(tmp_path / "endless.json")
    (tmp_path / "all").write_text(" ".join(map(str, range(endless_problem().num_sets))))
    return ["solve", tmp_path / "endless.json", "--start", tmp_path / "all"]


class Terminal:
    """A pty of 60 columns."""

    def __init__(self):
        import pty
        import termios

        self.screen, self.device = pty.openpty()
        termios.tcsetwinsize(self.device, (24, 60))
        self.shown = b""

    def wait_for(self, pattern):
        while not re.search(pattern, self.shown):
            assert select.select([self.screen], [], [], PATIENCE)[0], self.shown
            self.shown += os.read(self.screen, 1 << 16)


@pytest.fixture
def terminal():
    terminal = Terminal()
    yield terminal
    os.close(terminal.screen)
    os.close(terminal.device)


@pytest.mark.parametrize(
    ("given", "status"), [(b"a b\na b\n", 0), (b"a b\na\n", 1), (b"a b\na c\n", 2)]
)
def test_the_exit_status_reaches_the_shell(given, status):
    code, out, err = finished("solve", "-", given=given)
    assert (code, bool(out), err.count(b"\n")) == (status, status < 2, status == 2)


def test_a_pipe_gets_no_control_codes(endless):
    status, out, err = finished(*endless, "--time-limit", 1.2)
    assert (status, err) == (0, b"")
    assert not re.search(rb"[\0-\x09\x0b-\x1f]", out.replace(os.linesep.encode(), b""))


def test_names_that_the_locale_cannot_spell_are_escaped():
    table = "name,items\ncafé,東京\n".encode()
    status, out, _ = finished("solve", "-", given=table, variables={"PYTHONIOENCODING": "ascii"})
    assert (status, rb"caf\xe9" in out) == (0, True)


@pytest.mark.parametrize("arguments", [["solve", "-"], ["convert", "-", "-"], ["--help"]])
def test_a_closed_pipe_is_no_traceback(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "wb") as closed:
        assert finished(*arguments, given=b"a b\na b\n", stdout=closed) == (0, None, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_reported():
    with open("/dev/full", "wb") as full:
        status, _, err = finished("solve", "-", given=b"a b\na b\n", stdout=full)
    assert (status, err) == (2, b"setpart: standard output: No space left on device\n")


@posix_only
def test_a_terminal_shows_one_live_line_and_ctrl_c_keeps_the_best(endless, terminal, tmp_path):
    best = tmp_path / "best.json"
    streams = {"stdout": terminal.device, "stderr": terminal.device}
    with started(*endless, "-o", best, variables={"TERM": "xterm"}, **streams) as process:
        terminal.wait_for(LIVE_LINE + b" *" + LIVE_LINE)
        process.send_signal(signal.SIGINT)
        terminal.wait_for(rb"Was cancelled.*\n")
        assert process.wait(PATIENCE) == 130
    live, summary = re.split(rb"\r +\r", terminal.shown)  # the line is wiped before the summary
    assert b"\n" not in live
    assert max(map(len, live.split(b"\r"))) < 60
    assert re.search(rb"Status +cancelled", summary)
    saved = json.loads(best.read_text())
    assert endless_problem().check(saved["selected"]) == saved["objective"]


@posix_only
def test_quiet_shows_no_live_line(endless, terminal):
    streams = {"stderr": terminal.device, "variables": {"TERM": "xterm"}}
    assert finished(*endless, "--time-limit", 1.2, "--quiet", **streams)[0] == 0
    assert not select.select([terminal.screen], [], [], 0)[0]


@posix_only
def test_ctrl_c_while_reading_is_one_line(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with started("solve", pipe) as process, pipe.open("wb"):  # which waits for the reader
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=PATIENCE) == (b"", b"setpart: interrupted\n")
        assert process.returncode == 130
