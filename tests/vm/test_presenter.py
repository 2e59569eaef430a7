"""When the display is drawn, and when it sleeps, on a real kernel."""

RIG = {"display": "hdmi"}

SHELL = "env PS1=ready: bash --norc"


def commits(vm):
    return int(vm.sh("cat /sys/module/faketv/parameters/commits"))


def is_dark(vm):
    return vm.screen().size == (1, 1)


def shows_frame(vm):
    return vm.screen().crop((40, 60, 680, 420)).tobytes() == vm.picture().tobytes()


def test_the_key_that_wakes_the_display_is_not_typed(vm):
    vm.start("--resolution 720x480 --scale integer", command=SHELL)
    vm.wait_for_text("ready:")
    vm.wait_for(lambda: shows_frame(vm))
    vm.tvcon("set", "blank", "1")
    vm.wait_for(lambda: vm.status()["blanked"] and is_dark(vm))
    before = commits(vm)
    vm.press("x")
    vm.wait_for(lambda: commits(vm) > before)
    vm.tvcon("set", "blank", "never")
    vm.press("y")
    assert vm.wait_for_text("y\n").startswith("ready:y\n")
    vm.wait_for(lambda: shows_frame(vm))


def test_scrollback_keys_and_the_visual_bell(vm):
    vm.start("--resolution 720x480 --scale integer", command=SHELL)
    vm.wait_for_text("ready:")
    vm.type("seq 99\n")
    vm.wait_for_text("99\nready:")
    vm.press("shift-pgup")
    assert "99" not in vm.wait_for_text("\n60\n")
    vm.press("shift-pgdn")
    vm.wait_for_text("99\nready:")

    vm.wait_for(lambda: shows_frame(vm))
    before = commits(vm)
    vm.press("backspace")
    vm.wait_for(lambda: commits(vm) >= before + 2)
    vm.wait_for(lambda: shows_frame(vm))
