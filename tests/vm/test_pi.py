"""The Raspberry Pi's own display driver, with HDMI and composite and 64 MB for buffers."""

import json
import re

import pytest
from PIL import Image, ImageChops

from tests.vm.boards import Pi
from tests.vm.displays import (SAMPLE, STEADY, WHOLE, refusal, start_sample, wait_for_picture,
                               wait_for_status)
from tests.vm.edid import P480, P720, P1080, edid

FULL_HD, HD, NTSC, PAL = (1920, 1080), (1280, 720), (720, 480), (720, 576)
MEGABYTE = 1 << 20
# Takes all the memory for buffers but so many megabytes, and keeps it. A buffer of up to 4 MB would
# come from ordinary memory once that has run out.
TAKE_MEMORY = r"""
    open my $card, "+<", "/dev/dri/card0" or die;
    ioctl $card, 0x641F, 0;  # Whoever opens it first is its master.
    sub take {
        my $buffer = pack "L4 x16", 256 * shift, 1024, 32, 0;
        return ioctl($card, 0xC02064B2, $buffer) && substr $buffer, 16, 4;
    }
    my $spared = take $ARGV[0];
    1 while take 5;
    ioctl $card, 0xC00464B4, $spared or die;
    if (my $child = fork) { print $child } else { close STDOUT; sleep }"""


@pytest.fixture(scope="module")
def machine():
    with Pi("hdmi composite") as guest:
        yield guest
        assert not re.search(r"WARNING|Oops|timed out", guest.kernel_log())


def buffers_of(vm, program="tvcon"):
    """The bytes in the framebuffers that the kernel has from it."""
    listed = vm.sh("/busybox cat /sys/kernel/debug/dri/0/framebuffer").split("framebuffer[")
    return sum(int(re.search(r"size=(\d+)\n", entry)[1]) for entry in listed
               if f"allocated by = {program}" in entry)


def terminal_of(vm):
    return vm.sh("/busybox readlink /proc/$(/busybox pidof cat)/fd/0").strip()


@pytest.mark.everyday
def test_keys_reach_a_confined_worker_that_pans_and_turns_the_picture(vm):
    start_sample(vm)
    wait_for_status(vm, output="HDMI-A-1", driver="vc4", kernels="neon", hardware_scrolled=True)
    assert "Seccomp:\t2" in vm.sh(f"/busybox cat /proc/{vm.status()['worker_pid']}/status")
    vm.wait_for(lambda: vm.press("minus") or "-" in vm.text(), vm.text)
    wait_for_picture(vm, FULL_HD, 3)
    vm.save("pi-hdmi")

    vm.sh(f"for i in $(seq 34); do echo line $i; /busybox sleep 0.05; done >{terminal_of(vm)}")
    wait_for_picture(vm, FULL_HD, 3)
    assert re.search(r"src-pos=1920\S*\+[1-9]", vm.sh("cat /sys/kernel/debug/dri/0/state"))
    vm.tvcon("set", "rotate", 180)
    wait_for_picture(vm, FULL_HD, 3, turn=Image.ROTATE_180)
    assert vm.scanout()[1][0].upside_down and vm.messages() == ""


@pytest.mark.everyday
def test_every_norm_and_progressive_scan(vm):
    start_sample(vm, "--output composite")
    for norm in "pal", "ntsc":
        vm.tvcon("set", "norm", norm)
        vm.wait_for(lambda: vm.screen().size == (PAL if norm == "pal" else NTSC))
        vm.save(f"pi-{norm}")
    vm.tvcon("set", "scale", "integer")
    for norm, raster in (("secam", PAL), ("pal-m", NTSC), ("pal-n", PAL), ("ntsc-j", NTSC),
                         ("pal", PAL), ("ntsc-443", NTSC), ("pal-60", NTSC)):
        vm.tvcon("set", "norm", norm)
        wait_for_status(vm, norm=norm)
        wait_for_picture(vm, raster, 1, filtered=True)
    vm.tvcon("mode", "system")
    vm.tvcon("set", "progressive", "on")
    for norm, raster in ("ntsc", (720, 240)), ("pal", (720, 288)):
        vm.tvcon("set", "norm", norm)
        wait_for_picture(vm, raster, (2, 1))
    assert vm.messages() == ""


def difference(a, b):
    return max(high for _, high in ImageChops.difference(a, b).getextrema())


@pytest.mark.parametrize("output", ["composite", "HDMI-A-1"])
def test_a_wallpaper_has_a_plane_of_its_own_and_stays_while_text_scrolls(vm, output):
    red, blue = Image.linear_gradient("L"), Image.radial_gradient("L")
    Image.merge("RGB", (red, red.rotate(90), blue)).save(vm.scratch / "behind.png")
    start_sample(vm, f"--output {output}")
    vm.tvcon("show", "--behind", "/scratch/behind.png")
    vm.wait_for(lambda: [plane.blends for plane in vm.scanout()[1]] == [False, True], vm.scanout)
    vm.sh(f"for i in $(seq 34); do echo line $i; /busybox sleep 0.05; done >{terminal_of(vm)}")
    vm.wait_for("/busybox grep 'src-pos=[^ ]*+[1-9]' /sys/kernel/debug/dri/0/state")
    vm.wait_for_text("line 34")
    corner = vm.screen().width - 3, 3
    vm.save(f"pi-wallpaper-{output}")
    assert vm.screen().getpixel(corner) != (0, 0, 0)

    vm.sh("/busybox chvt 1")
    vm.wait_for(lambda: buffers_of(vm) == 0 and len(vm.scanout()[1]) == 1, vm.scanout)
    vm.sh("/busybox chvt 2")
    vm.wait_for(lambda: len(vm.scanout()[1]) == 2)
    two_planes = vm.screen()
    vm.tvcon("set", "hardware-scaling", "off")
    vm.wait_for(lambda: len(vm.scanout()[1]) == 1, vm.scanout)
    assert difference(two_planes, vm.screen()) <= 4

    vm.tvcon("set", "hardware-scaling", "on")
    vm.tvcon("show", "--behind")
    vm.wait_for(lambda: vm.screen().getpixel(corner) == (0, 0, 0))
    assert len(vm.scanout()[1]) == 1 and vm.messages() == ""


def test_composite_is_used_while_hdmi_is_unplugged(vm):
    start_sample(vm, WHOLE)
    wait_for_picture(vm, FULL_HD, 3)
    vm.plug(False, at_once=False)
    wait_for_picture(vm, NTSC, 1, filtered=True)
    vm.change_set(edid([P720, P480]))
    vm.plug(True)
    wait_for_picture(vm, HD, 2)
    vm.plug(False)
    wait_for_status(vm, output="Composite-1")
    vm.change_set(edid([P1080, P720, P480]))
    vm.plug(True)
    wait_for_picture(vm, FULL_HD, 3)
    assert "HDMI-A-1, Composite-1" in refusal(vm, "tvcon set output VGA-1")


def check_five_consoles(vm):
    """Each has two tall buffers while it is in front, and the others have none."""
    def status(vt):
        return json.loads(vm.sh(f"tvcon --socket /run/tvcon/control.{vt} status --json"))

    def wait_until_shown(vt):
        vm.wait_for(lambda: status(vt)["active"] and status(vt)["hardware_scrolled"],
                    lambda: status(vt))
        vm.wait_for(lambda: 24 * MEGABYTE < buffers_of(vm) < 32 * MEGABYTE, lambda: buffers_of(vm))
        assert status(vt)["video_mode"] == "1920x1080@60"

    start_sample(vm)
    wait_for_picture(vm, FULL_HD, 3)
    others = []
    try:
        for vt in range(3, 7):
            others += vm.sh(f"tvcond --vt {vt} {STEADY} -- {SAMPLE} >>/scratch/others 2>&1 &"
                            "echo $!").split()
            vm.wait_for(f"tvcon --socket /run/tvcon/control.{vt} screen | /busybox grep ready")
            wait_until_shown(vt)
        frames, flips = vm.status()["frames"], vm.flips()
        vm.sh("/busybox chvt 2")
        wait_for_status(vm, active=True)
        vm.wait_for(lambda: vm.flips() > flips)
        wait_for_picture(vm, FULL_HD, 3)
        assert 0 < vm.status()["frames"] - frames <= 2
        vm.sh("/busybox chvt 4")
        wait_until_shown(4)
        vm.sh("/busybox chvt 1")
        vm.wait_for(lambda: buffers_of(vm) == 0, lambda: buffers_of(vm))
        assert vm.screen().size == FULL_HD
    finally:
        vm.sh(f"kill {' '.join(others)}")
        vm.wait_for("! ls /run/tvcon/control.[3-6]")
    assert vm.messages() == (vm.scratch / "others").read_text() == ""


def test_five_consoles_share_the_memory_for_buffers(vm):
    check_five_consoles(vm)


@pytest.mark.parametrize("megabytes, raster, factor", [(22, FULL_HD, 3), (12, FULL_HD, 3),
                                                       (5, HD, 2)])
def test_it_makes_do_in_a_shortage_and_recovers(vm, megabytes, raster, factor):
    start_sample(vm)
    vm.sh("/busybox chvt 1")
    vm.wait_for(lambda: buffers_of(vm) == 0)
    taker = vm.sh(f"perl -e '{TAKE_MEMORY}' {megabytes}")
    try:
        vm.sh("/busybox chvt 2")
        vm.sh(f"echo more >{terminal_of(vm)}")
        wait_for_picture(vm, raster, factor)
        assert buffers_of(vm) <= max(megabytes, 8) * MEGABYTE
    finally:
        vm.sh(f"/busybox chvt 1; /busybox chvt 2; tvcon status; kill {taker}")
    wait_for_status(vm, hardware_scrolled=True, video_mode="1920x1080@60")
    wait_for_picture(vm, FULL_HD, 3)
