"""Two daemons on two VTs, with one settings file."""

import json

import pytest

from tests.vm.console import switch_by_key, vt_in_front

RIG = {"display": "bochs"}
THIRD = "tvcon --socket /run/tvcon/control.3"


@pytest.fixture
def third(vm):
    vm.start(config="serial = /dev/ttyS2\ndialect = tellymate\necho = on\n")
    pid = vm.sh("tvcond --vt 3 --config /tmp/tvcon.conf -- bash --norc >/scratch/third 2>&1 &"
                "echo $!").strip()
    vm.wait_for(f"{THIRD} status | grep 'active: *yes'")
    yield pid
    vm.sh(f"kill {pid}")
    vm.wait_for("[ ! -e /run/tvcon/control.3 ]")
    assert (vm.scratch / "third").read_text() == ""


def wait_for_keyboard(vm, status):
    vm.wait_for(f"find /proc/{status['worker_pid']}/fd -lname '*event0' | grep .")
    vm.sh(f"tvcon status; {THIRD} status")


def test_each_has_its_own_screen_and_keys_and_the_first_keeps_the_port(vm, third):
    status = json.loads(vm.sh(f"{THIRD} status --json"))
    assert (status["view"], status["grid"], vt_in_front(vm)) == ("console", "64x30", "tty3")
    wait_for_keyboard(vm, status)
    # As under sudo, which drops the variable.
    vm.type("env -u TVCON_SOCKET tvcon get vt\n")
    vm.wait_for(f"{THIRD} screen | grep -x 3")
    vm.serial.sendall(b"wire")
    vm.sh("echo status line >/dev/console")
    assert vm.wait_for_text("wire").strip() == "wire"

    vm.sh(f"kill -HUP {third}; {THIRD} view log")
    assert vm.sh(f"{THIRD} screen; {THIRD} get serial").strip() == ""
    assert "first console only" in vm.sh(f"{THIRD} set serial /dev/ttyS2", check=False)

    vm.sh(f"{THIRD} set overscan 3 --save")
    assert vm.sh("cat /tmp/tvcon.conf").endswith("tellymate\necho = on\noverscan = 3\n")

    switch_by_key(vm, 2)
    wait_for_keyboard(vm, vm.status())
    vm.type("here")
    vm.wait_for_text("wirehere")
