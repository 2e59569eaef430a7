"""tvcon glyph with a PNG."""

import random

import pytest
from PIL import Image, ImageChops

from tests.cli.support import Daemon, assert_refused, wait_for

SHOW = ["sh", "-c", r"printf '\033[?25l'; until [ -e shown ]; do sleep 0.02; done; cat shown; cat"]


def speckles(width, height):
    """Black ink, with a white margin."""
    image = Image.new("L", (width, height), 255)
    dice = random.Random(width)
    for _ in range(width * height // 2):
        image.putpixel((dice.randrange(1, width - 1), dice.randrange(1, height - 1)), 0)
    return image


def on_clear(colour):
    return lambda image: Image.merge("LA", (Image.new("L", image.size, colour),
                                            ImageChops.invert(image)))


@pytest.mark.parametrize("saved, flags", [
    (lambda image: image.convert("1"), []),
    (lambda image: ImageChops.invert(image).convert("RGB"), []),
    (lambda image: image.point(lambda level: 140 + level // 4).convert("P"), []),
    (on_clear(0), []),
    (on_clear(255), []),
    (lambda image: image.resize((120, 120), Image.NEAREST), ["--width", "3"]),
], ids=["black on white", "white on black", "pale", "black on clear", "white on clear", "scaled"])
def test_what_it_prints_shows_the_picture(tmp_path, saved, flags):
    image = speckles(30 if flags else 25, 30)
    saved(image).save(tmp_path / "in.png")
    with Daemon("--mode", "terminal", "--look", "antos", command=SHOW, cwd=tmp_path) as daemon:
        printed = daemon.tvcon("glyph", "600", tmp_path / "in.png", *flags).stdout
        assert printed.decode().split() == ["".join(chr(0x100000 + 600 + 3 * row + col)
                                                    for col in range(3)) for row in range(3)]
        (tmp_path / "next").write_bytes(printed)
        (tmp_path / "next").rename(tmp_path / "shown")
        daemon.wait_for_text(chr(0x100000 + 608))

        def paper():
            shown = daemon.picture().convert("L").crop((0, 0, *image.size))
            return shown.point(lambda level: 0 if level else 255).tobytes()

        assert paper() == image.tobytes()
        daemon.tvcon("glyph", "600", tmp_path / "in.png", "--invert", *flags)
        wait_for(lambda: paper() == ImageChops.invert(image).tobytes())


def test_too_many_glyphs_and_damage(tmp_path):
    def glyph(index, size, *flags, keep=None):
        path = tmp_path / "in.png"
        Image.new("L", size).save(path)
        path.write_bytes(path.read_bytes()[:keep])
        return daemon.tvcon("glyph", index, path, *flags, check=False)

    with Daemon() as daemon:
        done = glyph(512, (1920, 1080))
        assert [len(row) for row in done.stdout.decode().split()] == [32] * 15
        assert b"shrunk from 1920x1080 to 320x180" in done.stderr
        assert len(glyph(1020, (3, 9000)).stdout.decode().split()) == 4
        assert glyph(1023, (1, 1)).stdout.decode() == "\U001003FF\n"
        assert_refused(glyph(1022, (30, 12)), 1, "in.png", "needs 3 glyphs", "lower index")
        assert_refused(glyph(512, (10, 12), "--width", "40"), 1, "smaller --width")
        for keep in (6, 20, 45):
            assert_refused(glyph(512, (20, 20), keep=keep), 1, "in.png", "damaged")
