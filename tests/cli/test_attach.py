"""`tvcon attach` and `tvcon dial` in terminals of their own, and the small commands for scripts."""

import fcntl
import json
import os
import pty
import re
import select
import signal
import socket
import struct
import subprocess
import termios

import pytest

from tests.cli.support import PATIENCE, TVCON, Daemon, assert_refused, render, tvcon, wait_for
from tests.cli.test_monitor import replace_worker
from tests.cli.test_recovery import wait_until_saved

SHELL = ["env", "PS1=ready> ", "sh", "-i"]
OWN_SEQUENCES = re.compile(rb"\033\[(\?(1049|25|7)[hl]|[0-9;]*[HGJKm])")


class Terminal:
    """A pty with tvcon running on it. Use it in a `with` block."""

    def __init__(self, *words, cols=80, rows=32, **options):
        self.master, self.slave = pty.openpty()
        self.modes = termios.tcgetattr(self.slave)
        self.received = b""
        self.resize(cols, rows)
        self.process = subprocess.Popen([str(word) for word in (TVCON, *words)], stdin=self.slave,
                                        stdout=self.slave, stderr=self.slave, **options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        os.close(self.master)
        os.close(self.slave)

    def resize(self, cols, rows):
        self.grid = f"{cols}x{rows}"
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("4H", rows, cols, 0, 0))

    def read(self):
        while select.select([self.master], [], [], 0)[0]:
            self.received += os.read(self.master, 65536)
        return self.received

    def text(self):
        return "\n".join(render(self.read(), "--raw", "--grid", self.grid))

    def wait_for_text(self, wanted):
        return wait_for(lambda: wanted in (text := self.text()) and text, self.text)

    def type(self, keys):
        os.write(self.master, keys.encode())

    def wait(self):
        wait_for(lambda: self.read() and self.process.poll() is not None, self.text)
        wait_for(lambda: termios.tcgetattr(self.slave) == self.modes)
        wait_for(lambda: self.read().count(b"?1049h") == self.received.count(b"?1049l"))
        return self.process.returncode


def attach(daemon, *flags, **options):
    return Terminal("--socket", daemon.socket, "attach", *flags, **options)


def printing(text):
    return ["sh", "-c", 'printf "$0"; exec cat', text]


def test_a_watcher_sees_types_and_leaves_and_the_tv_says_so():
    with Daemon(command=SHELL) as daemon, attach(daemon) as watcher:
        watcher.wait_for_text("ready>")
        assert "Attached" in daemon.text() and daemon.status()["attached"] == 1
        watcher.type("echo é$((6 * 7))x\x7f\r")
        assert "é42\n" in watcher.wait_for_text("é42")
        watcher.type("\033[1;3P")
        wait_for(lambda: daemon.status()["view"] == "setup")
        watcher.type("\033")
        wait_for(lambda: daemon.status()["view"] == "console")
        replace_worker(daemon)
        wait_for(lambda: daemon.status()["attached"] == 1)
        watcher.type("echo again$((1 + 1))\r")
        watcher.wait_for_text("again2")
        watcher.type("\x1d")
        assert watcher.wait() == 0
        assert "Attached" not in daemon.text()


def test_read_only_types_nothing():
    with Daemon(command=SHELL) as daemon, attach(daemon, "--read-only") as watcher:
        watcher.wait_for_text("ready>")
        watcher.type("zebra\r\x03")
        assert watcher.wait() == 0
        assert "zebra" not in daemon.text()


def test_a_small_window_follows_the_cursor():
    with Daemon(command=printing("top\\033[25;50Hfar")) as daemon:
        with attach(daemon, cols=20, rows=5) as watcher:
            assert "top" not in watcher.wait_for_text("far")
            watcher.resize(70, 30)
            watcher.process.send_signal(signal.SIGWINCH)
            assert "far" in watcher.wait_for_text("top")


def test_a_watcher_that_does_not_read_skips_frames():
    with Daemon(command=SHELL) as daemon, attach(daemon) as watcher:
        watcher.wait_for_text("ready>")
        watcher.type("read x </dev/tty; seq 300000; echo end$x\r")
        watcher.wait_for_text("end$x")
        with attach(daemon) as typist:
            typist.wait_for_text("ready>")
            watcher.process.send_signal(signal.SIGSTOP)
            typist.type("ed\r")
            daemon.wait_for_text("ended")
        before = len(watcher.read())
        watcher.process.send_signal(signal.SIGCONT)
        watcher.wait_for_text("ended")
        assert len(watcher.received) - before < 4000


def test_only_our_own_sequences_reach_the_watcher():
    stream = "\\033[31mred\\033[m \\302\\233 \\302\\235 \\033(0a\\033(B a\\342\\200\\256b \\177 end"
    with Daemon(command=printing(stream)) as daemon, attach(daemon) as watcher:
        daemon.tvcon("notify", "\033]52;c;x\a \x9b2J note")
        watcher.wait_for_text("note")
        frames = watcher.received[watcher.received.index(b"\033"):]
        assert b"31m" in frames
        for sent in frames, daemon.tvcon("screen", "--as", "ansi").stdout.replace(b"\n", b""):
            assert OWN_SEQUENCES.sub(b"", sent).decode().isprintable()


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGKILL, None])
def test_the_terminal_is_put_back_however_attach_ends(ending):
    with Daemon(command=SHELL) as daemon, attach(daemon) as watcher:
        watcher.wait_for_text("ready>")
        if ending:
            watcher.process.send_signal(ending)
        else:
            daemon.process.terminate()
        assert watcher.wait() != 0
        assert ending or "cannot reach tvcond" in watcher.text()


def test_attach_needs_a_terminal_other_than_the_console():
    with Daemon(command=["sh", "-c", f"{TVCON} attach; exec cat"]) as daemon:
        daemon.wait_for_text("the console itself")
        assert_refused(daemon.tvcon("attach", check=False), 1, "ssh -t")


def test_ansi_gives_the_same_cells_back():
    stream = "\033[1;31mred\033[m \033[4;38;5;208;44m日本\033[m \033[7;92mé\033[m"
    ansi = tvcon("render", "--as", "ansi", input=stream).stdout
    cells = [json.loads(tvcon("render", "--as", "json", input=each).stdout)["cells"]
             for each in (stream, ansi.rstrip(b"\n"))]
    assert cells[0] == cells[1]
    assert b"secret" not in tvcon("render", "--as", "ansi", input="\033[8msecret").stdout


def test_a_hidden_view_is_read_without_being_shown():
    with Daemon(command=printing("shell")) as daemon:
        daemon.wait_for_text("shell")
        daemon.tvcon("log", input="logged\n")
        assert daemon.tvcon("screen", "--view", "log").stdout.strip() == b"logged"
        assert b"P100" in daemon.tvcon("screen", "--view", "pages").stdout
        assert_refused(daemon.tvcon("screen", "--view", "serial", check=False), 1, "serial")
        assert daemon.status()["view"] == "console"


@pytest.mark.parametrize("view", ["console", "log", "pages", "setup"])
def test_a_banner_comes_and_goes_over_any_view(view):
    with Daemon() as daemon:
        daemon.tvcon("view", view)
        daemon.tvcon("notify", "--seconds", "3600", "Dinner", "is ready")
        assert "Dinner is ready" in daemon.text()
        daemon.tvcon("notify", "--seconds", "1", "Soon gone")
        wait_for(lambda: "Dinner" not in (text := daemon.text()) and "Soon" not in text)


def test_a_banner_waits_for_a_password():
    script = "stty -echo; printf Password:; read word; stty echo; echo done; exec cat"
    with Daemon(command=["sh", "-c", script]) as daemon:
        daemon.wait_for_text("Password:")
        daemon.tvcon("notify", "--seconds", "3600", "News")
        assert "News" not in daemon.text()
        with attach(daemon) as watcher:
            watcher.wait_for_text("Password:")
            watcher.type("word\r")
            daemon.wait_for_text("News")
        assert_refused(daemon.tvcon("notify", "x" * 1001, check=False), 2, "1000")


def test_blank_and_wake():
    with Daemon() as daemon:
        for command, blanked in ("blank", True), ("wake", False):
            daemon.tvcon(command)
            assert daemon.status()["blanked"] == blanked


@pytest.fixture
def service():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(PATIENCE)
        yield listener


def answer(service):
    line = service.accept()[0]
    line.settimeout(PATIENCE)
    line.sendall(b"\x0c\x1bAWelcome\r\n\x1bM Tall")
    return line


@pytest.mark.parametrize("ending", ["\x03", "\x1d", "close", signal.SIGHUP, signal.SIGKILL])
def test_dial_in_any_terminal(service, ending, tmp_path):
    words = "--socket", tmp_path / "none", "dial", *service.getsockname()
    with Terminal(*words) as caller, answer(service) as line:
        caller.wait_for_text("Welcome")
        caller.type("*1#\033[A")
        assert b"".join(line.recv(1) for _ in range(4)) == b"*1_\x0b"
        if ending == "close":
            line.close()
        elif isinstance(ending, str):
            caller.type(ending)
        else:
            caller.process.send_signal(ending)
        assert (caller.wait() == 0) == isinstance(ending, str)
        assert ending == "close" or line.recv(1) == b""


@pytest.mark.parametrize("ending", ["key", "close", "kill", "crash"])
def test_dial_on_the_console_leaves_it_as_it_was(service, ending, tmp_path):
    port = service.getsockname()[1]
    call = f"sh -c 'echo $$ >{tmp_path}/pid; exec {TVCON} dial 127.0.0.1 {port}'"
    with Daemon(command=SHELL) as daemon, attach(daemon) as person:
        person.wait_for_text("ready>")
        person.type(f"clear; echo earlier$((1 + 1)); {call}\r")
        with answer(service) as line:
            daemon.wait_for_text("Tall")
            assert daemon.status()["grid"].startswith("40x")
            person.type("#")
            assert line.recv(1) == b"_"
            if ending == "crash":
                wait_until_saved(daemon, "earlier2")
                replace_worker(daemon)
                daemon.wait_for_text("hangs up")
                wait_for(lambda: daemon.status()["attached"])
            if ending == "kill":
                os.kill(int((tmp_path / "pid").read_text()), signal.SIGKILL)
            elif ending != "close":
                person.type("\x03")
            if ending != "close":
                assert line.recv(1) == b""
        wait_for(lambda: daemon.status()["grid"] == "64x30")
        wait_for(lambda: person.type("echo back$((1 + 2))\r") or "back3" in person.text(),
                 daemon.text)
        daemon.tvcon("mode", "64x200")
        assert "earlier2" in daemon.text() and "Welcome" not in daemon.text()


def test_dial_says_why_it_cannot_call(service):
    port = service.getsockname()[1]
    service.close()
    with Terminal("dial", "127.0.0.1", port) as caller:
        assert caller.wait() == 1 and "Connection refused" in caller.text()
    assert_refused(tvcon("dial", "localhost", "70000", check=False), 2, "65535")
