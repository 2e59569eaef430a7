"""Remote controls on a real kernel: infrared, and HDMI-CEC with a TV on the other end."""

import time

import pytest

from tests.vm.remote import PRESS, RELEASE, REPEAT, CecTv, Infrared, Receiver, Typescript

RIG = {"display": "bochs"}
NO_REPEAT = "--repeat-rate 0"
UNCLAIMED = "cec-ctl -d1 | grep -q 'Logical Addresses *: 0'"


def wait_for_view(vm, name):
    vm.wait_for(lambda: vm.status()["view"] == name, vm.status)


def test_infrared_switches_and_scrolls_but_never_types(vm):
    shell = Typescript(vm, NO_REPEAT)
    remote = Infrared(vm)
    remote.wait_until_open()
    vm.sh("seq 200 | tvcon log")
    remote.press("1", "0", "down", "red", "power", "right")
    wait_for_view(vm, "log")
    remote.send(("up", PRESS), ("up", REPEAT), ("up", RELEASE))
    vm.wait_for(lambda: vm.text().endswith("\n170\n"), vm.text)
    remote.press("back", "back")
    wait_for_view(vm, "console")

    receiver = Receiver(vm)
    receiver.wait_until_open()
    receiver.learn("right")
    receiver.press("right")
    wait_for_view(vm, "log")
    assert shell.line("q", "a") == "a"


@pytest.fixture(scope="module")
def tv(machine):
    return CecTv(machine)


def assert_unannounced(tv):
    time.sleep(2.5)  # The daemon waits 1.5 s for another source to speak.
    assert tv.ACTIVE_SOURCE not in tv.heard()


def select_our_input(vm):
    vm.sh("cec-ctl -s -d0 --set-stream-path phys-addr=1.0.0.0")


def test_a_set_that_goes_to_standby_stays_there(vm, tv):
    vm.start()
    tv.wait_for(tv.ACTIVE_SOURCE)
    tv.forget()
    tv.power.write_bytes(tv.STANDBY)
    vm.sh("cec-ctl -s -d0 --request-active-source")
    tv.pulse_hot_plug()
    select_our_input(vm)
    assert_unannounced(tv)

    tv.power.write_bytes(tv.ON)
    select_our_input(vm)
    tv.wait_for(tv.ACTIVE_SOURCE)


def test_a_repeated_claim_does_not_interrupt_a_programme(vm, tv):
    tv.forget()
    tv.power.write_bytes(tv.ON)
    vm.start()
    tv.wait_for(tv.ACTIVE_SOURCE)
    tv.forget()
    tv.pulse_hot_plug()
    vm.sh("/busybox chvt 1")
    vm.wait_for(UNCLAIMED)
    vm.sh("/busybox chvt 2")
    tv.wait_until_claimed()
    worker = vm.status()["worker_pid"]
    vm.sh(f"kill -KILL {worker}")
    vm.wait_for(f"[ ! -e /proc/{worker} ] && tvcon status")
    tv.wait_until_claimed()
    assert_unannounced(tv)
    assert tv.REQUEST_ACTIVE_SOURCE not in tv.heard()


@pytest.mark.parametrize("power", [CecTv.STANDBY, CecTv.SILENT], ids=["standby", "silent"])
def test_starting_does_not_wake_a_set(vm, tv, power):
    tv.forget()
    tv.power.write_bytes(power)
    vm.start()
    tv.wait_for(tv.GIVE_POWER_STATUS)
    assert_unannounced(tv)


def test_an_lg_set_is_greeted_in_its_own_way_and_no_other_is(vm, tv):
    def answer(command):
        return tv.send(f"--custom-command cmd=0x89,payload={command}")

    def become(vendor):
        vm.sh(f"cec-ctl -d0 --tv --vendor-id {vendor}")

    become("0x00e091")
    tv.forget()
    tv.power.write_bytes(tv.ON)
    vm.start()
    tv.wait_for(tv.ACTIVE_SOURCE)
    assert "0x00e091" in tv.send("--give-device-vendor-id")
    for question, reply in ("0x01", "890205"), ("0x04:0x00", "890501"), ("0xa0", "9000"):
        answer(question)
        vm.wait_for(lambda: bytes.fromhex(reply) in tv.messages(), tv.messages)

    become("0x0000f0")
    vm.wait_for("! cec-ctl -d1 | grep -q 0x00e091")
    tv.wait_until_claimed()
    answer("0x01")
    vm.wait_for(lambda: bytes.fromhex("008900") in tv.messages(), tv.messages)
    assert vm.messages() == ""


def test_cec(vm, tv):
    tv.forget()
    tv.power.write_bytes(tv.ON)
    shell = Typescript(vm, NO_REPEAT)
    tv.wait_until_claimed()
    assert "name: tvcon" in tv.send("--give-osd-name")
    assert "pwr-state: on" in tv.send("--give-device-power-status")
    tv.wait_for(tv.ACTIVE_SOURCE)
    vm.wait_for("cec-ctl -s -d0 --request-active-source | grep -q 'phys-addr: 1.0.0.0'")
    vm.sh("cec-ctl -d0 --active-source phys-addr=0.0.0.0")
    assert "1.0.0.0" not in vm.sh("cec-ctl -s -d0 --request-active-source")

    # No other reader, such as logind, hears of the power button.
    vm.sh("""cd /sys/class/rc; for rc in rc*; do grep -qs vid-out $rc/input*/name || continue
            exec 3</dev/input/$(ls $rc/input* | grep ^ev); cat <&3 >/scratch/overheard &
        done""")
    tv.press("power", "5", "right")
    wait_for_view(vm, "log")
    tv.press("left")
    wait_for_view(vm, "console")
    assert (vm.scratch / "overheard").read_bytes() == b""
    assert shell.line("a") == "a"

    for leave, come_back in (("/busybox chvt 1", "/busybox chvt 2"),
                             ("tvcon set cec off", "tvcon set cec on")):
        vm.sh(leave)
        vm.wait_for(UNCLAIMED)
        vm.sh(come_back)
        tv.wait_until_claimed()

    vm.sh("echo vivid.0 >/sys/bus/platform/drivers/vivid/unbind")
    vm.wait_for(f"! ls -l /proc/{vm.status()['worker_pid']}/fd | grep /dev/cec")
    assert vm.messages() == ""
