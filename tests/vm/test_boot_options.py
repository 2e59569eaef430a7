"""What `video=` on the kernel's command line asks for, and displays that are not upright."""

import pytest
from PIL import Image

from tests.vm.displays import (card_state, fit_card, start_exact, wait_for_picture,
                               wait_for_status)
from tests.vm.edid import I1080, P720, P1080, edid

RIG = {"display": "none", "cmdline": "video=HDMI-A-1:1920x1080@60,rotate=180 "
                                     "video=Composite-1:720x576@50ie,rotate=90,reflect_x"}
HD, PAL = (1280, 720), (720, 576)
AT_720P = "--resolution 1280x720"
VC4, ANY_WAY = "rotations=0x35", "rotations=0x3f"


def test_a_set_that_lists_1080i_first_gets_1080p(vm):
    fit_card(vm, f"hdmi=1 edid={edid([I1080, P720, P1080])}")
    start_exact(vm)
    wait_for_status(vm, video_mode="1920x1080@60")
    for resolution in ("1920x1080i@60", "1920x1080@60"):
        vm.tvcon("set", "resolution", resolution)
        wait_for_status(vm, video_mode=resolution)


@pytest.mark.parametrize("card, by_plane", [
    ("", []), (VC4, ["180"]), (f"{VC4} scaler=1", ["180"]), (ANY_WAY, ["90", "180", "270"]),
    (f"{ANY_WAY} scaler=1", ["90", "180", "270"]), (f"{ANY_WAY} legacy=1", [])])
def test_the_plane_turns_the_picture_if_it_can_and_the_pixels_are_the_same(vm, card, by_plane):
    fit_card(vm, f"hdmi=1 {card}")
    found = card_state(vm)
    start_exact(vm, f"{AT_720P} --position-x 8")
    for degrees, turn, factor, shift, bit in (("180", Image.ROTATE_180, 2, (0, 0), "0x4"),
                                              ("90", Image.ROTATE_90, 1, (0, -8), "0x2"),
                                              ("270", Image.ROTATE_270, 1, (0, 8), "0x8")):
        if degrees != "180":
            vm.tvcon("set", "rotate", degrees)
        vm.type("x")
        wait_for_picture(vm, HD, factor, turn=turn, shift=shift)
        assert card_state(vm)["rotation"] == (bit if degrees in by_plane else "0x1")
        assert vm.status()["hardware_scaled"] == ("scaler" in card)
    vm.stop()
    assert card_state(vm)["rotation"] == found["rotation"] and vm.messages() == ""


def test_the_panels_orientation_adds_to_the_command_lines(vm):
    fit_card(vm, "hdmi=1 panel=2")
    start_exact(vm, AT_720P)
    wait_for_picture(vm, HD, 1, turn=Image.ROTATE_270)
    vm.tvcon("set", "rotate", "0")
    wait_for_picture(vm, HD, 2)


def test_a_mirror_on_its_side_is_filtered_along_the_scan_lines(vm):
    fit_card(vm, ANY_WAY)
    start_exact(vm, "--mode system --scale integer --overscan 5")
    wait_for_picture(vm, PAL, 1, turn=Image.TRANSPOSE, filtered=True)
    assert card_state(vm)["rotation"] == "0x1"
    vm.tvcon("set", "flicker-filter", "off")
    vm.wait_for(lambda: card_state(vm)["rotation"] == "0x12")
    wait_for_picture(vm, PAL, 1, turn=Image.TRANSPOSE)
