"""Nobody sees a password, and nobody takes the screen from one."""

import re

from tests.vm.console import shows_our_picture
from tests.vm.displays import STEADY

RIG = {"display": "bochs"}
# It treats the terminal as login does, and lets in user 1000.
LOGIN = """printf 'login: '; read -r name; stty -echo; printf 'Password: '; read -r word
stty echo; echo "$name $word" >/scratch/typed; chown 1000 "$(tty)"; printf '\\nwelcome'; read -r _
"""
GUEST = "setpriv --reuid 2000 --regid 77 --clear-groups tvcon"
PAGE = r"printf 'PN,10000\nOL,1,the feed\n'"


def start(vm, flags=""):
    (vm.scratch / "login").write_text(LOGIN)
    vm.sh("/busybox mkdir -p /etc; echo tvcon:x:77: >/etc/group")
    vm.start(f"{STEADY} --login 'sh /scratch/login' {flags}", command="")
    vm.wait_for(lambda: shows_our_picture(vm))


def log_in(vm):
    vm.wait_for_text("login:")
    vm.type("ann\n")
    vm.wait_for_text("Password:")
    vm.type("qzj\n")
    text = vm.wait_for_text("welcome")
    assert (vm.scratch / "typed").read_text() == "ann qzj\n"
    return text


def turn_on_echo(vm):
    """In the menu: Terminal, Local echo."""
    vm.press("alt-f1", "down", "down", "down", "down", "ret", "down", "ret")
    vm.wait_for_text("Local echo")


def test_neither_the_menu_nor_the_last_user_can_show_a_password(vm):
    start(vm)
    turn_on_echo(vm)
    vm.wait_for_text("Log in first")
    vm.save("menu-at-login")
    vm.press("q")
    assert log_in(vm).startswith("login: ann\nPassword:\n")

    turn_on_echo(vm)
    vm.wait_for(lambda: vm.tvcon("get", "echo") == "on\n")
    vm.press("s")
    vm.wait_for_text("only root")
    vm.press("q", "ret")
    assert log_in(vm).startswith("login: ann\nPassword:\n")
    assert vm.sh("/busybox cat /tmp/tvcon.conf") == ""


def test_even_roots_echo_and_hex_debug_hide_a_password(vm):
    start(vm, "--echo")
    assert not set("qzj") & set(log_in(vm))
    vm.tvcon("set", "hex-debug", "on")
    vm.type("\n")
    vm.wait_for_text("6C 6F 67 69 6E")
    vm.type("b\n")
    vm.wait_for_text("50 61 73 73")
    vm.type("q\n")
    text = vm.wait_for_text("77 65 6C")
    assert "(62)" in text and "71" not in text


def test_a_feed_leaves_the_screen_to_somebody_who_is_logging_in(vm):
    start(vm)
    vm.wait_for_text("login:")
    vm.type("ann\n")
    vm.wait_for_text("Password:")
    vm.sh(f"{PAGE} | {GUEST} page -")
    assert vm.status()["view"] == "console"
    vm.press("ctrl-shift-t")
    vm.wait_for_text("the feed")


def cards_held(vm):
    links = vm.sh(f"/busybox ls -l /proc/{vm.status()['monitor_pid']}/fd", check=False)
    return links.count("/dev/dri/card")


def blackouts_during(vm, replace_worker):
    """What the kernel says that it has turned off, from then until the old card is closed."""
    worker = vm.status()["worker_pid"]
    vm.sh("/busybox dmesg -c; echo 0x14 >/sys/module/drm/parameters/debug")
    replace_worker(worker)
    vm.wait_for(f"[ ! -e /proc/{worker} ]")
    vm.wait_for(lambda: cards_held(vm) == 1 and shows_our_picture(vm))
    said = vm.sh("echo 0 >/sys/module/drm/parameters/debug; /busybox dmesg")
    return re.findall(r"(?i)disabling \[(?:CRTC|PLANE).*", said)


def test_the_picture_stays_up_while_a_logout_brings_a_new_worker(vm):
    start(vm)
    log_in(vm)
    assert blackouts_during(vm, lambda _: vm.press("ret")) == []
    assert log_in(vm).startswith("login: ann")
    assert blackouts_during(vm, lambda worker: vm.sh(f"kill -KILL {worker}"))


def test_the_serial_view_loses_nothing_to_a_logout(vm):
    start(vm, "--serial /dev/ttyS2 --view console")
    log_in(vm)
    worker = vm.status()["worker_pid"]
    words = [f"w{number}" for number in range(200)]
    sending = iter(words)
    vm.press("ret")
    for word in sending:
        vm.serial.sendall(f"{word} ".ljust(8).encode())
        if vm.sh(f"[ -e /proc/{worker} ] || /busybox pidof tvcond", check=False).count(" "):
            break
    vm.serial.sendall("".join(word.ljust(8) for word in sending).encode())
    vm.wait_for_text("login:")
    vm.tvcon("view", "serial")
    assert vm.wait_for_text(words[-1]).split() == words
