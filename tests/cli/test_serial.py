"""The serial view on the headless daemon, with a pty in place of the port."""

import json
import os
import select
import shutil
import tempfile
import termios
import tty
from pathlib import Path

import pytest

from tests.cli.support import PATIENCE, Daemon, assert_refused, render, tvcon, wait_for

STICK_MAN = b"\x1bTc01038107c1010284400"


class Adapter:
    """A pty behind a link that comes and goes, as /dev/serial/by-id does."""

    def __init__(self):
        self.top = Path(tempfile.mkdtemp(prefix="tvcon-port-"))
        self.top.chmod(0o755)
        self.path = self.top / "by-id" / "adapter"
        self.master = self.slave = None

    def plug(self):
        self.master, self.slave = os.openpty()
        tty.setraw(self.slave)
        self.path.parent.mkdir(mode=0o755)
        self.path.symlink_to(os.ttyname(self.slave))

    def unplug(self):
        shutil.rmtree(self.path.parent)
        os.close(self.master)
        os.close(self.slave)
        self.master = None

    def send(self, data):
        while data:
            data = data[os.write(self.master, data):]

    def ask(self, query, size):
        self.send(query)
        answer = b""
        while len(answer) < size:
            assert select.select([self.master], [], [], PATIENCE)[0], answer
            answer += os.read(self.master, size - len(answer))
        return answer

    def speed(self):
        return termios.tcgetattr(self.slave)[5]


@pytest.fixture
def unplugged():
    adapter = Adapter()
    yield adapter
    if adapter.master is not None:
        adapter.unplug()
    shutil.rmtree(adapter.top)


@pytest.fixture
def adapter(unplugged):
    unplugged.plug()
    return unplugged


def wait_for_message(daemon, text, count=1):
    wait_for(lambda: daemon.messages().count(text) >= count, daemon.messages)


@pytest.mark.parametrize("dialect, grid", [("tellymate", "38x25"), ("rdt64", "64x25"),
                                           ("m6800", "80x24")])
def test_each_dialect_works_everywhere_on_its_own_grid(adapter, dialect, grid):
    size = json.loads(tvcon("render", "--dialect", dialect, "--as", "json").stdout)["size"]
    assert f"{size['cols']}x{size['rows']}" == grid
    assert render("a\nb", "--dialect", dialect, "--grid", "10x2") == ["a", "b"]

    with Daemon("--dialect", dialect, command=["sh", "-c", "echo pty; exec cat"]) as daemon:
        daemon.wait_for_text("pty")
        assert daemon.status()["grid"] == grid

        # The port takes the dialect, and the console goes back to one that can log in.
        daemon.tvcon("set", "serial", adapter.path)
        adapter.send(b"wire")
        assert daemon.wait_for_text("wire").strip() == "wire"
        assert daemon.status()["grid"] == grid
        daemon.tvcon("view", "console")
        assert daemon.status()["grid"] == "64x30"
        daemon.tvcon("view", "serial")
        daemon.tvcon("set", "serial", "")
        assert daemon.status()["view"] == "console"
        assert_refused(daemon.tvcon("view", "serial", check=False), 1, "--serial")


@pytest.mark.parametrize("dialect, grid", [("tellymate", "38x25"), ("vt100", "32x15")])
def test_the_consoles_size_leaves_a_dialect_its_own_grid(adapter, dialect, grid):
    with Daemon("--serial", adapter.path, "--dialect", dialect, "--mode", "wide") as daemon:
        daemon.tvcon("mode", "system", "--clear")
        assert daemon.status()["grid"] == grid
        daemon.tvcon("view", "console")
        assert daemon.status()["grid"] == "32x15"


def test_the_line_follows_the_settings(adapter):
    with Daemon("--serial", adapter.path, "--baud", "300") as daemon:
        assert adapter.speed() == termios.B300
        for key, value in ("baud", "921600"), ("framing", "8n2"), ("flow", "rtscts"):
            daemon.tvcon("set", key, value)
        flags = termios.tcgetattr(adapter.slave)[2]
        assert adapter.speed() == termios.B921600
        assert flags & termios.CSTOPB and flags & termios.CRTSCTS
        daemon.tvcon("set", "flow", "xonxoff")
        assert termios.tcgetattr(adapter.slave)[0] == termios.IXON | termios.IXOFF
        daemon.tvcon("set", "baud", "74880")
        assert daemon.messages() == ""


def test_no_byte_is_lost_while_another_view_is_shown(adapter):
    lines = [f"{number:05d}" for number in range(15000)]
    with Daemon("--serial", adapter.path, "--grid", "400x200", "--baud", "921600") as daemon:
        daemon.tvcon("view", "console")
        adapter.send("".join(lines[:10000]).encode())
        daemon.tvcon("view", "serial")
        adapter.send("".join(lines[10000:]).encode() + b".")
        assert daemon.wait_for_text(".").replace("\n", "") == "".join(lines) + "."


def test_a_missing_port_is_reported_awaited_and_reopened(unplugged):
    with Daemon("--serial", unplugged.path, "--baud", "19200") as daemon:
        daemon.wait_for_text("missing")
        assert str(unplugged.path) in daemon.messages()
        for time in 1, 2, 3:
            unplugged.plug()
            wait_for_message(daemon, "is open at 19200", time)
            assert unplugged.speed() == termios.B19200
            unplugged.send(f"visit {time}".encode())
            text = daemon.wait_for_text(f"visit {time}")
            assert text.startswith("visit 1")
            unplugged.unplug()
            wait_for_message(daemon, "is missing", time + 1)
        assert "missing" in daemon.text().split("visit 3")[1]


def test_a_file_that_is_no_port_and_a_missing_pin_leave_the_rest_running(adapter):
    plain = adapter.top / "plain"
    plain.write_text("")
    with Daemon("--serial", plain, "--dialect", "tellymate") as daemon:
        assert "is not a serial port" in daemon.messages()
        assert "is not a serial port" in " ".join(daemon.text().split())
        daemon.tvcon("set", "serial", adapter.path)
        daemon.tvcon("set", "aux-pins", ",no-such-chip:3")
        assert "Aux2 is 'no-such-chip:3'" in daemon.messages()
        assert daemon.text().startswith("aux-pins: Aux2")
        assert adapter.ask(b"\x1b~~~~\x1br12\x1bs4", 1) == b'"'


def test_the_rate_is_found_from_a_run_of_u_and_again_after_a_reset(adapter):
    with Daemon("--serial", adapter.path, "--baud", "auto", "--dialect", "tellymate") as daemon:
        daemon.wait_for_text("Send a run of U")
        adapter.send(b"UUUUUUUUready")
        assert daemon.wait_for_text("ready").strip() == "ready"
        assert "is open at 921600 baud" in daemon.messages()

        adapter.send(b"\x1bz")
        wait_for(lambda: not daemon.text().strip())
        adapter.send(b"\0" * 8)  # All that the fastest rate makes of a slow sender.
        wait_for(lambda: adapter.speed() == termios.B115200)
        adapter.send(b"UUUU\x1bQ")
        daemon.wait_for_text("115200 baud")


def test_read_backs_go_to_the_port(adapter):
    with Daemon("--serial", adapter.path, "--dialect", "tellymate") as daemon:
        assert adapter.ask(b"\x1b~~~~\x10\r\x1b`  \x1b^6", 3) == b"\r\0\1"
        adapter.send(b"\x1bE" + STICK_MAN + b"\xc0")
        daemon.wait_for_text("└")
        picture = daemon.picture()
        arms = [picture.getpixel((x, 4)) != (0, 0, 0) for x in range(10)]
        assert arms == [False] + [True] * 6 + [False] * 3


def test_only_the_port_changes_the_norm_and_a_reset_gives_it_back(adapter):
    with Daemon("--dialect", "tellymate", "--norm", "secam",
                command=["sh", "-c", r"printf '\033y=done'; exec cat"]) as daemon:
        daemon.wait_for_text("done")
        daemon.tvcon("set", "serial", adapter.path)
        assert adapter.ask(b"\x1b~~~~\x1b^5", 1) == b"\1"
        assert daemon.get("norm") == "secam"
        assert adapter.ask(b"\x1by=\x1b^5", 1) == b"\0"
        wait_for(lambda: daemon.get("norm") == "ntsc")
        adapter.send(b"\x1bz")
        wait_for(lambda: daemon.get("norm") == "secam")


def test_the_rdt64_opens_with_its_version(adapter):
    with Daemon("--serial", adapter.path, "--dialect", "rdt64") as daemon:
        assert daemon.text().strip() == f"RDT64 terminal, tvcon {daemon.status()['version']}"


def test_hex_debug_comes_and_goes(adapter):
    with Daemon("--serial", adapter.path, "--dialect", "rdt64") as daemon:
        adapter.send(b"before")
        daemon.wait_for_text("before")
        daemon.tvcon("set", "hex-debug", "on")
        adapter.send(b"Huh\r\n")
        daemon.wait_for_text("48 75 68 0D 0A")
        daemon.tvcon("set", "hex-debug", "off")
        assert daemon.text().strip() == "before"


def test_the_menu_is_in_system_mode_and_can_be_locked():
    with Daemon() as daemon:
        daemon.tvcon("view", "setup")
        assert "Defaults" in daemon.text()
        assert daemon.status()["grid"] == "32x15"
        daemon.tvcon("set", "setup", "locked")
        assert daemon.status()["view"] == "console"
        assert_refused(daemon.tvcon("view", "setup", check=False), 1, "locked")
