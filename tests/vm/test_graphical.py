"""Debian's graphical programs, typed at the console by an ordinary user without `tvcon lend`."""

import subprocess

import pytest

from tests.cli.support import ROOT
from tests.vm.console import shows_our_picture
from tests.vm.rig import Vm

PACKAGES = """libdrm-tests kmscube mpv libsdl2-tests libgl1-mesa-dri libegl-mesa0 libgles2 libegl1
    libgl1 weston cage xserver-xorg-core xserver-xorg-input-evdev xinit x11-apps seatd""".split()
ADVICE = "Start that program with tvcon lend"
MODETEST = "modetest -M bochs-drm -s Virtual-1:1024x768"
SDL_GAME = "/usr/libexec/installed-tests/SDL2/testdrawchessboard"
CAGE = "WLR_RENDERER=pixman WLR_XWAYLAND=/usr/bin/true cage weston-simple-shm"
EMPTY = 640, 560, 1280, 720
AS_USER = "setpriv --reuid={0} --regid={0} --clear-groups"
SHELL = f"""sh -c 'chown 1000 /proc/self/fd/0; exec {AS_USER.format(1000)} env PS1=ready: \
    HOME=/tmp/home XDG_RUNTIME_DIR=/tmp/home XDG_VTNR=2 SDL_FRAMEBUFFER_ACCELERATION=opengles2 \
    bash --norc'"""


def unpack_programs():
    return subprocess.check_output([ROOT / "tools/unpack-packages", "amd64", *PACKAGES],
                                   text=True).strip()


def boot():
    guest = Vm("bochs", share=unpack_programs(), udev=True)
    guest.modprobe("overlay")
    guest.sh("""set -e
        /busybox umount /mnt
        /busybox mount -t 9p -o trans=virtio,msize=512000,ro,cache=loose mnt /mnt
        /busybox mount -t overlay -o lowerdir=/mnt/usr:/usr programs /usr
        /busybox chmod 666 /dev/dri/card0 /dev/input/event*
        /busybox chmod 1777 /dev/shm /tmp
        install -d -o 1000 -m 700 /tmp/home""")
    return guest


@pytest.fixture(scope="module")
def machine():
    with boot() as guest:
        yield guest


def start(vm):
    vm.start(command=SHELL)
    vm.wait_for_text("ready:")
    vm.wait_for(lambda: shows_our_picture(vm))


def run(vm, command):
    """Only the Enter is typed, since keys are slow."""
    (vm.scratch / "program").write_text(f"{command}; echo It has ended")
    vm.type(". /scratch/program\n")


def wait_for_colours(vm, name):
    """Our own picture is 1280x720, with few colours and nothing at the bottom right."""
    def has_drawn():
        assert "It has ended" not in (text := vm.text()), text
        screen = vm.screen()
        return screen.getbbox() and (screen.size != (1280, 720) or screen.crop(EMPTY).getbbox()
                                     or len(screen.getcolors(1 << 24)) > 256)

    vm.wait_for(lambda: not vm.status()["active"] and has_drawn(), vm.text)
    vm.save(f"graphical-{name}")


def assert_console_is_back(vm):
    vm.wait_for(lambda: vm.status()["active"] and shows_our_picture(vm), vm.text)
    vm.type("echo $((6*7))\n")
    text = vm.wait_for_text("\n42\n")
    assert "not found" not in text and ADVICE not in text


def pid_of(vm, name):
    return vm.sh(f"/busybox pidof {name}").split()[0]


def from_elsewhere(user, command):
    """With a terminal, as over SSH."""
    return f"script -qec '{AS_USER.format(user)} {command}' /dev/null"


@pytest.mark.parametrize("ending", ["ret", "ctrl-c", "ctrl-z", "ctrl-alt-backspace", "kill"])
def test_modetest_has_the_display_until_it_ends(vm, ending):
    start(vm)
    run(vm, MODETEST)
    wait_for_colours(vm, "modetest")
    if ending == "kill":
        vm.type("zz")
        vm.sh(f"kill -KILL {pid_of(vm, 'modetest')}")
    else:
        vm.press(ending)
    assert_console_is_back(vm)


def test_the_daemons_own_command_may_be_graphical(vm):
    vm.start(command=MODETEST)
    wait_for_colours(vm, "command")


def test_kmscube(vm):
    start(vm)
    run(vm, "kmscube")
    wait_for_colours(vm, "kmscube")
    vm.type("zz")
    vm.press("ctrl-c")
    assert_console_is_back(vm)


def test_mpv_reads_its_keys_from_the_terminal(vm):
    start(vm)
    run(vm, "mpv --vo=drm --load-scripts=no --osc=no av://lavfi:smptebars=rate=1")
    wait_for_colours(vm, "mpv")
    vm.press("q")
    assert_console_is_back(vm)


def test_a_games_keys_do_not_reach_the_shell(vm):
    start(vm)
    run(vm, SDL_GAME)
    wait_for_colours(vm, "sdl")
    vm.type("zz\nzz")
    vm.press("esc")
    assert_console_is_back(vm)


def test_a_compositor_gets_its_devices_from_seatd(vm):
    seatd = vm.sh("seatd >/dev/null 2>&1 & echo $!")
    vm.wait_for("/busybox chmod 666 /run/seatd.sock")
    start(vm)
    run(vm, CAGE)
    wait_for_colours(vm, "cage")
    vm.type("zz\n")
    vm.sh(f"kill {pid_of(vm, 'weston-simple-shm')}")
    assert_console_is_back(vm)
    vm.sh(f"kill {seatd}")


def test_root_may_take_it_from_elsewhere_but_no_other_user(vm):
    start(vm)
    assert "Permission denied" in vm.sh(from_elsewhere(1001, MODETEST), check=False)
    vm.sh(f"/busybox sleep 600 | {from_elsewhere(0, MODETEST)} &")
    wait_for_colours(vm, "root")
    vm.sh(f"kill {pid_of(vm, 'modetest')}")
    assert_console_is_back(vm)


def test_nobody_takes_it_from_a_password(vm):
    start(vm)
    run(vm, "read -sp Password:")
    vm.wait_for_text("Password:")
    for user in 0, 1000:
        assert "Permission denied" in vm.sh(from_elsewhere(user, MODETEST), check=False)


def test_a_program_that_never_draws_loses_it(vm):
    start(vm)
    run(vm, "sleep 600 </dev/dri/card0")
    vm.wait_for_text(ADVICE)
    vm.wait_for(lambda: vm.status()["active"])


def test_startx_is_told_to_use_lend(vm):
    start(vm)
    run(vm, "startx")
    vm.wait_for_text(ADVICE)


def test_lend_gives_x_its_flags(vm):
    start(vm)
    vm.sh("chown 1000 /dev/tty2")  # As logind would.
    run(vm, "tvcon lend xinit /usr/bin/xlogo -geometry 1280x720 -- /usr/bin/X -extension GLX")
    wait_for_colours(vm, "x")
    vm.sh(f"kill {pid_of(vm, 'xlogo')}")
    assert_console_is_back(vm)
