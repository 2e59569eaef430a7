"""Real pointing devices, real programs, and typing with the TV's remote."""

import pytest
from PIL import ImageChops

from tests.vm.console import shows_our_picture
from tests.vm.displays import STEADY
from tests.vm.remote import CecTv
from tests.vm.test_login import LOGIN

RIG = {"display": "bochs"}
WIDTH, HEIGHT, SPAN = 1280, 720, 0x8000
REPORTER = r"""sh -c 'stty raw -echo; printf "\033[?1000;1006hready"; exec cat >/scratch/heard'"""


def plug(vm, driver):
    """Returns once both of the daemon's processes hold the device."""
    held = "for pid in $(/busybox pidof tvcond); do /busybox ls -l /proc/$pid/fd; done"
    before = vm.sh(held).count("/dev/input/")
    vm.qmp("device_add", driver=driver, id=driver)
    vm.wait_for(lambda: vm.sh(held).count("/dev/input/") == before + 2)
    vm.status()


@pytest.fixture(scope="module")
def tablet(machine):
    start(machine)
    plug(machine, "usb-tablet")
    machine.stop()


def start(vm, flags="", command="bash --norc"):
    vm.sh("/busybox mkdir -p /etc /root; echo root:x:0:0::/root:/bin/sh >/etc/passwd")
    vm.start(f"{STEADY} {flags}", command)
    vm.wait_for(lambda: vm.status()["picture"] and vm.screen().getbbox())
    vm.status()


def send(vm, kind, **data):
    vm.qmp("input-send-event", events=[{"type": kind, "data": data}])


def aim(vm, x, y):
    vm.qmp("input-send-event", events=[
        {"type": "abs", "data": {"axis": "x", "value": int(x * SPAN / WIDTH)}},
        {"type": "abs", "data": {"axis": "y", "value": int(y * SPAN / HEIGHT)}}])


def button(vm, name, *states):
    """QEMU merges what the guest has not fetched, so each change waits for the last."""
    for down in states or (True, False):
        send(vm, "btn", button=name, down=down)
        vm.status()


def aim_at(vm, text, offset=0):
    """At text on the screen, which must fill the display."""
    rows = vm.wait_for_text(text).split("\n")[:-1]
    cols = int(vm.status()["grid"].split("x")[0])
    y = next(y for y, row in enumerate(rows) if text in row)
    aim(vm, (rows[y].index(text) + offset + 0.5) * WIDTH / cols, (y + 0.5) * HEIGHT / len(rows))


def click(vm, text, offset=0):
    aim_at(vm, text, offset)
    button(vm, "left")


def test_text_from_the_log_is_pasted_into_a_shell(vm, tablet):
    start(vm)
    vm.sh("echo 'run echo $((6 * 7))th now' | tvcon log")
    vm.press("ctrl-shift-l")
    aim_at(vm, "echo $((")
    button(vm, "left", True)
    aim_at(vm, "th now", 1)
    button(vm, "left", False)
    vm.wait_for(lambda: vm.tvcon("paste") == "echo $((6 * 7))th")
    vm.save("selection")
    vm.press("ctrl-shift-l")
    aim(vm, WIDTH / 2, HEIGHT / 2)
    button(vm, "middle")
    vm.wait_for_text("echo $((6 * 7))th")
    assert not shows_our_picture(vm), "the pointer is on it"
    vm.type("\n")
    vm.wait_for_text("\n42th\n")
    vm.wait_for(lambda: shows_our_picture(vm))


def test_ctrl_c_ends_a_long_paste_that_nothing_reads(vm):
    start(vm)
    vm.sh("yes 'echo pasted >/scratch/ran' | head -n 4000 | tvcon copy")
    vm.type("echo $((6 * 7)); sleep 600\n")
    vm.wait_for_text("42")
    vm.press("ctrl-shift-v")
    vm.wait_for_text("echo pasted")
    vm.press("ctrl-c")
    vm.wait_for_text("^C")
    vm.type("echo $((7 * 7))\n")
    vm.wait_for_text("49")
    assert not (vm.scratch / "ran").exists()


def test_the_mouse_works_real_programs(vm, tablet):
    start(vm, "--mode wide")
    vm.sh("seq -f 'row %g of text' 99 >/tmp/text; /busybox mkdir /tmp/inner; : >/tmp/inner/found")
    vm.type("vim -u NONE -N -n -c 'set mouse=a' /tmp/text\n")
    click(vm, "row 7 of", 6)
    vm.type("x")
    vm.wait_for_text("row 7 f text")
    button(vm, "wheel-down")
    vm.wait_for(lambda: vm.text().startswith("row 4 "), vm.text)
    vm.type(":q!\n")

    vm.type("htop\n")
    click(vm, "Setup")
    click(vm, "Done")
    click(vm, "Quit")
    vm.wait_for(lambda: "Tasks" not in vm.text(), vm.text)

    vm.type("mc -u /tmp /\n")
    click(vm, "/inner", 2)
    vm.wait_for(lambda: vm.text().count("/inner") == 2, vm.text)
    vm.type("\n")
    vm.wait_for_text("found")
    click(vm, "Quit")
    vm.wait_for(lambda: "Quit" not in vm.text(), vm.text)

    vm.type("tmux new -n one cat \\; neww -n two \\; set mouse on\n")
    vm.wait_for_text("two*")
    click(vm, "one-")
    vm.wait_for_text("one*")


@pytest.mark.parametrize("flags, x, y, cell", [
    ("--scale fit --overscan 10", 128 + 16 * 9 + 8, 72 + 19.2 * 4.5, "10;5"),
    ("--rotate 180", 20 * 3 + 10, 24 * 2 + 12, "61;28"),
    ("--rotate 90 --scale fill", 1280 * 2.5 / 30, 720 * 4.5 / 64, "60;3"),
])
def test_a_tablet_hits_the_cell_that_is_drawn_there(vm, tablet, flags, x, y, cell):
    start(vm, flags, REPORTER)
    before = vm.screen()
    aim(vm, x, y)
    button(vm, "left")
    heard = vm.scratch / "heard"
    vm.wait_for(lambda: heard.read_text() == f"\033[<0;{cell}M\033[<0;{cell}m", heard.read_text)
    left, top, right, bottom = vm.wait_for(
        lambda: ImageChops.difference(before, vm.screen()).getbbox())
    assert min(abs(left - x), abs(right - x)) < 8 and min(abs(top - y), abs(bottom - y)) < 8


def test_a_click_follows_a_page_number_and_a_label(vm, tablet):
    start(vm, "--scale fill")
    (vm.scratch / "pages.tti").write_text(
        "PN,10000\nOL,5,See 200\nPN,20000\nOL,5,Second\nOL,24,\033ARed\033BOnwards\n"
        "FL,100,300,8FF,8FF,8FF,100\nPN,30000\nOL,5,Third\n")
    vm.tvcon("page", "/scratch/pages.tti")
    click(vm, "See 200", 5)
    click(vm, "Onwards", 2)
    vm.wait_for_text("Third")


def test_a_mouse_comes_and_goes_with_its_button_down(vm):
    start(vm, command=REPORTER)
    plug(vm, "usb-mouse")
    for axis in "xy":
        for _ in range(6):
            send(vm, "rel", axis=axis, value=127)
            vm.status()
    button(vm, "right", True)
    heard = vm.scratch / "heard"
    vm.wait_for(lambda: heard.read_text() == "\033[<2;64;30M", heard.read_text)
    vm.qmp("device_del", id="usb-mouse")
    vm.wait_for(lambda: heard.read_text().endswith("\033[<2;64;30m"), heard.read_text)


def test_somebody_logs_in_with_the_remote_alone(vm):
    tv = CecTv(vm)
    (vm.scratch / "login").write_text(LOGIN)
    start(vm, "--remote-keyboard --login 'sh /scratch/login'", command="")
    tv.wait_until_claimed()
    enter = "up", "up", "ok", "down", "down"
    tv.press("ok", "left", "ok", "left", "ok", *enter)
    vm.wait_for_text("login: nm\nPassword:")
    vm.save("remote-keyboard")
    tv.press("down", "ok", "up", "7", *enter)
    vm.wait_for_text("welcome")
    assert (vm.scratch / "typed").read_text() == "nm .7\n"
