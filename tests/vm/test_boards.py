"""The other real drivers: the Raspberry Pi's in Linux 6.1, Amlogic's and Allwinner's."""

import pytest

from tests.vm.boards import Allwinner, Amlogic, Pi
from tests.vm.displays import WHOLE, start_sample, wait_for_picture, wait_for_status
from tests.vm.test_pi import NTSC, PAL, check_five_consoles, terminal_of

MARGINS = "video=Composite-1:720x576@50ie,tv_mode=PAL," + ",".join(
    f"margin_{edge}=36" for edge in ("left", "right", "top", "bottom"))


def test_the_pis_driver_in_linux_6_1():
    """It lists only the norm in force, and cannot be left a buffer to show."""
    def norm_on_air():
        return {0: "ntsc", 1: "pal"}[vm.words(0x7E806104)[0] & 3]

    with Pi("hdmi composite", kernel=12) as vm:
        check_five_consoles(vm)
        vm.stop()

        start_sample(vm, f"{WHOLE} --output composite", config="norm = pal\n")
        wait_for_picture(vm, PAL, 1, filtered=True)
        vm.sh("/busybox chvt 1")
        vm.wait_for("/busybox grep -q 720x480 /sys/class/drm/*-Composite-1/modes")
        vm.sh("/busybox chvt 2")
        for norm, raster in ("pal", PAL), ("ntsc", NTSC), ("pal", PAL):
            vm.tvcon("set", "norm", norm)
            wait_for_picture(vm, raster, 1, filtered=True)
            assert norm_on_air() == norm
        assert vm.messages() == ""
        vm.tvcon("set", "vbi", "on")
        wait_for_status(vm, vbi_obstacle="the driver refuses 720x610i")
        vm.tvcon("set", "norm", "pal-m")
        vm.wait_for(lambda: "no mode for pal-m; using 720x576i@50 (pal)" in vm.messages())


def test_the_pis_margins_become_overscan_and_are_given_back():
    with Pi(cmdline=MARGINS) as vm:
        for _ in range(2):
            start_sample(vm, "--scale fit --mode videotext")
            wait_for_picture(vm, PAL, fitted=(620, 496), filtered=True)
            vm.stop()
            vm.wait_for(lambda: vm.scanout()[1][0].shown == (648, 504), vm.scanout)


@pytest.mark.parametrize("board, driver, filtered", [(Amlogic, "meson", False),
                                                     (Allwinner, "sun4i-drm", True)])
def test_composite_on_another_board(board, driver, filtered):
    with board() as vm:
        start_sample(vm, WHOLE)
        for norm, raster in ("ntsc", NTSC), ("pal", PAL):
            vm.tvcon("set", "norm", norm)
            wait_for_status(vm, driver=driver, output="Composite-1", norm=norm)
            wait_for_picture(vm, raster, 1, filtered=filtered)
        vm.sh(f"for i in $(seq 40); do echo line $i; /busybox sleep 0.05; done >{terminal_of(vm)}")
        wait_for_picture(vm, PAL, 1, filtered=filtered)
        assert vm.status()["hardware_scrolled"] and vm.messages() == ""
        vm.save(driver)
