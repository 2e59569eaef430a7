"""What a new worker takes over from one that was killed."""

import os
import pty
import signal
from pathlib import Path

import pytest

from tests.cli.pages import t42, tti
from tests.cli.support import Daemon, wait_for
from tests.cli.test_monitor import needs_root, replace_worker, worker_of
from tests.cli.test_pages import running

GLYPH = "\033P1;1;1;8;0;2;12;0{ @~~~~/~~~~\033\\\033( @!\033(B"


def snapshots(daemon):
    """The files that the monitor holds. Each is replaced whole, so any may vanish."""
    found = {}
    for link in Path(f"/proc/{daemon.process.pid}/fd").iterdir():
        try:
            if "tvcon-snapshot" in os.readlink(link):
                found[link] = link.read_bytes()
        except FileNotFoundError:
            pass
    return found


def as_cells(text):
    """A pattern for text of default colours in a snapshot: every fourth byte."""
    return b"\x07\0\0".join(bytes([letter]) for letter in text.encode())


def wait_until_saved(daemon, text):
    wait_for(lambda: any(as_cells(text) in each for each in snapshots(daemon).values()))


def everything(daemon):
    return daemon.tvcon("screen", "--as", "json").stdout, daemon.picture().tobytes()


class Console(Daemon):
    """Its program copies what say() is given."""

    def __init__(self, folder, *flags):
        self.pipe = folder / "pipe"
        os.mkfifo(self.pipe)
        super().__init__(*flags, command=["sh", "-c", f"stty raw -echo; exec cat <>{self.pipe}"])

    def say(self, text, last_word):
        self.pipe.write_text(text + last_word)
        self.wait_for_text(last_word)
        wait_until_saved(self, last_word)


def test_text_modes_palette_and_glyphs_come_back(tmp_path):
    with Console(tmp_path, "--grid", "20x5") as daemon:
        daemon.say(f"\033]4;1;#123456\a\033[31m日本e\u0301\033[m{GLYPH}\r\n", "main")
        main = everything(daemon)
        daemon.say("\033[?1049h\033[2;4r\033[?25l\033[2;1H", "alternate")
        before = everything(daemon)
        replace_worker(daemon)
        assert everything(daemon) == before
        daemon.say("\033[5;1Hfoot\033[4;1H\n\n\n", "region")
        assert daemon.text() == "\n\n\nregion\nfoot\n"
        daemon.pipe.write_text("\033[r\033[?25h\033[?1049l")
        wait_for(lambda: everything(daemon) == main, daemon.text)
        assert "cannot" not in daemon.messages()


def test_a_long_history_comes_back_from_a_base_and_its_changes(tmp_path):
    lines = [f"line {number}" for number in range(1040)]
    with Console(tmp_path, "--grid", "20x5") as daemon:
        for start, end in (0, 1000), (1000, 1020), (1020, 1040):
            daemon.say("".join(f"{line}\r\n" for line in lines[start:end - 1]), lines[end - 1])
            daemon.pipe.write_text("\r\n")
        sizes = sorted(map(len, snapshots(daemon).values()))
        assert sizes[-2] < sizes[-1] / 3
        daemon.say("", "end")
        replace_worker(daemon)
        daemon.tvcon("mode", "20x200")
        assert daemon.text().split("\n")[:-1] == [*lines[-199:], "end"]


def test_the_view_and_the_sessions_size_come_back(tmp_path):
    with Console(tmp_path) as daemon:
        daemon.tvcon("mode", "system")
        daemon.say("", "before")
        daemon.tvcon("view", "log")
        wait_for(lambda: b"\6\0\0\0system\0\1\0\0\0" in snapshots(daemon).values())
        replace_worker(daemon)
        assert (daemon.status()["view"], daemon.status()["grid"]) == ("log", "32x15")


@pytest.mark.parametrize("dialect", ["vt100", "tellymate", "rdt64", "m6800"])
def test_the_serial_view_comes_back(dialect):
    device, port = pty.openpty()
    with Daemon("--serial", os.ttyname(port), "--dialect", dialect) as daemon:
        os.write(device, b"first\r\nsecond")
        daemon.wait_for_text("second")
        wait_until_saved(daemon, "second")
        replace_worker(daemon)
        os.write(device, b" half")
        assert daemon.wait_for_text("half").startswith("first\nsecond half\n")
    os.close(device)
    os.close(port)


@needs_root
def test_a_damaged_snapshot_is_reported_and_the_console_carries_on(tmp_path):
    with Console(tmp_path) as daemon:
        daemon.say("", "before")
        for link, content in snapshots(daemon).items():
            link.write_bytes(content[:len(content) // 2])
        replace_worker(daemon)
        assert "cannot use what the last worker saved of the console" in daemon.messages()
        daemon.say("", "after")
        assert "restarted" in daemon.text()


def test_snapshots_are_given_up_when_the_next_worker_crashes_too(tmp_path):
    with Console(tmp_path) as daemon:
        daemon.say("", "suspect")
        replace_worker(daemon, signal.SIGALRM)
        assert "suspect" in daemon.text()
        replace_worker(daemon, signal.SIGALRM)
        assert "suspect" not in daemon.text()


def test_logout_wipes_the_users_snapshots(tmp_path):
    script = f"if mkdir {tmp_path}/once; then echo private $$; else echo prompt; fi 2>&-; exec cat"
    with Daemon("--login", script, command=[]) as daemon:
        session = int(daemon.wait_for_text("private").split()[1])
        wait_until_saved(daemon, "private")
        worker = worker_of(daemon)
        os.kill(worker, signal.SIGSTOP)
        os.kill(session, signal.SIGKILL)
        wait_for(lambda: not any(as_cells("private") in each
                                 for each in snapshots(daemon).values()))
        os.kill(worker, signal.SIGKILL)
        wait_for(lambda: worker_of(daemon) not in (worker, None))
        assert "private" not in daemon.wait_for_text("prompt")


def test_a_service_comes_back_at_its_page_with_its_options(tmp_path):
    (tmp_path / "vbit.conf").write_text("header_template=OURS %%#\n")
    (tmp_path / "a.tti").write_text(tti(100, "front") + tti(200, "second"))
    (tmp_path / "screen").write_bytes(b"\x82stray".ljust(1000))
    with Daemon() as daemon:
        daemon.tvcon("page", tmp_path, "--number", "200")
        wait_for(lambda: any(b"stray" in each for each in snapshots(daemon).values()))
        replace_worker(daemon)
        assert daemon.text().startswith("P200    OURS 200")
        daemon.tvcon("page", "101")
        assert "stray" in daemon.text()


def test_live_pages_are_saved_out_of_sight_without_the_rest_and_their_feed_returns_quietly():
    with Daemon() as daemon:
        with running(daemon) as page:
            for number, text in (100, "front"), (101, "later"):
                page.stdin.write(t42(number, text))
                saved = wait_for(lambda: [each for each in snapshots(daemon).values()
                                          if text.encode() in each])
                daemon.tvcon("view", "console")
            assert b"front" not in saved[0]
            replace_worker(daemon)
        daemon.tvcon("page", "101")
        assert "later" in daemon.text()
        daemon.tvcon("view", "console")
        again = daemon.tvcon("page", input=t42(100, "front") + t42(101, "newer"))
        assert b"tvcon view pages" in again.stderr and daemon.status()["view"] == "console"
        daemon.tvcon("view", "pages")
        assert "newer" in daemon.text()
