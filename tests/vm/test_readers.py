"""Debian's Speakup, BRLTTY and Fenrir, with files and a socket for their voices and displays."""

import re
import struct
import subprocess

import pytest

from tests.cli.support import ROOT
from tests.vm.console import shows_our_picture, switch_by_key
from tests.vm.rig import Vm

SHELL = "env PS1=ready: bash --norc"
FENRIR = ";".join(["speech#driver=debugDriver", "sound#enabled=False",
                   "general#debugFile=/tmp/fenrir.log"])
# A Braille display of 40 cells. Its keys come from a pipe.
DISPLAY = """
import select, socket, os
link = socket.socket(socket.AF_UNIX)
link.connect("/tmp/braille")
link.sendall(b"cells 40\\n")
keys = os.open("/tmp/keys", os.O_RDWR)
while True:
    if keys in select.select([link, keys], [], [])[0]:
        link.sendall(os.read(keys, 4096))
    else:
        os.write(1, link.recv(4096) or exit())
"""


@pytest.fixture(scope="module")
def machine():
    """The readers' packages are laid over the guest's /usr."""
    packages = subprocess.run([ROOT / "tools/unpack-packages", "amd64", "brltty", "fenrir"],
                              check=True, stdout=subprocess.PIPE, text=True).stdout.strip()
    # An emulated processor would take minutes over Fenrir's hundreds of files.
    subprocess.run(["/usr/bin/python3", "-m", "compileall", "-qq", f"{packages}/usr/lib/python3"])
    with Vm("bochs", share=packages) as guest:
        guest.modprobe("overlay")
        guest.sh("""/busybox mount -t overlay -o ro,lowerdir=/mnt/usr:/usr readers /usr
            /busybox cp -r /mnt/etc/brltty /mnt/etc/fenrirscreenreader /etc""")
        yield guest


def mirror(vm):
    """The rows that /dev/vcsu has, and the cursor's column and row."""
    vm.sh("/busybox cat /dev/vcsa2 >/scratch/vcsa; /busybox cat /dev/vcsu2 >/scratch/vcsu")
    rows, cols, *cursor = struct.unpack_from("4B", (vm.scratch / "vcsa").read_bytes())
    text = (vm.scratch / "vcsu").read_bytes().decode("utf-32-le")
    return [text[y * cols:][:cols].rstrip() for y in range(rows)], cursor


def mirrored(vm):
    return "\n".join(mirror(vm)[0]) + "\n"


def wait_until_mirrored(vm):
    vm.wait_for(lambda: mirrored(vm) == vm.text(), lambda: mirrored(vm) + vm.text())


def start(vm, flags=""):
    vm.start(flags, command=SHELL)
    vm.wait_for_text("ready:")


def run(vm, command, result):
    vm.type(command + "\n")
    vm.wait_for_text(result)


def said(vm, name):
    path = vm.scratch / name
    return path.read_text(errors="replace") if path.exists() else ""


def wait_to_hear(vm, name, words, since=0):
    vm.wait_for(lambda: words in said(vm, name)[since:], lambda: repr(said(vm, name)[-3000:]))


@pytest.fixture
def background(vm):
    """Starts a program with its output in /scratch/NAME, and ends it and its children after."""
    groups = []
    yield lambda name, command: groups.append(
        int(vm.sh(f"setsid {command} >/scratch/{name} 2>&1 & echo $!")))
    for group in groups:
        vm.sh(f"kill -9 -{group}", check=False)


def test_the_vt_is_blank_until_something_reads_it_and_after(vm, background):
    start(vm)
    assert not mirrored(vm).strip()
    before = len(mirror(vm)[0])
    holder = int(vm.sh("/busybox sleep 600 </dev/vcsa & echo $!"))
    wait_until_mirrored(vm)
    assert mirror(vm)[1] == [6, 0]
    run(vm, r"printf '\e[8mhidden\e[m caf\u00e9 \u03bb\n'", "café λ")
    vm.wait_for(lambda: "\n       café λ\n" in mirrored(vm), lambda: mirrored(vm))
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.sh(f"kill {holder}")
    vm.wait_for(lambda: not mirrored(vm).strip())
    assert len(mirror(vm)[0]) == before
    run(vm, "echo $((6*7))", "42")
    vm.wait_for(lambda: shows_our_picture(vm))


def test_every_view_and_size_is_mirrored(vm):
    start(vm, "--screen-reader on")
    wait_until_mirrored(vm)
    vm.sh("echo '<0>a word from the kernel' >/dev/kmsg")
    run(vm, "seq 100", "100\nready:")
    wait_until_mirrored(vm)
    vm.press("ctrl-shift-l")
    vm.wait_for_text("a word from the kernel")
    vm.wait_for(lambda: mirrored(vm).count("a word from the kernel") == 1)
    vm.press("ctrl-shift-t")
    vm.wait_for(lambda: vm.status()["view"] == "pages" and len(mirror(vm)[0]) == 25)
    vm.wait_for(lambda: re.search(r"[A-Za-z]{5}", mirrored(vm)))
    assert re.search("[▀-▟\U0001fb00-\U0001fbff]", vm.text())
    assert not re.search("[▀-▟\U0001fb00-\U0001fbff]", mirrored(vm))
    vm.press("compose")
    vm.wait_for(lambda: "Switch view" in mirror(vm)[0][mirror(vm)[1][1]], lambda: mirrored(vm))
    vm.tvcon("view", "console")
    vm.sh(": </dev/tty3")  # The kernel's keys switch only to a VT that has been opened.
    for size in ("200x60", "32x15"):
        vm.tvcon("mode", size)
        wait_until_mirrored(vm)
        switch_by_key(vm, 3)
        switch_by_key(vm, 2)
        wait_until_mirrored(vm)
    vm.tvcon("mode", "terminal")
    vm.wait_for(lambda: shows_our_picture(vm))
    borrower = vm.sh("tvcon lend /busybox sleep 600 & echo $!")
    vm.wait_for(lambda: not mirrored(vm).strip())
    vm.sh(f"kill {borrower}")
    wait_until_mirrored(vm)
    vm.wait_for(lambda: shows_our_picture(vm))
    run(vm, "cat; echo $((5*5))", "5))")
    vm.press("ctrl-d")
    vm.wait_for_text("\n25\n")


def test_a_logout_or_a_kill_leaves_no_text(vm):
    vm.start("--screen-reader on --login 'env PS1=ready: dash'", command="")
    vm.wait_for(lambda: "ready:" in mirrored(vm))
    run(vm, "echo private", "\nprivate")
    wait_until_mirrored(vm)
    vm.type("exit\n")
    vm.wait_for(lambda: mirrored(vm).startswith("ready:\n\n\n"), lambda: mirrored(vm))
    vm.sh(f"kill -9 {vm.pid}")
    vm.wait_for(lambda: not mirrored(vm).strip())


def test_brltty_shows_the_line_types_and_routes_the_cursor(vm, background):
    start(vm)
    (vm.scratch / "display.py").write_text(DISPLAY)
    vm.sh("/busybox mkfifo /tmp/keys")
    background("brltty", "brltty -n -e -q -N -f /dev/null -b vr -d server:/tmp/braille -s no -x lx"
                         " -W /tmp/writable -U /tmp/updatable")
    vm.wait_for("test -S /tmp/braille", lambda: said(vm, "brltty"))
    background("braille", "python3 /scratch/display.py")
    wait_to_hear(vm, "braille", 'Visual "ready: ')
    vm.type("echo abcd")
    wait_to_hear(vm, "braille", 'Visual "ready:echo abcd ')
    vm.sh("echo route 13 >/tmp/keys")
    vm.wait_for(lambda: mirror(vm)[1] == [13, 0], lambda: said(vm, "brltty") + str(mirror(vm)))
    vm.sh(f"echo passchar {ord('X')} >/tmp/keys")
    wait_to_hear(vm, "braille", 'Visual "ready:echo abXcd ')
    vm.sh("echo key_enter >/tmp/keys")
    vm.wait_for_text("\nabXcd\n")
    vm.wait_for(lambda: shows_our_picture(vm))


def test_fenrir_speaks_and_keeps_its_keys(vm, background):
    start(vm)
    background("fenrir", f"python3 -u /usr/bin/fenrir -o '{FENRIR}'")
    wait_to_hear(vm, "fenrir", "Start Fenrir")
    wait_until_mirrored(vm)
    vm.wait_for(lambda: vm.press("kp_8") or "ready" in said(vm, "fenrir"),
                lambda: said(vm, "fenrir"))
    vm.sh("printf 'clear; echo straw%s' berry >/tmp/say")
    run(vm, ". /tmp/say", "strawberry")
    wait_to_hear(vm, "fenrir", "strawberry")
    run(vm, "echo $((6*7))", "42")
    wait_to_hear(vm, "fenrir", "42")
    assert said(vm, "fenrir").count("strawberry") == 1
    since = len(said(vm, "fenrir"))
    vm.press("kp_7")
    wait_to_hear(vm, "fenrir", "42", since)
    run(vm, "echo $((7*7))", "\n42\nready:echo $((7*7))\n49\n")


def test_speakup_speaks_each_line_once_and_keeps_its_keys(vm, background):
    start(vm)
    vm.modprobe("speakup_soft")
    vm.sh("echo 1 >/sys/accessibility/speakup/no_interrupt")
    background("speech", "/busybox cat /dev/softsynthu")
    wait_until_mirrored(vm)
    vm.wait_for(lambda: vm.press("kp_8") or "ready" in said(vm, "speech"))
    vm.sh("echo 'seq -f line%gx 100; for i in 1 2 3; do echo again; done' >/tmp/say")
    run(vm, ". /tmp/say", "again\nready:")
    vm.wait_for(lambda: said(vm, "speech").count("again") >= 3, lambda: repr(said(vm, "speech")))
    assert re.findall(r"line(\d+)x", said(vm, "speech")) == [str(n) for n in range(1, 101)]
    assert said(vm, "speech").count("again") == 3
    vm.wait_for(lambda: shows_our_picture(vm))

    since = len(said(vm, "speech"))
    vm.press("kp_7")
    wait_to_hear(vm, "speech", "again", since)
    vm.press("caps_lock-u", "ctrl-shift-t", "ctrl-shift-t")
    vm.wait_for(lambda: vm.status()["view"] == "console")
    run(vm, "echo $((6*7))", "\nready:echo $((6*7))\n42\n")

    since = len(said(vm, "speech"))
    vm.press("up")
    wait_to_hear(vm, "speech", "echo", since)


def test_on_a_frame_buffer_the_kernel_draws_nothing_over_the_picture():
    bound = "/busybox grep 1 /sys/class/vtconsole/vtcon1/bind"
    with Vm("fbdev") as vm:
        start(vm, "--screen-reader on --background '#102030'")
        wait_until_mirrored(vm)
        vm.wait_for(lambda: vm.screen().getpixel((512, 384)) == (0x10, 0x20, 0x30))
        vm.sh(r"printf '\033[41m\033[2J' >/dev/tty2")
        assert vm.screen().getpixel((512, 384)) == (0x10, 0x20, 0x30)
        vm.sh(f"kill -9 {vm.pid}")
        vm.wait_for(bound)
