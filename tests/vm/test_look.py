"""What the display decides about the text: the face, and the hint on the first login screen."""

from tests.vm.displays import fit_card, start_sample, wait_for_picture, wait_for_status
from tests.vm.edid import OVER, UNDER, edid

RIG = {"display": "none"}
HINT = "Alt+F1"
LOGIN = "--login 'printf login:; exec cat'"


def test_wide_mode_and_other_grids_take_the_narrow_face(vm):
    fit_card(vm, "hdmi=1")
    start_sample(vm, "--resolution 1280x720 --grid 80x24")
    wait_for_status(vm, picture="1280x576+0+72")
    wait_for_picture(vm, (1280, 720), 2)
    vm.tvcon("set", "look", "antos")
    wait_for_status(vm, picture="800x288+240+216")
    vm.tvcon("set", "look", "tv")
    vm.tvcon("mode", "terminal")
    vm.press("meta_l-minus", "meta_l-minus")
    wait_for_status(vm, mode="wide", picture="1280x720+0+0")
    vm.wait_for(lambda: "80x30" not in vm.text())
    vm.type("typed")
    vm.wait_for_text("ready typed")
    wait_for_picture(vm, (1280, 720), 2)
    vm.press("meta_l-equal", "meta_l-shift-equal")
    wait_for_status(vm, mode="terminal")


def test_fill_takes_the_whole_safe_area(vm):
    fit_card(vm)
    start_sample(vm, "--norm pal --scale fill --mode wide")
    wait_for_picture(vm, (720, 576), fitted=(640, 518), filtered=True)


def test_the_first_login_screen_points_to_the_sizes_and_the_test_card(vm):
    fit_card(vm, "hdmi=1")
    vm.start(LOGIN, command=None)
    line = vm.wait_for_text(HINT).splitlines()[20]
    assert HINT in line and line.startswith(" " * 6) and len(line) <= 58
    wait_for_picture(vm, (1920, 1080), 3)
    vm.save("first-login")
    vm.tvcon("mode", "system")
    assert HINT in vm.text()
    vm.tvcon("set", "overscan", "0")
    assert HINT not in vm.text()
    vm.tvcon("set", "overscan", "auto")
    assert HINT in vm.text()
    vm.type("pi\n")
    vm.wait_for(lambda: HINT not in vm.text())


def test_the_hint_leaves_out_the_test_card_where_the_overscan_is_known(vm):
    for card, config in ((f"edid={edid(ce=UNDER)}", ""), (f"edid={edid(ce=OVER)}", ""),
                         ("", "overscan = 3")):
        fit_card(vm, f"hdmi=1 {card}")
        vm.start(LOGIN, command=None, config=config)
        vm.wait_for(lambda: vm.status()["picture"])
        assert "Test card" not in vm.wait_for_text("Text size")
        vm.stop()
