"""The control socket: who may use it, and callers who misbehave."""

import os
import pwd
import shutil
import socket
import struct
from contextlib import ExitStack
from random import Random

import pytest

from tests.cli.support import PATIENCE, TVCON, Daemon, assert_refused, run

needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can act as another user")


def message(kind, data=b""):
    return kind + struct.pack("<I", len(data)) + data


def connect(daemon):
    caller = socket.socket(socket.AF_UNIX)
    caller.connect(str(daemon.socket))
    caller.settimeout(PATIENCE)
    return caller


def as_user(daemon, name, *words, **options):
    """The checkout may be closed to other users, so they get a copy of the client."""
    client = shutil.copy(TVCON, daemon.folder)
    for library in TVCON.parent.glob("lib/ld-*"):  # The build with musl looks for it there.
        (daemon.folder / "lib").mkdir(exist_ok=True)
        shutil.copy(library, daemon.folder / "lib")
    user = pwd.getpwnam(name)
    return run(client, "--socket", daemon.socket, *words, check=False, user=user.pw_uid,
               group=user.pw_gid, extra_groups=[], **options)


@needs_root
@pytest.mark.parametrize("name", ["games", "nobody"])
def test_another_user_can_neither_read_nor_change(name):
    with Daemon() as daemon:
        for words in ["screen"], ["status"], ["mode", "system"], ["set", "flash", "swap"], ["log"]:
            done = as_user(daemon, name, *words)
            assert_refused(done, 1, "permission denied")
            assert done.stdout == b""
        assert (daemon.status()["grid"], daemon.get("flash")) == ("64x30", "hide")


@needs_root
def test_the_daemons_own_user_cannot_name_a_command_or_a_path():
    with Daemon("--user", "games") as daemon:
        assert as_user(daemon, "games", "set", "flash", "swap").returncode == 0
        for key, value in [("login", "sh"), ("autologin", "root"), ("palette", "/etc/shadow"),
                           ("LOGIN", "sh"), ("Bell_Player", "sh"), ("sERIAL", "/no/such")]:
            assert_refused(as_user(daemon, "games", "set", key, value), 1, "root")
            assert daemon.get(key) != value


def test_silent_callers_make_way():
    with Daemon() as daemon, ExitStack() as callers:
        for _ in range(300):
            callers.enter_context(connect(daemon))
        assert daemon.status()["view"] == "console"


def test_past_the_limit_of_callers_the_refusal_says_so():
    with Daemon() as daemon, ExitStack() as callers:
        for _ in range(128):
            caller = callers.enter_context(connect(daemon))
            caller.sendall(message(b"R", b"log\0"))
            assert caller.recv(5) == message(b"G")
        assert_refused(daemon.tvcon("status", check=False), 1, "limit of callers")


def test_a_caller_who_never_reads_holds_nothing_up():
    with Daemon("--grid", "200x100") as daemon, connect(daemon) as caller:
        caller.sendall(message(b"R", b"screen\0png\0"))
        caller.recv(1)
        assert daemon.status()["grid"] == "200x100"


def test_noise_gets_a_refusal_and_the_worker_lives():
    random = Random(1)
    with Daemon() as daemon:
        worker = daemon.status()["worker_pid"]
        for _ in range(50):
            with connect(daemon) as caller:
                caller.sendall(random.choice([message(b"R", random.randbytes(30)), b"GET / HTTP"]))
                assert caller.recv(1) == b"F"
        assert daemon.status()["worker_pid"] == worker


def test_the_socket_may_be_named_after_the_command():
    with Daemon() as daemon:
        assert run(TVCON, "get", "--socket", daemon.socket, "flash").stdout == b"hide\n"
        assert_refused(run(TVCON, "get", "--socket", check=False), 2, "--socket needs a value")
