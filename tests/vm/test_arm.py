"""The cross-built packages, installed on Debian's ARM kernels."""

import pytest

from tests.cli.pages import tti
from tests.vm.arm import BOARDS, ArmVm
from tests.vm.displays import STEADY, start_exact, wait_for_picture

HD = (1280, 720)


@pytest.fixture(scope="module", params=BOARDS)
def machine(request):
    with ArmVm(request.param) as guest:
        yield guest


def type_on_a_new_keyboard(vm, text):
    vm.qmp("device_add", driver="usb-kbd", id="keyboard")
    vm.wait_for(lambda: vm.press("minus") or "-" in vm.text(), vm.text)
    vm.type(text)
    vm.wait_for_text(text)
    vm.qmp("device_del", id="keyboard")
    vm.wait_for("! /busybox grep -q QEMU /proc/bus/input/devices")


def test_the_package_is_installed(vm):
    status = vm.sh("/busybox chroot /disk dpkg-query --status tvcon")
    assert "install ok installed" in status and f"Architecture: {vm.architecture}" in status
    assert "libdrm2 (>= " in status


def test_the_confined_worker_draws_and_takes_keys(vm):
    start_exact(vm)
    assert "Seccomp:\t2" in vm.sh(f"/busybox cat /proc/{vm.status()['worker_pid']}/status")
    assert vm.status()["kernels"] == "neon"
    type_on_a_new_keyboard(vm, "typed")
    wait_for_picture(vm, HD, 2)
    vm.tvcon("set", "overscan", 5)
    vm.tvcon("set", "flicker-filter", "on")
    wait_for_picture(vm, HD, fitted=(1152, 648), filtered=True)
    assert vm.messages() == ""


def test_after_2038(vm):
    # Debian 12's 32-bit programs can set no later time, and then its libudev cannot list devices.
    vm.start(STEADY, "cat")
    vm.sh(f"/busybox date -s @{2**31 - 2} && /busybox sleep 3")
    type_on_a_new_keyboard(vm, "typed")
    for value in (3, 4):
        vm.tvcon("set", "overscan", value, "--save")
    assert "overscan = 4" in vm.sh("/busybox cat /tmp/tvcon.conf")

    (vm.scratch / "page.tti").write_text(tti(100, "A page"))
    vm.sh("/busybox cat /scratch/page.tti >/tmp/page.tti")
    vm.tvcon("page", "/tmp/page.tti")
    assert "Tue 19 Jan" in vm.wait_for_text("A page")
    assert vm.messages() == ""
