"""libvideotext: on the console, on other terminals, as installed, and its examples."""

import ast
import errno
import fcntl
import os
import random
import re
import shlex
import signal
import socket
import struct
import subprocess
import sys
import termios
import threading
from contextlib import contextmanager

import pytest

from tests.cli.support import BUILD, PATIENCE, ROOT, Daemon, render, run, wait_for
from tests.cli.test_install import files_in, make

LIBRARY = BUILD / "libvideotext.so.1"
EXAMPLES = ROOT / "examples/videotext"
KEY_DOWN, KEY_REPEAT, KEY_UP, MOUSE_DOWN, MOUSE_MOVE, MOUSE_UP, RESIZE, FOCUS_OUT = range(1, 9)
UP, LEFT, DELETE, SHIFT_KEY, F1, RED, BUTTON = (
    0x110000 + number for number in (0, 3, 7, 10, 0x101, 0x201, 0x301))
SHIFT, ALT, CTRL, REMOTE = 1, 2, 4, 0x100


class Puppet:
    """Calling it evaluates Python in a program that has the library's functions."""

    def __init__(self, folder):
        self.listener = socket.socket(socket.AF_UNIX)
        self.listener.settimeout(PATIENCE)
        self.listener.bind(str(folder / "link"))
        self.listener.listen()
        self.command = [sys.executable, "-S", str(ROOT / "tests/videotext/puppet.py"), str(LIBRARY),
                        str(folder / "link")]
        self.link = self.answers = None

    def start(self, code):
        if not self.link:
            self.link = self.listener.accept()[0]
            self.link.settimeout(PATIENCE)
            self.answers = self.link.makefile()
        self.link.sendall(f"{code}\n".encode())

    def answer(self):
        return ast.literal_eval(self.answers.readline())

    def __call__(self, code):
        self.start(code)
        return self.answer()


@pytest.fixture
def puppet(tmp_path):
    puppet = Puppet(tmp_path)
    yield puppet
    for item in (puppet.answers, puppet.link, puppet.listener):
        if item:
            item.close()


@pytest.fixture
def console(puppet):
    with Daemon("--mode", "terminal", command=puppet.command) as daemon:
        yield daemon


def cells_of(daemon):
    return daemon.tvcon("screen", "--as", "cells").stdout


def test_the_specifications_calls_need_no_set_up(puppet, console):
    assert puppet("libc.printf(b'before '), set_mode(2), os.get_terminal_size()[:]") == (
        7, 0, (32, 15))
    assert puppet("define_glyph(1023, bitmap(0x200, 0xFC01))") == 0
    puppet(f"libc.printf({chr(0x1003FF).encode()}), libc.fflush(None)")
    console.wait_for_text("before \U001003FF")
    glyph = console.picture().convert("L").crop((70, 0, 80, 12))
    assert [i for i, level in enumerate(glyph.getdata()) if level] == [0, 19]
    assert set(puppet("set_mode(5), set_mode(-1), define_glyph(511, bitmap()), open(4), "
                      "define_glyph(1024, bitmap()), define_glyph(512, None), set_colour(256, 0)")
               ) == {-errno.EINVAL}
    assert puppet("present(0), next_event()[0], fd()") == (-errno.EBADF,) * 3


def test_a_pipe_gets_the_sequences(puppet):
    with subprocess.Popen(puppet.command, stdout=subprocess.PIPE) as program:
        assert puppet("set_mode(3), open(0), get_colour(1)") == (0, -errno.ENOTTY, -errno.ENOTTY)
        puppet.start("libc.printf(b'x' * 41), libc.exit(0)")
        assert render(program.stdout.read())[:2] == ["x" * 40, "x"]


def test_the_console_has_the_buffer_after_any_change(puppet, console):
    dice = random.Random(1)

    def cell(glyph):
        return bytes([glyph & 0xFF, dice.choice((7, 12, dice.randrange(256))),
                      dice.choice((0, dice.randrange(256))), glyph >> 8 | dice.randrange(64) << 2])

    assert puppet("open(0), set_mode(3), features(), cols(), rows()") == (0, 0, 7, 40, 25)
    cells = [cell(32 + i % 992) for i in range(1000)]
    for _ in range(60):
        puppet(f"fill({b''.join(cells)}), present(1)")
        assert cells_of(console) == b"".join(cells)
        top, bottom = sorted(40 * row for row in dice.sample(range(26), 2))
        by = 40 * dice.randrange(-5, 6) % (bottom - top)
        cells[top:bottom] = cells[top + by:bottom] + cells[top:top + by]
        for _ in range(dice.randrange(6)):
            at, model = dice.randrange(970), dice.choice(cells)
            for i in dice.sample(range(30), dice.randrange(30)):
                cells[at + i] = dice.choice((model, model, model, b"x" + model[1:3] + b"\0"))


def test_text_mosaics_and_colours(puppet, console):
    words = "£5 é Привет 日本"
    assert puppet(f"open(0), text(-1, 0, {('.' + words).encode()} + b'\\xff', 7, 0, 0)") == (0, 17)
    puppet(f"text(63, 1, {'日'.encode()}, 7, 0, 0), put(64, 0, 65, 7, 0, 0), plot(-1, 0, 1)")
    puppet("[plot(x, y, 200) for x in range(3) for y in (3, 4, 5)], plot(1, 4, -1), present(1)")
    assert console.text().split("\n")[:2] == [words + "\uFFFD", "\U0001FB34▌"]
    puppet(f"text(5, 0, {'Ж'.encode()}, 7, 0, 0), put(13, 0, 120, 7, 0, 0), present(1)")
    assert console.text().startswith("£5 é Жривет  x本")
    assert puppet("get_colour(196), set_colour(200, 0x123456), present(1)") == (0xFF0000, 0, 0)
    assert console.picture().getpixel((0, 12)) == (0x12, 0x34, 0x56)
    assert puppet("close(), get_colour(200), open(0)")[1:] == (0xFF00D7, 0)


def test_a_wait_ends_when_the_frame_is_shown_and_no_oftener(puppet, console):
    puppet("open(0), present(1)")
    before = console.status()["frames"]
    puppet("[(put(0, 0, 65 + i, 7, 0, 0), present(1)) for i in range(20)]")
    assert console.status()["frames"] == before + 20
    assert puppet("timed_frames(13)") > 11 / 60
    console.tvcon("view", "log")
    assert puppet("next_event()[1]") == FOCUS_OUT
    assert puppet("timed_frames(13)") > 11 / 60


def test_the_size_changes_with_its_event(puppet, console):
    puppet("open(0), text(0, 1, b'kept', 7, 0, 0), text(60, 29, b'lost', 7, 0, 0), present(1)")
    console.tvcon("mode", "system")
    assert puppet("present(1), cols()") == (0, 64)
    assert puppet("next_event(), cols(), present(1)") == ((1, RESIZE, 0, 0, 0, 32, 15), 32, 0)
    assert console.text().split() == ["kept"]


TAKE_ALL = "open(3), set_mode(2), set_colour(7, 0xFF0000), text(0, 0, b'game', 7, 0, 0), present(1)"


def under_shell(puppet, then=""):
    """It says whether the terminal's settings came back, and shows any input that was left."""
    return Daemon("--mode", "terminal", command=["sh", "-mc", f"""
        ulimit -c 0; trap : INT; printf '\\033[=3zshell\\n'; before=$(stty -g)
        {shlex.join(puppet.command)}
        [ "$(stty -g)" = "$before" ] && stty -icanon min 0 && echo "left:$(cat -v):"
        {then}
        exec sleep 1000"""])


def assert_put_back(daemon):
    assert daemon.wait_for_text("left::").startswith("shell\n")
    assert daemon.status()["grid"] == "40x25"
    assert (255, 0, 0) not in daemon.picture().getdata()


@pytest.mark.parametrize("ending", ["libc.exit(0)", "libc.abort()", "ctypes.string_at(8)",
                                    "libc.ualarm(50000, 0), timed_frames(10 ** 6)"])
def test_the_terminal_is_put_back(puppet, ending):
    with under_shell(puppet) as daemon:
        puppet(TAKE_ALL)
        puppet("os.wait() if os.fork() else libc.exit(0)")
        assert daemon.text().split() == ["game"]
        puppet.start(ending)
        assert_put_back(daemon)


def test_ctrl_z_and_fg(puppet, tmp_path):
    with under_shell(puppet, f"until [ -e {tmp_path}/go ]; do sleep 0.02; done; fg") as daemon:
        puppet(TAKE_ALL)
        before = daemon.picture()
        os.kill(puppet("os.getpid()"), signal.SIGTSTP)
        assert_put_back(daemon)
        (tmp_path / "go").touch()
        wait_for(lambda: daemon.picture() == before, daemon.text)
        assert puppet("put(4, 0, 33, 7, 0, 0), present(1), next_event(0)[0]")[1:] == (0, 0)
        assert daemon.text().split() == ["game!"]


class OtherTerminal:
    """A pty of 80x24 that answers each question in `answers`, and keeps what it is sent."""

    def __init__(self, answers):
        self.master, self.slave = os.openpty()
        fcntl.ioctl(self.slave, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        self.answers, self.received = answers, b""
        self.thread = threading.Thread(target=self._serve)
        self.thread.start()

    def _serve(self):
        try:
            while byte := os.read(self.master, 1):
                self.received += byte
                for question, answer in self.answers.items():
                    if self.received.endswith(question):
                        self.type(answer)
        except OSError:
            pass

    def type(self, data):
        os.write(self.master, data)


@contextmanager
def other_terminal(puppet, answers):
    terminal = OtherTerminal(answers)
    terminal.program = subprocess.Popen(
        puppet.command, stdin=terminal.slave, stdout=terminal.slave, start_new_session=True,
        env={"TERM": "xterm"}, preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY))
    try:
        yield terminal
    finally:
        terminal.program.kill()
        terminal.program.wait()
        os.close(terminal.slave)
        terminal.thread.join()
        os.close(terminal.master)


PLAIN = {b"\033[c": b"\033[?1;2c"}
KITTY = {b"\033[?u": b"\033[?27u", **PLAIN}


def test_keys_without_releases(puppet):
    keys = {"a": (97, 97, 0), "A": (97, 65, SHIFT), "é": (233, 233, 0), "\r": (13, 0, 0),
            "\x01": (97, 0, CTRL), "\033x": (120, 0, ALT), "\033[A": (UP, 0, 0),
            "\033OD": (LEFT, 0, 0), "\033[3;5~": (DELETE, 0, CTRL), "\033OQ": (F1 + 1, 0, 0),
            "\033[24~": (F1 + 11, 0, 0), "\033[[A": (F1, 0, 0), "\033[Z": (9, 0, SHIFT),
            "\033[99999999999~\x7f": (127, 0, 0), "\033": (27, 0, 0)}
    with other_terminal(puppet, PLAIN) as terminal:
        assert puppet("open(0), features(), set_mode(2), cols()") == (0, 0, -errno.ENOTSUP, 80)
        terminal.type("".join(keys).encode())
        events = puppet("events(27)")
        assert [event[:4] for event in events[::2]] == [(KEY_DOWN, *key) for key in keys.values()]
        assert [event[:2] for event in events[1::2]] == [(KEY_UP, key[0]) for key in keys.values()]
        wait_for(lambda: not puppet("key_held(27)"))


def test_releases_the_remote_and_the_mouse(puppet):
    with other_terminal(puppet, KITTY) as terminal:
        assert puppet("open(3), features()") == (0, 4)
        for byte in (b"\033[13;1:3u\033[57441;2u\033[97;130;65u\033[D\033[1;1:2D\033[97;1:3u"
                     b"\033[<0;3;4M\033[<0;3;4m\033[<81;1;1M\033[<35;9;2M\033[=301;1~\033[=301;3~"):
            terminal.type(bytes([byte]))
        assert puppet(f"events({RED})") == [
            (KEY_DOWN, SHIFT_KEY, 0, SHIFT, 0, 0), (KEY_DOWN, 97, 65, SHIFT, 0, 0),
            (KEY_DOWN, LEFT, 0, 0, 0, 0), (KEY_REPEAT, LEFT, 0, 0, 0, 0), (KEY_UP, 97, 0, 0, 0, 0),
            (MOUSE_DOWN, BUTTON, 0, 0, 2, 3), (MOUSE_UP, BUTTON, 0, 0, 2, 3),
            (MOUSE_DOWN, BUTTON + 4, 0, CTRL, 0, 0), (MOUSE_MOVE, 0, 0, 0, 8, 1),
            (KEY_DOWN, RED, 0, REMOTE, 0, 0), (KEY_UP, RED, 0, REMOTE, 0, 0)]
        assert puppet(f"key_held({LEFT}), key_held(97)") == (1, 0)
        terminal.type(b"\033[O")
        assert puppet(f"[next_event()[1] for _ in range(3)], key_held({LEFT})") == (
            [KEY_UP, KEY_UP, FOCUS_OUT], 0)
        terminal.type(b"\033[99;5u")
        puppet.start("next_event()")
        assert terminal.program.wait(PATIENCE) == -signal.SIGINT
        assert b"\033[<u" in terminal.received


def test_only_changes_are_sent(puppet):
    def sent(code):
        terminal.received = b""
        puppet(f"{code}, present(0), os.write(1, b'#')")
        return wait_for(lambda: terminal.received.endswith(b"#") and terminal.received)[:-1]

    lines = "[text(0, row, b'%%d ' %% (row + %d) * 26, 7, 0, 0) for row in range(1, 24)]"
    with other_terminal(puppet, PLAIN) as terminal:
        sent("open(0), " + lines % 10)
        assert sent("0") == b""
        assert sent("put(5, 0, 120, 7, 0, 0)") == b"\033[1;6Hx"
        assert len(sent(lines % 11)) < 120


def test_a_silent_terminal_is_waited_for_once(puppet):
    with other_terminal(puppet, {}) as terminal:
        assert puppet("set_mode(2), open(0), present(1), get_colour(1), cols()") == (
            0, 0, 0, -errno.ENODATA, 80)
        puppet("close()")
        wait_for(lambda: b"\033[?1049l" in terminal.received)
        assert terminal.received.count(b"\033[c") == 1


def test_what_was_typed_ahead_is_left_for_the_program(puppet):
    with other_terminal(puppet, PLAIN) as terminal:
        terminal.type(b"Ada\n")
        wait_for(lambda: b"Ada" in terminal.received)
        assert puppet("set_mode(2), os.read(0, 9)") == (0, b"Ada\n")


def test_tmux(puppet, tmp_path):
    tmux = ["tmux", "-u", "-S", tmp_path / "tmux", "-f", "/dev/null"]
    run(*tmux, "new-session", "-d", "-x", "50", "-y", "9", *puppet.command,
        env={"LANG": "C.UTF-8", "PATH": os.environ["PATH"]})
    try:
        assert puppet("open(0), set_mode(2), define_glyph(512, bitmap(*[0x3E0] * 12)), cols()") == (
            0, -errno.ENOTSUP, -errno.ENOTSUP, 50)
        puppet("[put(i, 0, glyph, 7, 0, 0) for i, glyph in enumerate((65, 512, 240))], present(1)")
        wait_for(lambda: run(*tmux, "capture-pane", "-p").stdout.decode().startswith("A▌£\n"))
        run(*tmux, "send-keys", "Left")
        assert (KEY_DOWN, LEFT, 0, 0, 0, 0) in puppet(f"events({LEFT})")
    finally:
        run(*tmux, "kill-server")


def test_the_names_and_what_it_needs():
    header = (ROOT / "videotext/sys_videotext.h").read_text()
    declared = set(re.findall(r"^\w.*\b(sys_videotext_\w+)\(", header, re.M))
    manual = (ROOT / "man/sys_videotext.3").read_text()
    assert declared == set(re.findall(r"^\.It .*Fn (\w+)", manual, re.M))

    def defined(*words):
        return set(run("nm", "-g", "--defined-only", "-j", *words).stdout.decode().split())

    assert defined("-D", LIBRARY) == {"VIDEOTEXT_1", *(f"{name}@@VIDEOTEXT_1" for name in declared)}
    assert all(name.startswith("sys_videotext_") or name.endswith(":")
               for name in defined(BUILD / "libvideotext.a"))
    needed = re.findall(r"NEEDED.*\[(.*)\]", run("readelf", "-d", LIBRARY).stdout.decode())
    assert [name for name in needed if not name.startswith("ld-")] == ["libc.so.6"]


def test_the_game_builds_against_what_is_installed(tmp_path):
    root, game = tmp_path / "root", tmp_path / "game"
    make("install-videotext", root, "PREFIX=/opt/tv")
    flags = run("pkg-config", "--cflags", "--libs", "videotext",
                env={"PKG_CONFIG_PATH": f"{root}/opt/tv/lib/pkgconfig",
                     "PKG_CONFIG_SYSROOT_DIR": str(root), "PATH": os.environ["PATH"]}).stdout
    run("cc", "-std=c99", "-pedantic-errors", EXAMPLES / "game.c", *flags.decode().split(),
        "-o", game)
    done = run(game, env={"LD_LIBRARY_PATH": f"{root}/opt/tv/lib"}, check=False)
    assert (done.returncode, done.stderr[:39]) == (1, b"game: Standard output is not a terminal")
    make("uninstall-videotext", root, "PREFIX=/opt/tv")
    assert files_in(root) == set()


@pytest.mark.parametrize("command, grid, shown", [
    ([EXAMPLES / "clock.sh"], "32x15", "██████"),
    ([sys.executable, EXAMPLES / "dashboard.py"], "40x25", "Memory"),
    ([BUILD / "examples/game"], "32x15", "Wave 1"),
], ids=["clock", "dashboard", "game"])
def test_an_example(tmp_path, command, grid, shown):
    source = next(EXAMPLES.glob(f"{command[-1].stem}.*"))
    assert len(source.read_text().splitlines()) < 150
    script = f"""sh -c 'echo $$ >{tmp_path}/pid; exec "$@"' sh "$@"; echo over; exec cat"""
    with Daemon("--mode", "terminal", command=["env", f"LD_LIBRARY_PATH={BUILD}", "sh", "-c",
                                               script, "sh", *command]) as daemon:
        first = daemon.wait_for_text(shown)
        assert daemon.status()["grid"] == grid
        wait_for(lambda: daemon.text() != first)
        os.kill(int((tmp_path / "pid").read_text()), signal.SIGTERM)
        assert shown not in daemon.wait_for_text("over")
        assert daemon.status()["grid"] == "64x30"
