"""Boards without KMS: the firmware's framebuffer, and the kernel's virtual one at each depth."""

import pytest
from PIL import Image

from tests.vm.displays import as_rgb565, start_exact, wait_for_picture, wait_for_status

RIG = {"display": "fbdev"}
VESA, VIRTUAL = (1024, 768), (640, 480)


@pytest.fixture(scope="module")
def virtual_framebuffer(machine):
    machine.modprobe("vfb vfb_enable=1 videomemorysize=1228800")


def test_the_firmwares_framebuffer(vm):
    start_exact(vm)
    wait_for_status(vm, output="/dev/fb0", driver="VESA VGA")
    for mode, factor in (("system", 3), ("videotext", 2), ("terminal", 1)):
        vm.tvcon("mode", mode)
        vm.type("x")
        wait_for_picture(vm, VESA, factor)

    ours = vm.screen()
    vm.sh("/busybox chvt 1; seq 100 >/dev/tty1")
    vm.wait_for(lambda: vm.screen() != ours)
    vm.sh("/busybox chvt 2")
    wait_for_picture(vm, VESA, 1)

    vm.tvcon("set", "blank", 1)
    vm.wait_for(lambda: vm.screen().getbbox() is None)
    vm.tvcon("set", "blank", "never")
    wait_for_picture(vm, VESA, 1)
    assert vm.messages() == ""


# It keeps red in the low bits. Eight bits are a palette, which tvcond changes for 32.
@pytest.mark.parametrize("depth, layout", [(8, "RGBX"), (16, "RGB;16"), (24, "RGB"), (32, "RGBX")])
def test_each_depth(vm, virtual_framebuffer, depth, layout):
    def read():
        vm.sh("/busybox dd if=/dev/fb1 of=/scratch/fb1 bs=2M")
        return Image.frombytes("RGB", VIRTUAL, (vm.scratch / "fb1").read_bytes(), "raw", layout)

    vm.sh(f"echo {depth} >/sys/class/graphics/fb1/bits_per_pixel")
    start_exact(vm, "--output /dev/fb1 --mode system")
    vm.type("x")
    wait_for_picture(vm, VIRTUAL, 2, read=read, reduce=as_rgb565 if depth == 16 else None)
    vm.stop()
    assert int(vm.sh("/busybox cat /sys/class/graphics/fb1/bits_per_pixel")) == depth


def test_a_driver_that_answers_with_an_alpha_channel(vm, virtual_framebuffer):
    def read():
        """As it would show, over the board's video layer."""
        vm.sh("/busybox dd if=/dev/fb2 of=/scratch/fb2 bs=2M count=1")
        osd = Image.frombytes("RGBA", VIRTUAL, (vm.scratch / "fb2").read_bytes(), "raw", "BGRA")
        return Image.alpha_composite(Image.new("RGBA", VIRTUAL, "magenta"), osd).convert("RGB")

    vm.sh("/busybox insmod /fakeosd.ko")
    start_exact(vm, "--output /dev/fb2 --mode system")
    wait_for_picture(vm, VIRTUAL, 2, read=read)
    vm.tvcon("set", "rotate", "90")
    vm.tvcon("set", "scale", "fit")
    wait_for_picture(vm, VIRTUAL, fitted=(270, 480), read=read, turn=Image.ROTATE_90)
    vm.tvcon("set", "blank", 1)
    vm.wait_for(lambda: read().getbbox() is None)


def test_the_real_driver_takes_over_in_mid_boot(vm):
    start_exact(vm)
    wait_for_picture(vm, VESA, 1)
    vm.modprobe("bochs")
    wait_for_status(vm, output="Virtual-1")
    wait_for_picture(vm, (1280, 800), 2)

    vm.tvcon("set", "output", "/dev/fb0")
    wait_for_status(vm, output="/dev/fb0")
    vm.type("x")
    wait_for_picture(vm, (1280, 800), 2)
