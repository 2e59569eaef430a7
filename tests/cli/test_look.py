"""The look, the colours and the size of the text, in a running daemon."""

import contextlib
import os
import signal
import subprocess
import sys

import pytest

from tests.cli.support import TVCON, Daemon, assert_refused, wait_for

WINDOW = ("import fcntl, struct, termios;"
          "print('window', struct.unpack('4H', fcntl.ioctl(0, termios.TIOCGWINSZ, bytes(8))))")


def colours(daemon):
    return {colour for _, colour in daemon.picture().getcolors()}


def shell(script):
    return ["sh", "-c", script + "; exec cat"]


def test_the_look_changes_at_once():
    with Daemon(command=shell(r"printf '\033[?25l\033[1;30mready'")) as daemon:
        daemon.wait_for_text("ready")
        assert colours(daemon) == {(0, 0, 0), (0x74, 0x74, 0x78)}
        daemon.tvcon("set", "look", "antos")
        assert colours(daemon) == {(0, 0, 0)}


@pytest.mark.parametrize("quote", ["", '"'])
def test_plain_text_takes_any_colours_and_leaves_the_ansi_ones(quote):
    config = f"foreground = {quote}#ffb000{quote} # amber\nbackground={quote}#102030{quote}\n"
    script = r"printf '\033[?25lplain \033[37;40m ready'"
    with Daemon(config=config, command=shell(script)) as daemon:
        daemon.wait_for_text("ready")
        assert colours(daemon) == {(255, 176, 0), (16, 32, 48), (215, 215, 215), (0, 0, 0)}
        assert daemon.get("foreground") == "#FFB000"
        daemon.tvcon("set", "background", "#003300", "--save")
        assert colours(daemon) == {(255, 176, 0), (0, 51, 0), (215, 215, 215), (0, 0, 0)}
        with Daemon(config=daemon.config.read_text()) as again:
            assert again.get("background") == "#003300"
        assert_refused(daemon.tvcon("set", "background", "#FFB000", check=False), 2, "both")
        assert_refused(daemon.tvcon("set", "background", "#FFFF", check=False), 2, "|#RRGGBB")


@pytest.mark.parametrize("flags, expected", [
    (("--background", "#FFFFE0"), {(255, 255, 224), (0, 0, 0)}),
    (("--foreground", "#000040"), {(0, 0, 64), (215, 215, 215)}),
    (("--foreground", "black", "--background", "#FFFFFF"), {(0, 0, 0), (255, 255, 255)}),
])
def test_the_other_colour_suits_a_chosen_one(flags, expected):
    with Daemon("--look", "antos", *flags, command=shell("echo ready")) as daemon:
        daemon.wait_for_text("ready")
        assert colours(daemon) == expected


@pytest.mark.parametrize("flags, window", [
    (("--mode", "wide"), (30, 80, 640, 360)),
    (("--grid", "80x30"), (30, 80, 800, 360)),
    (("--grid", "80x24", "--face", "narrow"), (24, 80, 640, 288)),
])
def test_programs_are_told_the_size_in_pixels(flags, window):
    script = f'until [ "$(stty size)" = "{window[0]} 80" ]; do sleep .1; done; "$0" -c "$1"; cat'
    with Daemon(*flags, command=["sh", "-c", script, sys.executable, WINDOW]) as daemon:
        assert f"window {window}" in daemon.wait_for_text("window")
        assert daemon.picture().size == window[2:]


def mode_of(daemon):
    return daemon.status()["mode"]


@contextlib.contextmanager
def holding(daemon, mode):
    """Runs `cat` in a mode. Closing its input ends it."""
    words = [TVCON, "--socket", daemon.socket, "mode", mode, "--", "sh", "-c", "echo; exec cat"]
    with subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          preexec_fn=os.setpgrp) as client:
        try:
            client.stdout.readline()
            assert mode_of(daemon) == mode
            yield client
        finally:
            client.kill()


@pytest.mark.parametrize("command, status", [
    (["sh", "-c", "exit 7"], 7),
    (["sh", "-c", "kill -9 $$"], 137),
    (["/no/such", "--help"], 127),
])
def test_a_command_passes_on_its_status_and_the_mode_returns(command, status):
    with Daemon() as daemon:
        daemon.tvcon("mode", "system")
        assert daemon.tvcon("mode", "wide", "--", *command, check=False).returncode == status
        assert mode_of(daemon) == "system"


def test_a_size_that_a_program_chose_returns():
    with Daemon(command=shell(r"printf '\033[=3zready'")) as daemon:
        daemon.wait_for_text("ready")
        daemon.tvcon("mode", "wide", "--", "true")
        assert mode_of(daemon) == "videotext"


@pytest.mark.parametrize("sent", [signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_the_mode_returns_when_the_client_is_killed(sent):
    with Daemon() as daemon, holding(daemon, "wide") as client:
        client.send_signal(sent)
        assert client.stdout.read() == b""
        wait_for(lambda: mode_of(daemon) == "terminal")


def test_the_mode_returns_while_the_command_is_suspended():
    with Daemon() as daemon, holding(daemon, "wide") as client:
        os.killpg(client.pid, signal.SIGTSTP)
        assert os.WIFSTOPPED(os.waitpid(client.pid, os.WUNTRACED)[1])
        assert mode_of(daemon) == "terminal"
        os.killpg(client.pid, signal.SIGCONT)
        wait_for(lambda: mode_of(daemon) == "wide")
        client.stdin.close()
        assert client.wait() == 0 and mode_of(daemon) == "terminal"


def test_two_commands_may_end_in_any_order():
    with Daemon() as daemon, holding(daemon, "wide") as first, holding(daemon, "system") as second:
        for client, mode in (first, "system"), (second, "terminal"):
            client.stdin.close()
            assert client.wait() == 0 and mode_of(daemon) == mode


def test_the_mode_returns_after_the_worker_has_died():
    with Daemon() as daemon, holding(daemon, "wide") as client:
        worker = daemon.status()["worker_pid"]
        os.kill(worker, signal.SIGKILL)
        wait_for(lambda: daemon.tvcon("status", check=False).returncode == 0
                 and daemon.status()["worker_pid"] != worker)
        client.stdin.close()
        assert client.wait() == 0 and mode_of(daemon) == "terminal"
