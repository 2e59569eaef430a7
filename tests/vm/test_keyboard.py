"""Keyboards and the beeper on a real kernel, where udevd has not run."""

import pytest

from tests.vm.remote import (EV_KEY, EV_LED, EV_SND, KEYS, PRESS, RELEASE, Device, Typescript,
                             wait_until_open)

RIG = {"display": "bochs"}
LED_NUM, LED_CAPS, SND_TONE = 0, 1, 2
# A loaded machine can stretch a press past any delay.
NO_REPEAT = "repeat-rate = 0\n"


@pytest.fixture(scope="module")
def extra(machine):
    """A second keyboard, with LEDs and a beeper."""
    device = Device(machine, "keyboard", {EV_KEY: list(range(KEYS["esc"], KEYS["delete"] + 1)),
                                          EV_LED: [LED_NUM, LED_CAPS], EV_SND: [SND_TONE]})
    device.record()
    return device


def test_layouts_dead_keys_and_compose(vm):
    vm.sh("""mkdir -p /etc/default
        printf 'XKBLAYOUT="de"\\nXKBOPTIONS="compose:menu"\\n' >/etc/default/keyboard""")
    shell = Typescript(vm, config=NO_REPEAT + "xkb-layout = klingon\n")
    assert shell.line("y", "semicolon", "alt_r-q") == "zö@"
    assert "'klingon'" in vm.messages()
    assert shell.line("equal", "e", "grave_accent", "spc", "compose", "o", "c") == "é^©"

    assert "no keyboard layout 'vulcan'" in vm.tvcon("set", "xkb-layout", "vulcan", check=False)
    assert shell.line("y") == "z"
    vm.tvcon("set", "xkb-layout", "ru")
    assert shell.line("a", "ctrl-c", "alt-shift", "a") == "ф\x03a"
    vm.sh("rm /etc/default/keyboard")


def test_the_systems_layout_is_followed_as_it_changes(vm):
    def change_to(layout):
        vm.sh(f"mkdir -p /etc/default; echo XKBLAYOUT={layout} >/etc/default/keyboard")

    shell = Typescript(vm, config=NO_REPEAT)
    assert shell.line("y", "shift-2") == "y@"
    change_to("de")
    assert shell.line("shift-2", "y") == '"z'
    change_to("vulcan")
    assert shell.line("y") == "z" and vm.messages().count("'vulcan'") == 1
    vm.sh("rm /etc/default/keyboard")
    assert shell.line("y") == "y"


def test_a_bad_layout_flag_is_refused(vm):
    assert "no keyboard layout 'vulcan'" in vm.sh("! tvcond --vt 2 --xkb-layout vulcan -- true")


def test_repeats_until_released(vm):
    shell = Typescript(vm, "--repeat-delay 1000")
    vm.keys(("a", True))
    vm.wait_for(lambda: shell.pending().count(b"a") > 3)
    vm.keys(("shift", True))
    vm.wait_for(lambda: b"A" in shell.pending())
    vm.keys(("a", False), ("shift", False))
    assert set(shell.line()) == {"a", "A"}
    vm.status()
    assert shell.line() == ""


def test_several_keyboards(vm, extra):
    shell = Typescript(vm, config=NO_REPEAT)
    extra.wait_until_open()
    vm.press("caps_lock", "num_lock", "caps_lock")
    vm.wait_for(lambda: extra.recorded(EV_LED)[-3:] == [(LED_CAPS, 1), (LED_NUM, 1), (LED_CAPS, 0)])
    extra.send(("leftshift", PRESS), ("b", PRESS), ("b", RELEASE))
    vm.wait_for(shell.pending)
    assert shell.line("c", "kp_add") == "BC+"

    # Far more events than the kernel keeps for a reader, with Shift's release among those lost.
    worker = vm.status()["worker_pid"]
    vm.sh(f"kill -STOP {worker}")
    extra.send(("leftshift", RELEASE), *[("leftalt", PRESS), ("leftalt", RELEASE)] * 500)
    vm.sh(f"kill -CONT {worker}; tvcon status")
    extra.press("d")
    vm.wait_for(shell.pending)
    assert shell.line() == "d"

    vm.sh("printf '\\a' >/proc/$(/busybox pidof cat | cut -d' ' -f1)/fd/0")
    vm.wait_for(lambda: extra.recorded(EV_SND) == [(SND_TONE, 750), (SND_TONE, 0)])


def test_hot_plug(vm):
    shell = Typescript(vm, config=NO_REPEAT)
    vm.qmp("device_add", driver="usb-kbd", id="usb")
    node = vm.wait_for(lambda: vm.sh("ls /sys/bus/hid/devices/*/input/* 2>&- | grep ^ev", False))
    wait_until_open(vm, node.strip())
    vm.keys(("shift", True))
    assert shell.line("u") == "U"
    vm.qmp("device_del", id="usb")
    vm.wait_for(f"[ ! -e /dev/input/{node.strip()} ]")
    assert shell.line("u") == "u"


def test_another_vt_in_front(vm):
    def wait_for_vt(number):
        vm.wait_for(f"read vt </sys/class/tty/tty0/active; [ $vt = tty{number} ]")

    shell = Typescript(vm, config=NO_REPEAT)
    assert shell.line("caps_lock", "a") == "A"
    for chord in ("ctrl", "alt", "f1"), ("alt", "f3"):
        vm.keys(*((key, True) for key in chord))
        wait_for_vt(chord[-1][1])
        vm.keys(*((key, False) for key in chord))
        vm.type("secret")
        vm.sh("/busybox chvt 2")
        wait_until_open(vm, "/dev/input/event0")
        assert shell.line("b") == "B"

    # Modifiers that are still down on arrival count, so that one can go from VT to VT.
    vm.keys(("alt", True), ("f3", True), ("f3", False))
    wait_for_vt(3)
    vm.sh("/busybox chvt 2")
    wait_until_open(vm, "/dev/input/event0")
    vm.keys(("f1", True), ("f1", False), ("alt", False))
    vm.wait_for(lambda: vm.status()["view"] == "setup")


def test_a_program_learns_of_every_press_and_release(vm):
    typed = vm.scratch / "typed"
    typed.unlink(missing_ok=True)
    (vm.scratch / "program").write_text(
        r"stty raw -echo; printf '\033[?1049h\033[>31uready'; exec cat >/scratch/typed")
    vm.start("", "sh /scratch/program", NO_REPEAT)
    vm.wait_for_text("ready")
    wait_until_open(vm, "/dev/input/event0")

    def expect(*reports):
        wanted = "".join(f"\033[{report}" for report in reports).encode()
        vm.wait_for(lambda: typed.exists() and typed.read_bytes().endswith(wanted),
                    typed.read_bytes)

    vm.keys(("shift", True), ("a", True), ("a", False), ("shift", False))
    expect("57441;2u", "97:65;2;65u", "97:65;2:3u", "57441;1:3u")
    vm.keys(("ctrl", True), ("shift", True), ("left", True), ("left", False), ("shift", False))
    expect("1;6D", "1;6:3D", "57441;5:3u")
    vm.keys(("alt", True), ("right", True))
    expect("57443;7u", "57443;1:3u", "57442;1:3u")
    assert vm.status()["view"] == "log"
    vm.keys(("right", False), ("alt", False), ("ctrl", False))

    vm.tvcon("view", "console")
    vm.keys(("w", True))
    expect("119;;119u")
    vm.tvcon("set", "xkb-layout", "de")
    expect("119;1:3u")
    vm.keys(("w", False), ("ctrl", True), ("alt", True), ("f3", True))
    expect("57442;5u", "57443;7u", "57443;1:3u", "57442;1:3u")
    vm.keys(("f3", False), ("alt", False), ("ctrl", False))


def test_echo_shows_nothing_that_is_typed_at_a_job_of_a_shell(vm):
    """sudo makes the console's pty raw, and asks for the password on another."""
    (vm.scratch / "program").write_text(
        "stty raw -echo; echo own; /busybox head -c1 >/dev/null; set -m\n"
        "sh -c 'echo job; /busybox head -c1 >/dev/null; echo done; exec cat'; exit")
    vm.start("--echo", "sh /scratch/program", NO_REPEAT)
    vm.wait_for_text("own")
    wait_until_open(vm, "/dev/input/event0")
    vm.press("z")
    vm.wait_for_text("job")
    vm.press("q")
    text = vm.wait_for_text("done")
    assert "z" in text and "q" not in text
