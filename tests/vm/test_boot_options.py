"""What `video=` on the kernel's command line asks for."""

from tests.vm.displays import fit_card, start_sample, wait_for_status
from tests.vm.edid import I1080, P720, P1080, edid

RIG = {"display": "none", "cmdline": "video=HDMI-A-1:1920x1080@60"}


def test_a_set_that_lists_1080i_first_gets_1080p(vm):
    fit_card(vm, f"hdmi=1 edid={edid([I1080, P720, P1080])}")
    start_sample(vm)
    wait_for_status(vm, video_mode="1920x1080@60")
    for resolution in ("1920x1080i@60", "1920x1080@60"):
        vm.tvcon("set", "resolution", resolution)
        wait_for_status(vm, video_mode=resolution)
