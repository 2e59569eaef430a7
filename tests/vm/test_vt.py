"""Taking the VT, leaving it, lending it and giving it back, with no service manager."""

import subprocess

import pytest

from tests.cli.support import ROOT
from tests.vm.console import kernel_console_text, shows_our_picture, switch_by_key, vt_in_front

RIG = {"display": "bochs"}
MAGENTA, BLUE = (255, 0, 255), (0, 0, 170)
KDSKBMODE, K_UNICODE = 0x4B45, 3
SHELL = "env PS1=ready: dash"


@pytest.fixture(scope="module")
def borrower(machine):
    """Makes `borrow` a command of the guest's."""
    subprocess.run(f"cc -o {machine.scratch}/borrower tests/vm/borrower.c "
                   "$(pkg-config --cflags --libs libdrm)", shell=True, check=True, cwd=ROOT)
    machine.sh("""cd /sys/bus/serio/devices/serio0/input/input*
        printf '#!/bin/sh\\necho $$ >/tmp/borrower\\nexec /scratch/borrower /dev/input/%s\\n' \\
            event* >/borrow
        /busybox chmod +x /borrow""")


def start(vm):
    vm.start(command=SHELL)
    vm.wait_for_text("ready:")
    vm.wait_for(lambda: shows_our_picture(vm))


def assert_typing_works(vm, number):
    vm.type(f"echo $(({number}+1))\n")
    vm.wait_for_text(f"\n{number + 1}\n")
    vm.wait_for(lambda: shows_our_picture(vm))


def assert_kernel_console_works(vm, word):
    """VT 2 reads keys, draws them, and can be left."""
    vm.sh("/busybox chvt 2; /busybox sleep 600 </dev/tty2 &")
    vm.sh(r"printf '\033[44m\033[2J' >/dev/tty2")
    vm.wait_for(lambda: vm.screen().getpixel((640, 600)) == BLUE)
    vm.type(word)
    vm.wait_for(lambda: word in kernel_console_text(vm, 2))
    switch_by_key(vm, 1)


def test_keys_go_only_to_the_vt_in_front(vm):
    start(vm)
    vm.sh("/busybox sleep 600 </dev/tty3 &")
    for _ in range(2):
        switch_by_key(vm, 3)
        assert not vm.status()["active"]
        assert "/dev/input" not in vm.sh(f"/busybox ls -l /proc/{vm.status()['worker_pid']}/fd")
        vm.type("away")
        vm.wait_for(lambda: "away" in kernel_console_text(vm, 3) and not shows_our_picture(vm))
        switch_by_key(vm, 2)
        vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 10)
    assert "away" not in vm.text()
    assert "echo" not in kernel_console_text(vm, 2)
    assert vm.messages() == ""

    vm.type("exit\n")
    vm.wait_for(lambda: vt_in_front(vm) == "tty1")
    assert_kernel_console_works(vm, "ended")


def test_a_stuck_worker_cannot_keep_the_display(vm):
    start(vm)
    worker = vm.status()["worker_pid"]
    vm.sh(f"kill -STOP {worker}; /busybox chvt 3")
    vm.type("secret")
    vm.sh(f"/busybox chvt 2; kill -CONT {worker}")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 20)
    assert "secret" not in vm.text()


def test_the_picture_and_the_shell_survive_the_worker(vm):
    start(vm)
    vm.type("kept=30\necho set\n")
    vm.wait_for_text("\nset\n")
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    vm.wait_for(lambda: vm.tvcon("status", check=False).startswith("output"))
    vm.type("echo $kept\n")
    vm.wait_for_text("30\n")
    vm.wait_for(lambda: shows_our_picture(vm))


def test_the_vt_is_usable_after_every_tvcond_is_killed(vm):
    start(vm)
    vm.sh("kill -KILL $(/busybox pidof tvcond)")
    assert_kernel_console_works(vm, "killed")


def test_a_failed_start_leaves_the_vt_as_it_was(vm):
    said = vm.sh("tvcond --vt 2 --font /gone -- true; echo status $?")
    assert said.count("\n") == 2 and "/gone" in said and said.endswith("status 1\n")
    vm.wait_for(lambda: vt_in_front(vm) == "tty1")
    assert_kernel_console_works(vm, "failed")


def test_a_vt_in_use_is_left_alone(vm):
    start(vm)
    for flags in ("--socket /tmp/second -- true", "--restore-vt"):
        assert "another tvcond has VT 2" in vm.sh(f"tvcond --vt 2 {flags}", check=False)
    # As logind does after a compositor, and console-setup during the boot.
    vm.sh(f"perl -e 'ioctl STDIN, {KDSKBMODE}, {K_UNICODE} or die' </dev/tty2")
    vm.sh(r"printf '\033[2J' >/dev/tty2; /busybox sleep 600 </dev/tty2 &")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 40)
    assert "echo" not in kernel_console_text(vm, 2)


def test_a_program_borrows_the_display_and_the_keyboard(vm, borrower):
    start(vm)
    assert "modeset: Permission denied" in vm.sh("/borrow", check=False)

    def lend(flags=""):
        vm.type(f"tvcon lend {flags}/borrow\n")
        vm.wait_for(lambda: vm.screen().getpixel((0, 0)) == MAGENTA, vm.text)

    lend()
    vm.type("zzq")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 50)
    assert "zz" not in vm.text()

    lend()
    vm.sh("read -r pid </tmp/borrower; read -r _ _ _ lender _ </proc/$pid/stat; kill -KILL $lender")
    vm.wait_for(lambda: shows_our_picture(vm))

    lend("--keep-keyboard ")
    vm.press("ctrl-c")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 60)


@pytest.mark.parametrize("grab", ["", "GRAB=1 "])
def test_a_key_takes_the_display_back_from_a_hung_borrower(vm, borrower, grab):
    start(vm)
    vm.type(f"{grab}tvcon lend /borrow\n")
    vm.wait_for(lambda: vm.screen().getpixel((0, 0)) == MAGENTA, vm.text)
    vm.sh("read -r pid </tmp/borrower; kill -STOP $pid")
    vm.press("backspace", "ctrl-backspace", "alt-backspace")
    assert not vm.status()["active"]
    chord = "ctrl", "alt", "backspace"
    if grab:
        vm.keys(*((key, True) for key in chord))
        vm.wait_for(lambda: "take the display back" in vm.messages())
        vm.keys(*((key, False) for key in chord))
    else:
        vm.press("-".join(chord))
    vm.wait_for(lambda: shows_our_picture(vm))
    assert_typing_works(vm, 70)


def test_it_waits_for_a_program_that_had_the_display_first(vm, borrower):
    vm.sh("/borrow &")
    vm.wait_for(lambda: vm.screen().getpixel((0, 0)) == MAGENTA)
    vm.start(command=SHELL)
    vm.wait_for(lambda: "another program is using" in vm.messages())
    vm.sh("read -r pid </tmp/borrower; kill $pid")
    vm.wait_for(lambda: shows_our_picture(vm))
