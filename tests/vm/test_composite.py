"""A TV encoder that cannot sense its cable: norms, progressive scan, overscan and the test card."""

import pytest

from tests.vm.displays import (PLUGGED, WHOLE, card_state, fit_card, kernel_state, refusal,
                               start_sample, wait_for_picture, wait_for_status)

RIG = {"display": "none"}
NTSC, PAL = (720, 480), (720, 576)


def test_the_three_modes_on_both_line_standards(vm):
    fit_card(vm)
    start_sample(vm, "--look antos")
    wait_for_status(vm, output="Composite-1", video_mode="720x480i@60", norm="ntsc")
    for norm, raster, page in (("ntsc", NTSC, (640, 427)), ("pal", PAL, (640, 512))):
        vm.tvcon("set", "norm", norm)
        for mode, how in (("system", {"factor": 2}), ("videotext", {"fitted": page}),
                          ("terminal", {"factor": 1})):
            vm.tvcon("mode", mode)
            wait_for_picture(vm, raster, filtered=True, **how)
            vm.save(f"{norm}-{mode}")
    vm.tvcon("set", "flicker-filter", "off")
    wait_for_picture(vm, PAL, 1)

    for norm, video_mode in (("pal-m", "480i@60"), ("secam", "576i@50"), ("NTSC-J", "480i@60"),
                             ("pal-n", "576i@50"), ("ntsc-443", "480i@60")):
        vm.tvcon("set", "norm", norm)
        wait_for_status(vm, norm=norm.lower(), video_mode=f"720x{video_mode}")
    vm.tvcon("set", "norm", "auto")
    wait_for_status(vm, norm="ntsc")
    assert "ntsc-443, ntsc-j, pal, pal-m" in refusal(vm, "tvcon set norm mono")
    assert vm.tvcon("get", "norm") == "auto\n"
    assert vm.messages() == ""


def test_text_is_set_to_fill_the_safe_area(vm):
    fit_card(vm)
    start_sample(vm)
    for norm, pictures in (("ntsc", ("640x420+40+30", "640x432+40+24", "640x425+40+27")),
                           ("pal", ("640x510+40+33", "640x504+40+36", "640x500+40+38"))):
        vm.tvcon("set", "norm", norm)
        for mode, picture in zip(("wide", "64x24", "videotext"), pictures):
            vm.tvcon("mode", mode)
            wait_for_status(vm, scale="typeset", picture=picture)
    vm.tvcon("mode", "terminal")
    vm.sh(r"printf '\033[44m\033[2J' >$(/busybox readlink /proc/$(/busybox pidof cat)/fd/0)")
    # The filter adds a line at each end.
    vm.wait_for(lambda: vm.screen().getbbox() == (40, 32, 680, 544), lambda: vm.screen().getbbox())


def test_progressive_scan_is_for_frames_that_fit(vm):
    fit_card(vm)
    start_sample(vm, f"{WHOLE} --progressive --mode system")
    wait_for_picture(vm, (720, 240), (2, 1))
    vm.tvcon("set", "norm", "pal")
    wait_for_picture(vm, (720, 288), (2, 1))
    wait_for_status(vm, video_mode="720x288@50")
    vm.tvcon("mode", "terminal")
    wait_for_picture(vm, PAL, 1, filtered=True)
    vm.tvcon("mode", "system")
    wait_for_picture(vm, (720, 288), (2, 1))


def test_a_plane_scales_unless_the_picture_is_filtered(vm):
    fit_card(vm, "scaler=1")
    start_sample(vm, f"{WHOLE} --mode system --norm pal")
    wait_for_picture(vm, PAL, 2, filtered=True)
    vm.tvcon("set", "flicker-filter", "off")
    wait_for_picture(vm, PAL, 2)
    assert "src-pos=320.000000x180.000000" in kernel_state(vm)
    vm.tvcon("set", "progressive", "on")
    wait_for_picture(vm, (720, 288), (2, 1))
    assert "src-pos=320.000000x180.000000" in kernel_state(vm)


@pytest.mark.parametrize("card, first", [
    ("norms=2", "pal"), ("legacy=1", "ntsc"), ("norms=1 legacy=1", "ntsc")])
def test_other_ways_to_choose_the_norm(vm, card, first):
    fit_card(vm, card)
    start_sample(vm, WHOLE)
    wait_for_status(vm, norm=first)
    for norm, raster in (("pal", PAL), ("ntsc", NTSC)):
        vm.tvcon("set", "norm", norm)
        wait_for_picture(vm, raster, 1, filtered=True)
    assert vm.messages() == ""


def test_vc4_in_the_raspberry_pis_own_linux_6_1(vm):
    fit_card(vm, "norms=1")
    start_sample(vm, f"{WHOLE} --norm secam --progressive --mode system")
    wait_for_picture(vm, (720, 288), (2, 1))
    assert card_state(vm)["norm"] == "SECAM"
    vm.tvcon("set", "norm", "pal-60")
    wait_for_picture(vm, (720, 240), (2, 1))
    assert card_state(vm)["norm"] == "PAL60" and vm.messages() == ""


def test_a_driver_without_progressive_scan_keeps_interlace(vm):
    fit_card(vm, "norms=2")
    start_sample(vm, f"{WHOLE} --progressive --mode system")
    wait_for_picture(vm, PAL, 2, filtered=True)
    assert "refuses 720x288@50 (pal); using 720x576i@50 (pal)" in vm.messages()


def test_the_encoder_is_used_while_hdmi_is_unplugged(vm):
    fit_card(vm, "both=1")
    start_sample(vm, WHOLE)
    wait_for_status(vm, output="HDMI-A-1")
    vm.sh(f"echo 0 >{PLUGGED}")
    wait_for_picture(vm, NTSC, 1, filtered=True)
    vm.sh(f"echo 1 >{PLUGGED}")
    wait_for_picture(vm, (1920, 1080), 3)
    vm.tvcon("set", "output", "composite")
    wait_for_picture(vm, NTSC, 1, filtered=True)
    assert "Composite-1, HDMI-A-1" in refusal(vm, "tvcon set output VGA-1")
    assert vm.status()["output"] == "Composite-1"


def test_a_wrong_flag_stops_it_but_a_wrong_setting_does_not(vm):
    fit_card(vm)
    assert "Composite-1" in refusal(vm, "tvcond --vt 2 --output HDMI-A-1 -- cat")
    assert "pal-n, secam" in refusal(vm, "tvcond --vt 2 --norm pal-60 -- cat")
    start_sample(vm, WHOLE, config="output = HDMI-A-1\nnorm = pall\n")
    wait_for_picture(vm, NTSC, 1, filtered=True)
    assert "no output 'HDMI-A-1'" in vm.messages() and "no norm 'pall'" in vm.messages()


def test_the_test_card_sets_overscan_and_position(vm):
    fit_card(vm, "scaler=1")
    start_sample(vm, "--norm pal --flicker-filter off --mode system")
    vm.tvcon("view", "testcard")
    vm.press("up", "up", "up", "left", "ret", "right", "right", "up")
    text = vm.wait_for_text("+4, -2")
    assert "7%" in text and "Composite-1" in text
    # The outline is the safe area: 7% in from each edge, and moved.
    vm.wait_for(lambda: vm.screen().getbbox() == (54, 38, 674, 534), lambda: vm.screen().getbbox())
    vm.save("test-card")
    vm.press("esc")
    wait_for_status(vm, view="console")
    wait_for_status(vm, scale="typeset", picture="608x495+60+38")
