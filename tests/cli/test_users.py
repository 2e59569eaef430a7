"""What an ordinary user, and the next one, can and cannot do."""

import fcntl
import os
import pty
import shutil
import signal
import subprocess
import tempfile
import termios
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.cli.support import PATIENCE, TVCON, Daemon, assert_refused, run, wait_for
from tests.cli.test_monitor import is_alive, needs_root

pytestmark = needs_root
USER, OTHER = 54321, 54322
# Does what login does to the terminal: asks unseen, and gives it to the user.
LOGIN = """#!/bin/sh
exec 3<>"$(dirname "$0")/steps"
tty >"$(dirname "$0")/tty"
echo login:; read -r _ <&3; chown {user} "$(tty)"; echo ready; read -r step <&3
[ "$step" = sudo ] && stty -echo && echo Password: && read -r _ <&3
exit 0
"""


class Machine(Daemon):
    def __init__(self, home, *flags, **options):
        self.home = home
        shutil.copy(TVCON, home)
        os.mkfifo(home / "steps")
        (home / "login").write_text(LOGIN.format(user=USER))
        super().__init__("--login", f"sh {home}/login", *flags, command=[], **options)

    def step(self, word, text):
        (self.home / "steps").write_text(word + "\n")
        self.wait_for_text(text)

    def log_out(self):
        """The old prompt is still on the screen until the logout has cleared it."""
        self.step("exit", "login:")
        wait_for(lambda: self.text().split() == ["login:"])

    def command(self, *words):
        return [self.home / "tvcon", "--socket", self.socket, *words]

    def as_user(self, *words, **options):
        return run(*self.command(*words), user=USER, group=USER, extra_groups=[], **options)


@contextmanager
def public_folder():
    with tempfile.TemporaryDirectory(prefix="tvcon-") as name:
        os.chmod(name, 0o755)
        yield Path(name)


@contextmanager
def logged_in(*flags, **options):
    with public_folder() as home, Machine(home, *flags, **options) as machine:
        machine.step("name", "ready")
        yield machine


def test_a_users_changes_end_at_logout_and_roots_do_not():
    with logged_in() as machine:
        machine.tvcon("set", "overscan", "3")
        for key, value in ("overscan", "9"), ("hex-debug", "on"), ("view", "log"), ("grid", "9x9"):
            machine.as_user("set", key, value)
        machine.as_user("view", "pages")
        machine.log_out()
        assert (machine.get("overscan"), machine.get("hex-debug")) == ("3", "off")
        assert (machine.status()["view"], machine.status()["grid"]) == ("console", "64x30")


def test_a_user_saves_only_what_is_harmless_and_nothing_when_locked():
    with logged_in() as machine:
        machine.as_user("set", "face", "light", "--save")
        assert_refused(machine.as_user("set", "xkb-layout", "fr", "--save", check=False), 1,
                       "set but not saved", "logging in", "sudo")
        machine.tvcon("set", "setup", "locked")
        assert_refused(machine.as_user("set", "face", "bold", "--save", check=False), 1, "locked")
        assert machine.config.read_text() == "face = light\n"
        machine.tvcon("set", "view", "log", "--save")
        assert machine.config.read_text() == "face = light\nview = log\n"


@pytest.mark.parametrize("words", [("page", "-"), ("log",)])
def test_logout_ends_the_users_calls(words):
    with logged_in() as machine:
        with subprocess.Popen(machine.command(*words), user=USER, group=USER,
                              stdin=subprocess.PIPE, stderr=subprocess.PIPE) as caller:
            # It reads this only once the daemon has taken its call.
            os.write(caller.stdin.fileno(), b"DE,x\n")
            wait_for(lambda: fcntl.ioctl(caller.stdin, termios.FIONREAD, bytes(4)) == bytes(4))
            machine.log_out()
            caller.communicate(b"PN,10000\nOL,1,taken\n", PATIENCE)
            assert caller.returncode == 1
        assert machine.status()["view"] == "console"
        machine.tvcon("view", "log")
        assert "taken" not in machine.text()


@pytest.mark.parametrize("user", [USER, 0])
def test_logout_ends_the_users_borrower_and_leaves_roots(user):
    with logged_in() as machine, subprocess.Popen(
            machine.command("lend", "sh", "-c", "echo $$; exec cat"), user=user,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE) as lender:
        program = int(lender.stdout.readline())
        machine.log_out()
        wait_for(lambda: is_alive(program) == (user == 0))
        assert machine.status()["active"] == (user != 0)


def test_only_root_takes_the_screen_from_a_password():
    with logged_in() as machine:
        machine.step("sudo", "Password:")
        for words in ("view", "log"), ("lend", "true"):
            assert_refused(machine.as_user(*words, check=False), 1, "typing a password")
        machine.as_user("page", "-", input="PN,10000\nOL,1,loaded\n")
        machine.as_user("set", "view", "log")
        assert machine.status()["view"] == "console"
        machine.tvcon("view", "pages")
        machine.wait_for_text("loaded")


def make_secret(home):
    secret = home / "secret"
    secret.write_text("hunter2 is the word\n")
    secret.chmod(0o600)
    return secret


def closed_folder(home):
    (home / "closed").mkdir(0o700)
    inside = make_secret(home / "closed")
    inside.chmod(0o644)
    return inside


def anothers(home):
    os.chown(secret := make_secret(home), OTHER, OTHER)
    return secret


TRICKS = {
    "link": lambda home, font: font.symlink_to(make_secret(home)),
    "hard link": lambda home, font: os.link(make_secret(home), font),
    "link into a closed folder": lambda home, font: font.symlink_to(closed_folder(home)),
    "link to another user's": lambda home, font: font.symlink_to(anothers(home)),
    "link to the monitor's own": lambda home, font: font.symlink_to("/proc/self/maps"),
}
FONT = "tvcon-font 1\nglyph A\n" + "##########\n" * 12


@pytest.mark.parametrize("trick", TRICKS)
@pytest.mark.parametrize("owner, mode", [(USER, 0o700), (0, 0o777), (0, 0o1777)])
def test_a_path_that_a_user_controls_gives_nothing_of_roots(trick, owner, mode):
    with logged_in() as machine:
        folder = machine.home / "fonts"
        folder.mkdir()
        os.chown(folder, owner, owner)
        folder.chmod(mode)
        font = folder / "font"
        font.write_text(FONT)
        os.chown(font, USER, USER)
        font.chmod(0o644 if mode == 0o777 else 0o600)
        machine.tvcon("set", "font", font)
        font.unlink()
        TRICKS[trick](machine.home, font)
        if font.is_symlink():
            os.lchown(font, USER, USER)
        done = machine.as_user("set", "face", "light", check=False)
        assert_refused(done, 1, "another user can change where that path leads")
        assert "hunter2" not in machine.messages()


def test_roots_own_links_and_private_files_work():
    with public_folder() as home, Daemon() as daemon:
        (home / "real").mkdir(0o700)
        (home / "real/font").write_text(FONT)
        (home / "real/font").chmod(0o600)
        (home / "link").symlink_to("real/../real")
        (home / "loop").symlink_to("loop")
        daemon.tvcon("set", "font", home / "link/font")
        assert_refused(daemon.tvcon("set", "font", home / "loop", check=False), 1, "links")


def test_a_users_link_cannot_lead_the_serial_view_to_roots_terminal():
    device, port = pty.openpty()
    with public_folder() as home:
        os.chown(home, USER, USER)
        (home / "port").symlink_to(os.ttyname(port))
        with Daemon("--serial", home / "port") as daemon:
            assert "another user can change" in daemon.messages()
            os.chown(os.ttyname(port), USER, -1)
            wait_for(lambda: "is open" in daemon.messages())
    os.close(device)
    os.close(port)


def test_a_reload_that_goes_wrong_keeps_the_guards():
    with Daemon(config="setup = locked\n") as daemon:
        daemon.config.write_text("setup = lock\nflash = swap\n")
        daemon.process.send_signal(signal.SIGHUP)
        wait_for(lambda: daemon.get("flash") == "swap")
        assert_refused(daemon.tvcon("view", "setup", check=False), 1, "locked")


def test_the_bells_time_limit_ends_all_that_the_player_started():
    with public_folder() as home:
        home.chmod(0o777)
        player = f"sleep 600 & echo $! >{home}/part; mv {home}/part {home}/pid; wait"
        with Daemon("--bell-player", player, command=["sh", "-c", "printf '\\a'; exec cat"]):
            wait_for((home / "pid").exists)
            pid = int((home / "pid").read_text())
            wait_for(lambda: not is_alive(pid))


def test_the_clipboard_is_the_users_alone_and_ends_with_their_login():
    with logged_in() as machine:
        machine.as_user("copy", input="pass word\n")
        assert machine.as_user("paste").stdout == b"pass word\n"
        for word in "copy", "paste":
            done = run(*machine.command(word), user=OTHER, input="theirs", check=False)
            assert_refused(done, 1, "permission denied")
        assert_refused(machine.as_user("copy", input="x" * (16 << 20) + "x", check=False), 1,
                       "16 MiB")
        assert machine.tvcon("paste").stdout == b"pass word\n"
        machine.log_out()
        assert machine.tvcon("paste").stdout == b""


def all_that_shows(machine):
    status = machine.status()
    seen = {"status": {key: status[key] for key in ("view", "grid", "dialect", "active")},
            "settings": machine.tvcon("get").stdout.replace(bytes(machine.folder), b"")
            .replace(bytes(machine.home), b""),
            "clipboard": machine.tvcon("paste", check=False).stdout}
    machine.tvcon("view", "pages")
    seen["pages"] = machine.text().split("\n")[1:]  # The header has a clock.
    for view in "log", "keys", "console":
        machine.tvcon("view", view)
        seen[view] = machine.text(), machine.picture().tobytes()
    return seen


def test_a_console_after_a_busy_session_is_as_a_new_one():
    flags = "--cursor-blink=off", "--no-kernel-log", "--no-boot-status"
    line = "root wrote this \U00100200\n"
    with public_folder() as home, Machine(home, *flags) as new, logged_in(*flags) as used:
        new.wait_for_text("login:")
        for machine in new, used:
            machine.tvcon("log", input=line)
            machine.tvcon("page", "-", input="PN,10000\nOL,1,notices\nPN,20000\nOL,1,second\n")
            machine.tvcon("view", "console")
        worker = used.status()["worker_pid"]
        Path((used.home / "tty").read_text().strip()).write_text(
            "history\n" * 99 + "\033]11;#123456\007\033]4;7;red\007\033[?5h\033[4 qswordfish")
        used.wait_for_text("swordfish")
        used.as_user("copy", input="swordfish")
        (used.home / "solid").write_text("##########\n" * 12)
        used.as_user("glyph", "512", used.home / "solid")
        for words in (("set", "palette", "amber"), ("set", "face", "light"), ("set", "echo", "on"),
                      ("mode", "system"), ("page", "200"), ("view", "log")):
            used.as_user(*words)
        used.log_out()
        assert all_that_shows(used) == all_that_shows(new)
        assert used.status()["worker_pid"] != worker and not is_alive(worker)
        assert used.messages() == ""


def test_calls_are_answered_right_through_a_logout():
    with logged_in() as machine:
        for _ in range(5):
            worker = machine.status()["worker_pid"]
            (machine.home / "steps").write_text("exit\n")
            wait_for(lambda: machine.status()["worker_pid"] != worker)
            machine.wait_for_text("login:")
            machine.step("name", "ready")
