"""The magnifier, steady text and sticky keys, on a display and a keyboard."""

import time

import pytest

from tests.vm.console import shows_our_picture

RIG = {"display": "bochs"}
GREEN, WHITE = (0x30, 0xB8, 0x40), (0xD7, 0xD7, 0xD7)


def start(vm, flags, output):
    (vm.scratch / "output").write_text(output)
    vm.start(flags, command="sh -c 'cat /scratch/output; exec cat'")
    vm.wait_for_text("ready")


def area(vm, colour):
    return sum(count for count, rgb in vm.screen().getcolors(1 << 24) if rgb == colour)


@pytest.mark.parametrize("flags", ["", "--mode 80x24", "--look antos"])
def test_the_magnifier_enlarges_a_cell_by_its_factor(vm, flags):
    start(vm, flags, "\033[42m \033[m\nready")
    cell = vm.wait_for(lambda: area(vm, GREEN))
    for factor in range(2, 9):
        before = area(vm, GREEN)
        vm.press("meta_l-pgup")
        vm.wait_for(lambda: vm.tvcon("get", "magnify").strip() == str(factor))
        vm.press("meta_l-up", "meta_l-left")
        vm.wait_for(lambda: area(vm, GREEN) not in (0, before))
        assert 0.6 < area(vm, GREEN) / cell / factor ** 2 < 1.5, factor
        if factor == 4:
            vm.save("magnified" + flags.replace(" ", "-"))


def test_nothing_flashes(vm):
    start(vm, "--cursor-blink on --bell visual", "\033[5;32mready\033[m")
    vm.wait_for(lambda: area(vm, GREEN))
    vm.wait_for(lambda: not area(vm, GREEN))
    vm.tvcon("set", "flash", "off")
    vm.wait_for(lambda: area(vm, GREEN) and area(vm, WHITE))
    steady, deadline = vm.screen(), time.monotonic() + 3
    while time.monotonic() < deadline:
        vm.sh(r"printf '\a' >/dev/pts/0")
        assert vm.screen() == steady


def test_sticky_keys_show_what_they_hold(vm):
    start(vm, "--sticky-keys", "ready\n")
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.press("shift")
    vm.wait_for_text("Shift+")
    vm.press("a", "b")
    assert "Shift+" not in vm.wait_for_text("Ab")
    vm.press("ctrl", "shift", "l")
    vm.wait_for(lambda: vm.status()["view"] == "log")
