"""The serial view on a 16550 and a USB adapter, the aux pins, and the setup menu, on composite."""

import socket
import time

from tests.vm.remote import Infrared, wait_until_open
from tests.vm.rig import PATIENCE

RIG = {"display": "composite"}
PARAMETERS = "/sys/module/faketv/parameters"


def start(vm, flags="", config=""):
    vm.start(flags, config=config)
    wait_until_open(vm, "/dev/input/event0")


def receive(link, size):
    answer = b""
    while len(answer) < size:
        answer += link.recv(size - len(answer))
    return answer


def ask(vm, query, size):
    vm.serial.sendall(query)
    return receive(vm.serial, size)


def pins(vm):
    """Which lines are outputs, and the levels of all."""
    return tuple(map(int, vm.sh(f"cat {PARAMETERS}/pin_outputs {PARAMETERS}/pin_levels").split()))


def get(vm, key):
    return vm.tvcon("get", key).strip()


def wait_for_lines(vm, lines):
    vm.wait_for(lambda: vm.screen().height == lines)


def test_a_tellymate_drives_the_pins_and_the_signal(vm):
    start(vm, "--serial /dev/ttyS2 --baud 57600 --dialect tellymate --norm pal "
              "--aux-pins gpiochip0:0,faketv:1,0:2,/dev/gpiochip0:3")
    vm.serial.sendall(b"\x1b_1Stick men\r\n\x1bTc01038107c1010284400" + b"\xc0" * 20)
    vm.wait_for_text("Stick men\n" + "└" * 20)
    assert "57600" in vm.sh("stty -F /dev/ttyS2 speed")
    vm.type("Hi\n")
    assert receive(vm.serial, 3) == b"Hi\r"
    vm.save("tellymate")

    assert ask(vm, b"\x1b~~~~\x1bq3#\x1br12\x1bq4", 1) == b"#"
    assert pins(vm) == (0b0011, 0b0010)
    vm.sh(f"echo {0b1010} >{PARAMETERS}/pin_levels")
    assert ask(vm, b"\x1bs4\x1bs23\x1bs24", 3) == b"* !"

    assert ask(vm, b"\x1b^5\x1by=\x1b^5", 2) == b"\1\0"
    wait_for_lines(vm, 480)
    vm.serial.sendall(b"\x1bx;")
    wait_for_lines(vm, 1)
    vm.press("alt-f1")
    wait_for_lines(vm, 480)
    vm.press("q")
    wait_for_lines(vm, 1)
    vm.serial.sendall(b"\x1bz")
    wait_for_lines(vm, 576)
    assert pins(vm)[0] == 0

    vm.tvcon("set", "aux-pins", "0:3,0:3,0:4")
    assert "Aux2 is '0:3': the line is in use; Aux3 is '0:4': no such" in vm.messages()
    assert ask(vm, b"\x1b~~~~\x1bq11\x1bq21", 1) == b"!"
    assert pins(vm)[0] == 0b1000

    # This UART stops at 115,200.
    vm.tvcon("set", "baud", "921600")
    assert "cannot run at 921600 baud" in vm.messages()
    vm.tvcon("set", "baud", "auto")
    vm.serial.sendall(b"UUUUU\x1bQ")
    vm.wait_for_text("115200 baud")


def assert_a_framing_that_is_dropped_is_reported(vm):
    """The adapter's driver takes six bits without complaint, and goes on with eight."""
    vm.tvcon("set", "framing", "7E2")
    assert "cannot do" not in vm.messages()
    vm.tvcon("set", "framing", "6N1")
    assert "/dev/ttyUSB0 cannot do 6N1" in vm.messages()


def test_a_usb_adapter_is_reopened_when_it_returns(vm):
    vm.modprobe("ftdi_sio")
    start(vm, "--serial /dev/ttyUSB0 --baud 921600 --dialect rdt64 --hex-debug --cr-out")
    vm.wait_for_text("/dev/ttyUSB0 is missing")
    for visit in 1, 2:
        path = str(vm.scratch / f"adapter{visit}")
        vm.qmp("chardev-add", id=f"wire{visit}", backend={"type": "socket", "data": {
            "addr": {"type": "unix", "data": {"path": path}}, "server": True, "wait": False}})
        with socket.socket(socket.AF_UNIX) as wire:
            wire.settimeout(PATIENCE)
            wire.connect(path)
            vm.qmp("device_add", driver="usb-serial", id=f"usb{visit}", chardev=f"wire{visit}")
            vm.wait_for(lambda: vm.messages().count("is open at 921600") == visit, vm.messages)
            vm.type("Hi\n")
            assert receive(wire, 4) == b"Hi\r\n"
            wire.sendall(b"Huh\r\n")
            vm.wait_for(lambda: vm.text().count("(48)(69)(0D)(0A) 48 75 68 0D 0A") == visit,
                        vm.text)
            if visit == 2:
                assert_a_framing_that_is_dropped_is_reported(vm)
            vm.qmp("device_del", id=f"usb{visit}")
            vm.wait_for(lambda: vm.messages().count("is missing") == visit + 1, vm.messages)


def test_the_menu_reverts_what_is_risky_and_saves_the_rest(vm):
    remote = Infrared(vm)
    start(vm, config="# Mine.\nserial = /dev/ttyS2\nnorm = ntsc\n")
    remote.wait_until_open()
    to_the_norm = "down", "ok", "down", "down", "down", "down"

    def try_pal():
        while get(vm, "norm") != "pal":
            remote.press("right")
        wait_for_lines(vm, 576)

    remote.press("menu", *to_the_norm, "right")
    vm.wait_for_text("Going back in")
    assert get(vm, "norm") != "ntsc"
    vm.press("alt-f1")
    vm.wait_for(lambda: get(vm, "norm") == "ntsc")

    remote.press("ok", *to_the_norm)
    started = time.monotonic()
    try_pal()
    vm.save("setup-trial")
    vm.serial.sendall(b"heard meanwhile")
    vm.wait_for_text("back as it was")
    assert time.monotonic() - started >= 14
    wait_for_lines(vm, 480)

    try_pal()
    remote.press("down", "ok", "up", "up", "up", "up", "ok")
    vm.wait_for(lambda: vm.status()["view"] == "testcard")
    remote.press("back")
    vm.wait_for_text("Test card")
    remote.press("back", "down", "down", "down", "ok", "down", "ok", "back")  # Terminal: echo.
    remote.press("down", "ok", "right", "back")  # Serial port: the next rate.
    remote.press("down", "down", "down", "down", "ok")
    vm.wait_for_text("Saved.")
    vm.save("setup")
    remote.press("down", "ok")
    vm.wait_for_text("heard meanwhile")

    saved = vm.sh("cat /tmp/tvcon.conf")
    assert saved.startswith("# Mine.\n")
    vm.stop()
    start(vm, config=saved)
    assert [get(vm, key) for key in ("norm", "baud", "echo")] == ["pal", "14400", "on"]
    wait_for_lines(vm, 576)
    vm.type("typed")
    vm.wait_for_text("typed")
    assert receive(vm.serial, 5) == b"typed"
