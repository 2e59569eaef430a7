"""Cards of every kind on HDMI: scaling planes, damage, legacy modesetting and refused modes."""

import re
import time

import pytest

from tests.vm.displays import (PARAMETERS, PLUGGED, as_rgb565, card_state, counter, fit_card,
                               kernel_state, refusal, start_exact, wait_for_picture,
                               wait_for_status)
from tests.vm.edid import EITHER, OVER, UNDER, edid

RIG = {"display": "none"}
FULL_HD, HD = (1920, 1080), (1280, 720)
AT_720P = "--resolution 1280x720"


def type_slowly(vm, text):
    """A frame for each key, so that each buffer misses every other one."""
    for letter in text:
        commits = counter(vm, "commits")
        vm.type(letter)
        vm.wait_for(lambda: counter(vm, "commits") > commits)


def test_a_scaling_plane_gives_the_same_pixels(vm):
    fit_card(vm, "hdmi=1 scaler=1")
    start_exact(vm)
    for mode, factor, size in (("system", 6, (320, 180)), ("videotext", 3, (400, 300)),
                               ("terminal", 3, (640, 360))):
        vm.tvcon("mode", mode)
        type_slowly(vm, "ab")
        wait_for_picture(vm, FULL_HD, factor)
        assert f"src-pos={size[0]}.000000x{size[1]}.000000" in kernel_state(vm)
    vm.tvcon("set", "hardware-scaling", "off")
    wait_for_status(vm, hardware_scaled=False)
    wait_for_picture(vm, FULL_HD, 3)
    assert "size=1920x1080" in kernel_state(vm)


def window_top(vm):
    return int(re.findall(r"src-pos=\S+\+(\d+)\.", kernel_state(vm))[-1])


@pytest.mark.parametrize("card, flags, raster, how", [
    ("hdmi=1 shadow=1", AT_720P, HD, {"factor": 2}),
    ("hdmi=1 scaler=1", AT_720P, HD, {"factor": 2}),
    ("", "--norm pal", (720, 576), {"factor": 1, "filtered": True}),
], ids=["shadow", "scaler", "composite"])
def test_a_scroll_moves_the_window_down_its_buffer_and_round(vm, card, flags, raster, how):
    fit_card(vm, card)
    start_exact(vm, flags)
    terminal = vm.sh("/busybox readlink /proc/$(/busybox pidof cat)/fd/0").strip()

    def write(count, text):
        vm.sh(f"""for i in $(seq {count}); do printf '{text} %s' $(echo $i | md5sum | cut -c-32)
            /busybox sleep 0.05; done >{terminal}""")
        wait_for_picture(vm, raster, **how)
        return window_top(vm)

    first = write(36, r"\nline")
    assert first > 0 and vm.status()["hardware_scrolled"]
    assert write(4, r"\033[H\033Mback") != first
    write(60, r"\033[30H\nand round")
    vm.tvcon("set", "hardware-scaling", "off")
    assert write(4, r"\nline") == 0 and vm.messages() == ""


@pytest.mark.parametrize("card", ["no_filter=1", "refuse_scaling=1"])
def test_a_plane_that_would_blur_or_refuses_is_not_used(vm, card):
    fit_card(vm, f"hdmi=1 scaler=1 {card}")
    start_exact(vm, AT_720P)
    wait_for_picture(vm, HD, 2)
    assert not vm.status()["hardware_scaled"] and vm.messages() == ""


@pytest.mark.parametrize("card", ["", "legacy=1 no_flip=1"])
def test_only_damage_is_sent_and_nothing_when_idle(vm, card):
    fit_card(vm, f"hdmi=1 shadow=1 {card}")
    start_exact(vm, AT_720P)
    type_slowly(vm, "abc")
    wait_for_picture(vm, HD, 2)
    before = counter(vm, "damaged")
    type_slowly(vm, "defg")
    wait_for_picture(vm, HD, 2)
    # A letter, the cursor, and the letter that this buffer missed.
    assert 0 < counter(vm, "damaged") - before <= 4 * 3 * (20 * 24)
    commits = counter(vm, "commits")
    time.sleep(1)
    assert counter(vm, "commits") == commits


def test_a_card_with_only_16_bit_colour(vm):
    fit_card(vm, "hdmi=1 rgb565=1")
    start_exact(vm, AT_720P)
    wait_for_picture(vm, HD, 2, reduce=as_rgb565)


@pytest.mark.parametrize("card", ["", "legacy=1"])
def test_a_refused_mode_falls_back_and_blanking_powers_down(vm, card):
    fit_card(vm, f"hdmi=1 refused_width=1920 {card}")
    start_exact(vm)
    type_slowly(vm, "abc")
    wait_for_picture(vm, HD, 2)
    vm.tvcon("set", "blank", 1)
    vm.wait_for(lambda: "active=0" in kernel_state(vm))
    vm.tvcon("set", "blank", "never")
    wait_for_picture(vm, HD, 2)
    assert vm.messages() == "tvcond: HDMI-A-1 refuses 1920x1080@60; using 1280x720@60 instead\n"
    assert "1920x1080, 1280x720, 720x480" in refusal(vm, "tvcon set resolution 800x600")


def test_a_card_that_refuses_everything_is_tried_again(vm):
    fit_card(vm, "hdmi=1 refused_width=1")
    start_exact(vm, AT_720P)
    vm.wait_for(lambda: "refuses every mode" in vm.messages())
    vm.sh(f"echo 0 >{PARAMETERS}/refused_width")
    # In any mode, since the card may have relented in the middle of a try.
    vm.wait_for(lambda: vm.screen().getbbox())
    assert vm.messages().count("refuses every mode") == 1


def test_another_connector_is_used_if_one_refuses_everything(vm):
    fit_card(vm, "both=1 refused_width=1")
    start_exact(vm)
    wait_for_picture(vm, (720, 480), 1, filtered=True)


def test_what_another_program_left_is_cleared(vm):
    fit_card(vm, "hdmi=1")
    start_exact(vm, AT_720P)
    wait_for_picture(vm, HD, 2)
    vm.sh("/busybox chvt 3; echo 1 >/sys/kernel/debug/faketv/litter")
    littered = vm.screen()
    assert littered.getpixel((0, 0)) == littered.getpixel((1279, 719)) == (255, 255, 255)
    vm.sh("/busybox chvt 2")
    wait_for_picture(vm, HD, 2)


@pytest.mark.parametrize("card", ["", "legacy=1"])
def test_what_we_change_is_put_back(vm, card):
    fit_card(vm, f"hdmi=1 scaler=1 {card}")
    found = card_state(vm)
    start_exact(vm, AT_720P)
    vm.wait_for(lambda: "active=1" in kernel_state(vm) and card_state(vm) != found)
    vm.sh("/busybox chvt 3")
    assert card_state(vm) == found

    vm.sh("echo 1 >/sys/kernel/debug/faketv/litter")
    littered = card_state(vm)
    vm.sh("/busybox chvt 2")
    vm.wait_for(lambda: card_state(vm)["gamma"] != littered["gamma"])
    vm.stop()
    assert card_state(vm) == littered


def test_a_margin_is_kept_in_the_modes_that_the_set_says_it_overscans(vm):
    fit_card(vm, f"hdmi=1 edid={edid(preferred=UNDER, ce=OVER)}")
    start_exact(vm)
    wait_for_status(vm, picture="1920x1080+0+0")
    vm.tvcon("set", "resolution", "1280x720")
    wait_for_picture(vm, HD, fitted=(1152, 648))
    vm.tvcon("set", "overscan", "0")
    wait_for_status(vm, picture="1280x720+0+0")
    vm.tvcon("set", "overscan", "auto")
    wait_for_status(vm, picture="1152x648+64+36")

    # Another set with the same modes, so quickly that the cable is never seen to be out.
    worker = vm.status()["worker_pid"]
    vm.sh(f"""kill -STOP {worker}; echo 0 >{PLUGGED}; echo {edid(ce=EITHER)} >{PARAMETERS}/edid
        echo 1 >{PLUGGED}; kill -CONT {worker}""")
    wait_for_status(vm, picture="1280x720+0+0")


@pytest.mark.parametrize("card, flags, raster, reason", [
    ("", "--norm ntsc", (720, 480), "it needs 625 lines"),
    ("", "--norm pal --progressive --mode system", (720, 288), "it needs interlace"),
    ("norms=2", "--norm pal", (720, 576), "the driver refuses 720x610i"),
    ("legacy=1 no_flip=1", "--norm pal", (720, 576), "it needs two buffers"),
    ("hdmi=1", "--resolution 1280x720", (1280, 720), "it needs a composite output"),
])
def test_where_teletext_cannot_be_sent_it_says_why(vm, card, flags, raster, reason):
    fit_card(vm, card)
    start_exact(vm, f"--vbi {flags}")
    vm.wait_for(lambda: reason in vm.messages() and vm.screen().size == raster, vm.messages)
    assert vm.screen().getbbox() and reason in vm.status()["vbi_obstacle"]
    assert vm.messages().count("\n") == 1
