"""`tvcon doctor --check`, answered with a keyboard and with a remote, on composite."""

import re

import pytest

from tests.vm.remote import Infrared, wait_until_open

RIG = {"display": "composite"}
CONFIG = "norm = ntsc\noverscan = 2\n"


@pytest.fixture(scope="module")
def remote(machine):
    return Infrared(machine)


def begin(vm):
    (vm.scratch / "status").unlink(missing_ok=True)
    vm.wait_for(lambda: vm.status()["video_mode"])
    wait_until_open(vm, "/dev/input/event0")
    vm.sh("(tvcon doctor --check --config /tmp/tvcon.conf >/scratch/report & "
          "echo $! >/scratch/pid; wait $!; echo $? >/scratch/status) 2>/dev/null &")
    vm.wait_for_text("TV check")


def answer(vm, press, *steps):
    for text, keys in steps:
        vm.wait_for_text(text)
        vm.save("check-" + re.sub(r"\W+", "-", text).strip("-"))
        press(*keys.split())


def outcome(vm):
    vm.wait_for("[ -s /scratch/status ]")
    vm.wait_for(lambda: vm.status()["view"] == "console")
    return int((vm.scratch / "status").read_text()), (vm.scratch / "report").read_text()


def test_the_remote_alone_mends_the_norm_the_edges_and_the_size(vm, remote):
    vm.start(config=CONFIG)
    remote.wait_until_open()
    begin(vm)
    answer(vm, remote.press, ("Start", "ok"), ("in colour?", "right ok"))
    vm.wait_for(lambda: vm.status()["video_mode"] == "720x576i@50")
    assert (255, 0, 255) in set(vm.picture().getdata())
    answer(vm, remote.press, ("norm = pal", "left ok"), ("four edges", "right ok ok"),
           ("overscan = 4", "left ok"), ("read this line", "right ok"), ("64x24", "left ok"),
           ("red key", "red"), ("Press TEXT", "text"), ("Keep these", "ok"))
    status, report = outcome(vm)
    assert status == 0 and max(map(len, report.splitlines())) <= 64
    for line in ("Output:   Composite-1, faketv, 720x576i@50, pal", "Picture:  steady",
                 "Colour:   in colour, after a change", "Red key:  works", "TEXT key: works",
                 "Changed:  norm = pal, overscan = 4, mode = 64x24"):
        assert line in report.splitlines()
    assert vm.sh("cat /tmp/tvcon.conf") == "norm = pal\noverscan = 4\nmode = 64x24\n"
    assert (vm.status()["norm"], vm.status()["grid"]) == ("pal", "64x24")


def test_what_cannot_be_mended_is_reported_without_names(vm):
    vm.start(config=CONFIG + "secret-line\n")
    begin(vm)
    answer(vm, vm.press, ("Start", "ret"), ("in colour?", "y"), ("four edges", "y"),
           ("read this line", "n n n n n"), ("sign @", "shift-apostrophe"), ("red key", "ret"),
           ("Finished", "ret"))
    status, report = outcome(vm)
    assert status == 1 and "secret" not in report
    for text in ("HARD at every size", "WRONG LAYOUT", "Remote:   no key", "Bad settings: 1"):
        assert text in report
    assert "Changed" not in report and vm.status()["grid"] == "64x30"


def test_the_doctor_names_an_autologin_but_not_in_its_report(vm):
    vm.start(config="autologin = root\n", command=None)
    assert "logs in as root with no password, because of the autologin setting" in vm.tvcon(
        "doctor", check=False)
    assert '"root"' not in vm.tvcon("doctor", "--json").replace('"root":', "")


def test_other_norms_come_without_a_key_for_a_set_that_shows_nothing(vm):
    vm.start(config=CONFIG)
    begin(vm)
    vm.wait_for(lambda: vm.status()["norm"] == "pal")
    answer(vm, vm.press, ("norm = pal", "ret"), ("in colour?", "n"))
    vm.wait_for(lambda: vm.status()["norm"] == "ntsc")
    vm.wait_for(lambda: vm.status()["norm"] not in ("ntsc", "pal"))
    while "in colour?" in (text := vm.text()):
        vm.press("n")
        vm.wait_for(lambda: vm.text() != text)
    vm.wait_for(lambda: vm.status()["norm"] == "pal")
    vm.press("esc")
    assert "Picture:  steady, after a change\nColour:   NO COLOUR" in outcome(vm)[1]


@pytest.mark.parametrize("ending", ["esc", "ctrl-shift-l", "kill", "no"])
def test_a_check_that_is_cut_short_or_declined_changes_nothing(vm, ending):
    vm.start(config=CONFIG)
    begin(vm)
    assert "already running" in vm.tvcon("doctor", "--check", check=False)
    answer(vm, vm.press, ("Start", "ret"), ("in colour?", "n y"), ("four edges", "n"))
    vm.wait_for_text("overscan = 3")
    if ending == "kill":
        vm.sh("kill -9 $(cat /scratch/pid)")
    elif ending == "no":
        vm.press("y", "y", "ret", "ret", "n")
    else:
        vm.press(ending)
    vm.wait_for("[ -s /scratch/status ] && [ $(tvcon get overscan) = 2 ]")
    vm.wait_for(lambda: vm.status()["norm"] == "ntsc" and vm.status()["view"] != "check")
    assert vm.sh("cat /tmp/tvcon.conf") == CONFIG
