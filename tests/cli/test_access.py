"""The least contrast and the accessible palettes, judged from the pixels that are drawn."""

import io
import itertools
import math

import pytest
from PIL import Image

from tests.cli.support import Daemon, assert_refused, tvcon

# Machado, Oliveira and Fernandes, "A physiologically-based model for simulation of color vision
# deficiency" (2009), at severity 1. They act on linear RGB.
EYES = {
    "usual": [(1, 0, 0), (0, 1, 0), (0, 0, 1)],
    "protanopia": [(0.152286, 1.052583, -0.204868), (0.114503, 0.786281, 0.099216),
                   (-0.003882, -0.048116, 1.051998)],
    "deuteranopia": [(0.367322, 0.860646, -0.227968), (0.280085, 0.672501, 0.047413),
                     (-0.011820, 0.042940, 0.968881)],
    "tritanopia": [(1.255528, -0.076749, -0.178779), (-0.078411, 0.930809, 0.147602),
                   (0.004733, 0.691367, 0.303900)],
}
CONES = [(0.41222, 0.53633, 0.05145), (0.21190, 0.68070, 0.10740), (0.08830, 0.28172, 0.62998)]
OKLAB = [(0.21045, 0.79362, -0.00407), (1.97800, -2.42859, 0.45059), (0.02590, 0.78277, -0.80867)]
PLAINLY_APART = 0.1  # In Oklab, where about 0.02 can just be seen.
REDS = ["31", "91", "38;5;196", "38;5;160", "38;5;124", "38;2;244;67;54", "38;2;255;85;85"]
GREENS = ["32", "92", "38;5;46", "38;5;34", "38;5;28", "38;2;76;175;80", "38;2;80;250;123"]


def linear(rgb):
    return [v / 255 / 12.92 if v <= 10 else ((v / 255 + 0.055) / 1.055) ** 2.4 for v in rgb]


def times(matrix, vector):
    return [sum(a * b for a, b in zip(row, vector)) for row in matrix]


def least_distance(pairs):
    def seen(rgb, eye):
        light = [min(max(v, 0), 1) for v in times(eye, linear(rgb))]
        return times(OKLAB, [v ** (1 / 3) for v in times(CONES, light)])
    return min(math.dist(seen(a, eye), seen(b, eye)) for a, b in pairs for eye in EYES.values())


def contrast(colours):
    lights = [times([(0.2126, 0.7152, 0.0722)], linear(rgb))[0] + 0.05 for rgb in colours]
    return max(lights) / min(lights)


def cells(picture, places):
    """The colours in each cell, the rarest first."""
    return [[rgb for _, rgb in sorted(picture.crop((x * 10, y * 12, x * 10 + 10, y * 12 + 12))
                                      .getcolors())] for y, x in places]


def draw(pens, *flags):
    stream = "\033[?25l" + "".join(f"\033[0;{pen}m-" for pen in pens) + "\033[0m\nend"
    with Daemon(*flags, command=["sh", "-c", 'printf %s "$0"; exec cat', stream]) as daemon:
        daemon.wait_for_text("end")
        return cells(daemon.picture(), [divmod(i, 64) for i in range(len(pens))])


def teletext_inks(palette):
    """The seven colours of text, on a viewdata terminal."""
    stream = "".join(f"\033{code}-" for code in "ABCDEFG").encode()
    png = tvcon("render", "--dialect", "viewdata", "--palette", palette, "--as", "png",
                input=stream).stdout
    found = cells(Image.open(io.BytesIO(png)).convert("RGB"), [(0, x) for x in range(1, 14, 2)])
    return [ink for ink, _ in found]


PENS = ([f"38;5;{n}" for n in range(1, 256) if n != 16]
        + [f"38;5;{(n + 101) % 256};48;5;{n}" for n in range(256)]
        + [f"1;7;3{n};4{(n + 1) % 8}" for n in range(8)]
        + [f"38;2;{n};90;40;48;2;60;{n};200" for n in range(0, 256, 15)])


@pytest.mark.parametrize("flags, least", [
    ("", 3), ("--contrast 4.5", 4.5), ("--contrast 7:1", 7), ("--contrast 12 --look antos", 12),
    ("--contrast 21", 20.99), ("--palette high-contrast", 7),
    ("--palette colour-blind --contrast 10", 10), ("--palette paper --contrast 15", 15),
])
def test_all_text_has_the_least_contrast(flags, least):
    for pen, colours in zip(PENS, draw(PENS, *flags.split())):
        assert contrast(colours) >= least, pen


def test_concealed_text_stays_concealed():
    assert all(len(colours) == 1 for colours in draw(["8", "8;42", "8;7;31"], "--contrast", "21"))


def test_reds_and_greens_are_apart_for_each_kind_of_colour_blindness():
    def distance(palette):
        inks = [ink for ink, _ in draw(REDS + GREENS, "--palette", palette)]
        return least_distance(itertools.product(inks[:len(REDS)], inks[len(REDS):]))
    assert distance("default") < PLAINLY_APART / 2
    assert distance("colour-blind") > PLAINLY_APART


def test_the_palettes_reach_teletext():
    def distance(palette):
        return least_distance(itertools.combinations(teletext_inks(palette), 2))
    assert distance("default") < PLAINLY_APART / 2
    assert distance("colour-blind") > PLAINLY_APART
    assert min(contrast([ink, (0, 0, 0)]) for ink in teletext_inks("high-contrast")) >= 7


def test_values_out_of_range_are_refused():
    with Daemon() as daemon:
        for key, value, hint in [("contrast", "2.9", "3 to 21"), ("contrast", "21.5", "3 to 21"),
                                 ("contrast", "4.", "3 to 21"), ("magnify", "9", "2 to 8")]:
            assert_refused(daemon.tvcon("set", key, value, check=False), 2, hint)
