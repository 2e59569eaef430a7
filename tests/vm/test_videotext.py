"""The example game on a composite set, played with a keyboard and with a remote control."""

import re

from tests.vm.remote import PRESS, RELEASE, Infrared

RIG = {"display": "composite"}
SHIP, SHOT = "\U00100200", "\U00100201"


def start_game(vm):
    vm.start("--mode terminal")
    vm.wait_for_text("#")
    vm.type("/build/examples/game\n")
    vm.wait_for_text("Wave 1")


def ship_column(text):
    return next(row.index(SHIP) for row in text.split("\n") if SHIP in row)


def wait_for_a_shot_and_a_move(vm, way):
    """A shot is seen in a column that the ship came to while both keys were down."""
    def seen():
        return any((row.index(SHOT) - 16) * way > 2 for row in vm.text().split("\n") if SHOT in row)

    vm.wait_for(seen, vm.text)


def test_moving_and_firing_at_once_and_ctrl_z(vm):
    start_game(vm)
    vm.keys(("spc", True), ("left", True))
    wait_for_a_shot_and_a_move(vm, -1)
    vm.keys(("left", False), ("right", True))
    vm.wait_for(lambda: re.search(r"Score [1-9]", vm.text()), vm.text)
    vm.save("game")
    vm.press("ctrl-z")
    vm.wait_for_text("Stopped")
    vm.keys(("right", False), ("spc", False))
    assert vm.status()["grid"] == "64x30"
    vm.press("ctrl-u")
    vm.type("fg\n")
    column = ship_column(vm.wait_for_text("Wave"))
    vm.wait_for(lambda: SHOT not in vm.text(), vm.text)
    assert ship_column(vm.text()) == column
    vm.press("q")
    vm.wait_for(lambda: vm.text().rstrip().endswith("#"), vm.text)
    vm.type("echo status $?\n")
    vm.wait_for_text("status 0")


def test_the_remote_plays_and_is_given_back(vm):
    start_game(vm)
    remote = Infrared(vm)
    remote.wait_until_open()
    remote.send(("right", PRESS))
    vm.wait_for(lambda: ship_column(vm.text()) > 18, vm.text)
    remote.send(("right", RELEASE), ("ok", PRESS))
    vm.wait_for_text(SHOT)
    remote.send(("ok", RELEASE))
    remote.press("back")
    vm.wait_for_text("examples/game")
    remote.press("right")
    vm.wait_for(lambda: vm.status()["view"] == "log")
