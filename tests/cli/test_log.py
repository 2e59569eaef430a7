"""`tvcon log` and the log view, on the headless output."""

import os
import re
import signal
import subprocess

import pytest

from tests.cli.support import PATIENCE, TVCON, Daemon, wait_for
from tests.cli.test_monitor import replace_worker, worker_of
from tests.cli.test_recovery import wait_until_saved


@pytest.fixture
def daemon():
    with Daemon(command=["sh", "-c", "echo prompt; exec cat"]) as running:
        running.wait_for_text("prompt")
        running.tvcon("view", "log")
        yield running


def open_writer(daemon, **options):
    return subprocess.Popen([TVCON, "--socket", daemon.socket, "log"], stdin=subprocess.PIPE,
                            bufsize=0, **options)


def rows(daemon):
    return daemon.text().rstrip("\n").split("\n")


def test_starts_empty_and_quiet_without_devices(daemon):
    assert daemon.text().strip() == ""
    assert daemon.messages() == ""


def test_wraps_and_colours_and_leaves_the_shell_alone(daemon):
    daemon.tvcon("log", input="\x1b[31mred\x1b[m\n" + "x" * 70 + "\nno end")
    assert rows(daemon) == ["red", "x" * 64, "  " + "x" * 6, "no end"]
    assert daemon.tvcon("screen", "--as", "cells").stdout[:2] == b"r\x01"
    daemon.tvcon("view", "console")
    assert rows(daemon) == ["prompt"]


def test_text_changes_nothing_and_draws_no_reply(daemon):
    daemon.tvcon("log", input="\x1b[31mfirst\n")
    before = daemon.picture()
    daemon.tvcon("log", input="\x1b]4;1;#00ff00\a\x1b]11;#ffffff\a\x1b]P100ff00\x1b[?5h\x1b[8;9;9t"
                              "\x1b[A\x1b[2K\x1b[2J\x1bc\x1b[6n\x1b[c\a")
    assert daemon.picture().tobytes() == before.tobytes()
    daemon.tvcon("view", "console")
    assert rows(daemon) == ["prompt"]


def test_an_unfinished_line_shows_and_stays_whole(daemon):
    with open_writer(daemon) as slow:
        slow.stdin.write(b"working...")
        daemon.wait_for_text("working...")
        daemon.tvcon("log", input="meanwhile\n")
        slow.stdin.write(b" done\n")
    assert rows(daemon) == ["meanwhile", "working... done"]


def test_writers_never_mix(daemon):
    writers = {letter: open_writer(daemon) for letter in "abcd"}
    for _ in range(400):
        for piece in ("{0}" * 17, "{0}" * 23 + "\n{0}"):
            for letter, writer in writers.items():
                writer.stdin.write(piece.format(letter).encode())
    for writer in writers.values():
        writer.stdin.close()
        assert writer.wait() == 0
    assert all(re.fullmatch(r"(.)\1{40}|.", row) for row in rows(daemon))


def test_follows_the_mode(daemon):
    daemon.tvcon("log", input="y" * 50 + "\n")
    daemon.tvcon("mode", "system")
    daemon.tvcon("log", input="next\n")
    assert rows(daemon) == ["y" * 32, "  " + "y" * 18, "next"]
    daemon.tvcon("mode", "terminal", "--clear")
    assert daemon.text().strip() == ""


def test_memory_is_bounded_for_an_endless_line(daemon):
    def resident_kilobytes():
        with open(f"/proc/{daemon.status()['worker_pid']}/status") as status:
            return int(re.search(r"RssAnon:\s*(\d+)", status.read())[1])

    daemon.tvcon("log", input=b"z" * 1_000_000)
    before = resident_kilobytes()
    daemon.tvcon("log", input=b"z" * 32_000_000 + b"end")
    assert "".join(row.strip() for row in rows(daemon)).endswith("zzzend")
    assert resident_kilobytes() - before < 1000


def test_a_silent_writer_ends_with_the_daemon(daemon):
    with open_writer(daemon) as writer:
        writer.stdin.write(b"here\n")
        daemon.wait_for_text("here")
        daemon.process.terminate()
        assert writer.wait(PATIENCE) == 1


def test_only_a_person_is_told_where_unseen_text_went(daemon):
    def said_on_a_terminal():
        master, slave = os.openpty()
        subprocess.run([TVCON, "--socket", daemon.socket, "log", os.devnull], stderr=slave,
                       check=True)
        os.write(slave, b"$")
        said = b""
        while not said.endswith(b"$"):
            said += os.read(master, 1000)
        os.close(slave)
        os.close(master)
        return said[:-1]

    assert said_on_a_terminal() == b""
    daemon.tvcon("view", "console")
    assert b"tvcon view log" in said_on_a_terminal()
    assert daemon.tvcon("log", input="text").stderr == b""


def test_a_piped_log_arrives_whole_and_once_however_the_worker_goes(daemon):
    lines = [f"line {number}" for number in range(150)]
    text = "".join(f"{line}\n" for line in lines).encode()
    daemon.tvcon("mode", "64x200")
    with open_writer(daemon) as writer:
        writer.stdin.write(text[:300])
        wait_until_saved(daemon, "line 30")
        writer.stdin.write(text[300:600])
        daemon.wait_for_text("line 70")
        replace_worker(daemon)
        daemon.wait_for_text("line 70")
        worker = worker_of(daemon)
        os.kill(worker, signal.SIGSTOP)
        writer.stdin.write(text[600:])
        writer.stdin.close()
        os.kill(worker, signal.SIGKILL)
    assert writer.returncode == 0
    replace_worker(daemon)
    assert rows(daemon) == lines
    assert "cannot" not in daemon.messages()


def test_both_ends_tell_of_text_that_is_lost(daemon):
    with open_writer(daemon, stderr=subprocess.PIPE) as writer:
        writer.stdin.write(b"first\n")
        wait_until_saved(daemon, "first")
        # After two crashes in a row, the monitor gives up the snapshots.
        for _ in range(2):
            replace_worker(daemon, signal.SIGALRM)
        daemon.tvcon("view", "log")
        assert b"missing" in writer.communicate(b"second\n", PATIENCE)[1]
    assert writer.returncode == 1
    assert rows(daemon) == ["tvcond restarted: piped text may be missing here", "second"]


def test_clear_empties_it_for_good_and_takes_new_text(daemon):
    daemon.tvcon("log", input="old\n" * 100)
    daemon.tvcon("log", "--clear")
    replace_worker(daemon)
    daemon.tvcon("view", "log")
    daemon.tvcon("mode", "64x200")
    assert rows(daemon) == [""]
    daemon.tvcon("log", input="old\n")
    daemon.tvcon("log", "--clear", input="new\n")
    assert rows(daemon) == ["new"]


def test_a_stream_from_outside_the_session_outlives_each_logout():
    lines = [f"line {number}" for number in range(24)]
    with Daemon("--login", "trap 'exit 0' HUP; echo $$ in; read x", command=[]) as daemon:
        with open_writer(daemon) as writer:
            for start in range(0, len(lines), 8):
                worker = worker_of(daemon)
                session = int(daemon.wait_for_text(" in").split()[0])
                writer.stdin.write("".join(f"{line}\n" for line in lines[start:start + 8]).encode())
                os.kill(session, signal.SIGHUP)
                wait_for(lambda: worker_of(daemon) not in (worker, None))
                wait_for(lambda: f"{session} in" not in daemon.text())
        assert writer.returncode == 0
        daemon.tvcon("view", "log")
        assert rows(daemon) == lines
