"""Browsing Teletext on a real kernel, with the keyboard and with a remote control."""

from PIL import Image

from tests.bench.usage import watch
from tests.cli.pages import triplets, tti
from tests.vm.remote import Infrared, Typescript

RIG = {"display": "hdmi"}
NO_REPEAT = "--repeat-rate 0"
SERVICE = (tti(100, "\x0dFront page", "", "News 200  Quiz 300", links="200,300")
           + tti(200, "First story", subcode=1, seconds=999)
           + tti(200, "Second story", subcode=2, seconds=999)
           + tti(300, "Riddle", "\x18Answer", *[""] * 10, "Lower half"))


def load_service(vm):
    (vm.scratch / "service.tti").write_text(SERVICE)
    vm.tvcon("page", "/scratch/service.tti")


def browse(vm, press, steps):
    for keys, text in steps:
        press(*keys.split())
        vm.wait_for_text(text)


def wait_for_console(vm):
    vm.wait_for(lambda: vm.status()["view"] == "console", vm.status)


def test_the_keyboard_browses_and_the_shell_hears_nothing(vm):
    shell = Typescript(vm, NO_REPEAT)
    vm.sh("echo 'teletext: a boot message' >/dev/kmsg")
    browse(vm, vm.press, [("ctrl-shift-t", "System status"), ("1 0 1", "Linux "),
                          ("up", "P102"), ("1 0 3", "teletext: a boot message"),
                          ("i", "System status")])

    # Under the header and its clock, the TV shows the page at three times its size.
    body = vm.picture().crop((0, 12, 400, 300)).resize((1200, 864), Image.NEAREST)
    vm.wait_for(lambda: vm.screen().crop((360, 126, 1560, 990)).tobytes() == body.tobytes())
    vm.save("teletext")
    browse(vm, vm.press, [("z ret down", "Go Index Hold")])
    vm.save("teletext-zoom")

    load_service(vm)
    browse(vm, vm.press, [("2 0", "P20-"), ("0", "First story"), ("right", "Second story"),
                          ("esc g v", "Answer"), ("slash s e c ret", "Second story"),
                          ("4 5 6", "Page 456 is not"), ("shift-slash", "This help"),
                          ("f", "Find: sec")])
    vm.save("teletext-find")
    vm.press("ctrl-shift-t")
    wait_for_console(vm)
    assert shell.line("o", "k") == "ok"


def test_a_remote_browses_and_arrows_and_ok_are_enough(vm):
    shell = Typescript(vm, f"{NO_REPEAT} --cursor-blink off")
    remote = Infrared(vm)
    remote.wait_until_open()
    remote.press("text")
    vm.wait_for_text("System status")
    load_service(vm)
    browse(vm, remote.press, [("red", "First story"), ("pause", "HOLD.01"),
                              ("3 0 0 info", "Answer"), ("channelup", "Front page")])
    browse(vm, remote.press, [("ok right ok", "Riddle"), ("ok right right right ok", "Answer"),
                              ("ok right right right right ok ok ok", "Lower half\nLower half"),
                              ("back back", "Front page")])
    remote.press("text")
    wait_for_console(vm)
    assert shell.line("o", "k") == "ok"

    # Out of sight, its clock stops.
    vm.wait_for(lambda: watch(vm, 1.5).wakeups == 0)


def test_screen_and_row_colours_reach_the_edges_of_the_tv_and_leave_with_the_page(vm):
    def edges():
        screen = vm.screen()
        return [screen.getpixel(place) for place in ((960, 2), (2, 540), (1917, 540))]

    Typescript(vm, NO_REPEAT)
    (vm.scratch / "colours.tti").write_text(tti(100, "Blue") + triplets(28, 1 << 220 | 4 << 225))
    vm.tvcon("page", "/scratch/colours.tti")
    vm.wait_for(lambda: edges() == [(255, 0, 0), (0, 0, 255), (0, 0, 255)], edges)
    vm.press("ctrl-shift-t")
    vm.wait_for(lambda: edges() == [(0, 0, 0)] * 3, edges)


def test_the_console_as_a_prestel_terminal(vm):
    shell = Typescript(vm, f"{NO_REPEAT} --dialect viewdata")
    assert shell.line("shift-8", "1", "shift-3") == "*1_"
    assert vm.status()["grid"] == "40x24"
