"""Each release's files. It saved tvcon.conf itself, and read settings.txt back from it.

That of 0.1.0 leaves out `mode`, which it reported even when a grid had taken its place.
"""

from pathlib import Path

import pytest

from tests.cli.support import Daemon

HERE = Path(__file__).parent
FIRST = HERE / "0.1.0"


@pytest.mark.parametrize("release, grid", [("0.1.0", "50x20"), ("0.2.0", "80x30")])
def test_saved_settings_keep_their_values_also_when_saved_again(release, grid):
    lines = (HERE / release / "settings.txt").read_text().splitlines()
    wanted = dict(line.split("=", 1) for line in lines)
    with Daemon(config=(HERE / release / "tvcon.conf").read_bytes()) as daemon:
        assert {key: daemon.get(key) for key in wanted} == wanted
        assert daemon.status()["grid"] == grid
        assert all("Teletext is not sent" in line for line in daemon.messages().splitlines())
        daemon.tvcon("set", "overscan", wanted["overscan"], "--save")
        saved = daemon.config.read_bytes()
    with Daemon(config=saved) as daemon:
        assert {key: daemon.get(key) for key in wanted} == wanted


def cell(picture, column):
    return ["".join(".#"[picture.getpixel((10 * column + x, y)) == (255, 255, 255)]
                    for x in range(10)) for y in range(12)]


def test_a_font_and_a_palette_give_their_own_pixels():
    rows = [line.split() for line in (FIRST / "font.txt").read_text().splitlines()[4:16]]
    letter, dot, user_glyph = map(list, zip(*rows))
    text = "oö\u03bf\U00100200" + "".join(f"\033[4{colour}m " for colour in range(1, 5)) + "\033[m."
    with Daemon("--font", FIRST / "font.txt", "--palette", FIRST / "palette.txt",
                command=["sh", "-c", 'printf %s "$0"; exec cat', text]) as daemon:
        daemon.wait_for_text(".")
        picture = daemon.picture()
        assert daemon.messages() == ""
    assert [cell(picture, column) for column in range(4)] == [
        letter, dot[:1] + letter[1:], letter, user_glyph]
    assert [picture.getpixel((10 * column, 0)) for column in (4, 5, 6, 7, 20)] == [
        (0x30, 0x50, 0xE0), (130, 160, 255), (0xF0, 0xA0, 0x20), (0xFF, 0xCC, 0x99), (0, 16, 32)]
