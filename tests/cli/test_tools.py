"""The scripts behind `make run`, `make test` and `make enable`, with stand-ins for their tools."""

import os
import re
import subprocess

import pytest

from tests.cli.support import PATIENCE, ROOT, run


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Makes a program that notes its arguments, in the file "calls", and then runs a script."""
    def make(name, script=""):
        (tmp_path / name).write_text(f'#!/bin/sh\necho {name} "$@" >>{tmp_path}/calls\n{script}\n')
        (tmp_path / name).chmod(0o755)

    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.delenv("MAKE", raising=False)
    monkeypatch.delenv("SSH", raising=False)
    (tmp_path / "calls").touch()
    make("sudo", 'exec "$@"')
    make("apt-get")
    return make


@pytest.mark.parametrize("answer, installs", [("\n", True), ("yes\n", True), ("n\n", False),
                                              ("\x04", False), (None, True)])
def test_packages_are_installed_after_asking_if_there_is_a_terminal(stand_in, tmp_path, answer,
                                                                    installs):
    stand_in("dpkg-query", "exit 1")
    master, terminal = os.openpty()
    os.write(master, (answer or "").encode())
    done = subprocess.run([ROOT / "tools/need-packages", "musl"], capture_output=True, text=True,
                          stdin=terminal if answer else subprocess.DEVNULL, timeout=PATIENCE)
    os.close(master)
    os.close(terminal)
    assert ("musl-tools\nInstall them?" in done.stderr) == bool(answer)
    assert ("install musl-tools" in (tmp_path / "calls").read_text()) == installs
    assert (done.returncode == 0) == installs


@pytest.mark.parametrize("board, reason", [
    ("debian trixie arm64", None), ("debian bookworm armhf", None),
    ("raspbian trixie armhf", "ARMv6"), ("ubuntu noble arm64", "only for Debian 12 and 13")])
def test_a_board_gets_a_package_for_its_release_or_else_the_source(stand_in, tmp_path, board,
                                                                   reason):
    _, release, architecture = board.split()
    stand_in("dpkg", "echo amd64")
    stand_in("make", f"echo for $DEBIAN_RELEASE >{tmp_path}/tvcon_1_{architecture}.deb")
    stand_in("ssh", f"""case "$*" in
        *os-release*) echo Welcome!; echo tvcon: {board} /tmp/there ;;
        *"cat >"* | *"tar -x"*) cat >{tmp_path}/sent ;;
        esac""")
    said = run("tools/enable", tmp_path, "ann@tv", "--composite", "pal", cwd=ROOT).stdout.decode()
    calls = (tmp_path / "calls").read_text()
    if reason:
        assert reason in said and "make enable OPTIONS='--composite pal'" in calls
        names = run("tar", "-tzf", tmp_path / "sent").stdout.decode().split()
        assert "./Makefile" in names and not any(name.startswith("./build/") for name in names)
    else:
        assert f"make deb ARCH={architecture}" in calls and "enable --composite pal" in calls
        assert (tmp_path / "sent").read_text() == f"for {release}\n"
    assert calls.endswith("rm -rf /tmp/there\n")


@pytest.mark.parametrize("builds", [True, False])
def test_on_the_board_it_builds_then_installs_then_enables(stand_in, tmp_path, builds):
    stand_in("id", "echo 1000")
    stand_in("sudo")
    stand_in("dpkg", "echo arm64")
    stand_in("make", f"touch {tmp_path}/tvcon_1_arm64.deb; exit {int(not builds)}")
    done = run("tools/enable", tmp_path, "", "--yes", cwd=ROOT, check=False)
    steps = re.findall(r"make deb|sudo apt-get.* install|sudo \S*tvcon enable --yes",
                       (tmp_path / "calls").read_text())
    assert [step.split()[-1] for step in steps] == ["deb", "install", "--yes"][:3 if builds else 1]
    assert (done.returncode == 0) == builds
