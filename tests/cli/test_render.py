"""tvcon render, and the formats that it shares with tvcon screen."""

import io
import json

import pytest
from PIL import Image

from tests.cli.support import TVCON, TVCOND, assert_refused, render, run, tvcon


def test_text_is_a_trimmed_line_for_each_row():
    assert render("a  \n\n 世界 q\u0323!", "--grid", "10x4") == ["a", "", " 世界 q\u0323!", ""]


def test_raw_leaves_line_feeds_alone():
    assert render("a\nb", "--grid", "4x2", "--raw") == ["a", " b"]


def test_line_feeds_are_turned_across_reads():
    assert render("\n" * 200000 + "x\ny", "--grid", "4x2") == ["x", "y"]


def test_cells_are_the_four_bytes():
    stream = "A\x1b[1;4;38;5;200;44m\U00100201"
    cells = tvcon("render", "--grid", "3x1", "--as", "cells", input=stream).stdout
    assert list(cells) == [65, 7, 0, 0, 1, 200, 4, 0x2A, 32, 7, 0, 0]


def test_json_has_size_cursor_and_cells():
    stream = '\x1b[3;7;31m"\x1b[m世\x1b[?25l'
    assert json.loads(tvcon("render", "--grid", "4x1", "--as", "json", input=stream).stdout) == {
        "size": {"cols": 4, "rows": 1},
        "cursor": {"row": 0, "col": 3, "visible": False},
        "cells": [[['"', 1, 0, "ir"], ["世", 7, 0, ""], ["", 7, 0, ""], [" ", 7, 0, ""]]],
    }


@pytest.mark.parametrize("flags, size", [
    ((), (640, 360)),
    (("--mode", "system"), (320, 180)),
    (("--mode=videotext",), (400, 300)),
    (("--mode", "wide"), (640, 360)),
    (("--mode", "wide", "--look", "antos"), (640, 360)),
    (("--grid", "wide"), (640, 360)),
    (("--grid", "80x30"), (800, 360)),
    (("--grid", "80x24"), (800, 288)),
    (("--grid", "80x24", "--face", "narrow"), (640, 288)),
    (("--grid", "400x200"), (4000, 2400)),
    (("--dialect", "tellymate"), (380, 300)),
    (("--dialect", "tellymate", "--mode", "terminal"), (640, 360)),
])
def test_png_is_the_logical_frame(flags, size):
    assert Image.open(io.BytesIO(tvcon("render", "--as", "png", *flags).stdout)).size == size


def colours_of(stream, *flags):
    png = tvcon("render", "--as", "png", *flags, input="\x1b[?25l" + stream).stdout
    return {colour for _, colour in Image.open(io.BytesIO(png)).convert("RGB").getcolors()}


def test_bold_black_is_grey_only_in_the_tv_look():
    assert colours_of("\x1b[1;30mx") == {(0, 0, 0), (0x74, 0x74, 0x78)}
    assert colours_of("\x1b[1;30mx", "--look", "antos") == {(0, 0, 0)}


@pytest.mark.parametrize("text", ["secret", "é世", "e\u0301", "q\u0323\u0301", "x\x1b[5b"])
def test_concealed_bold_text_is_not_drawn_and_keeps_its_cells(text):
    assert colours_of("\x1b[1;8m" + text) == {(0, 0, 0)}
    for kind in "cells", "json":
        assert (tvcon("render", "--as", kind, input="\x1b[1;8m" + text).stdout
                == tvcon("render", "--as", kind, input="\x1b[1;30m" + text).stdout)


def light(colour):
    """WCAG's relative luminance, and its allowance for glare."""
    levels = (level / 255 for level in colour)
    linear = (v / 12.92 if v <= 0.04045 else ((v + 0.055) / 1.055) ** 2.4 for v in levels)
    return 0.05 + sum(weight * v for weight, v in zip((0.2126, 0.7152, 0.0722), linear))


@pytest.mark.parametrize("look, weak", [("tv", 0), ("antos", 135)])
def test_how_many_ordinary_pairs_are_under_three_to_one(look, weak):
    pairs = [f"\x1b[0;{style};3{fg};4{bg}mx" for style in (0, 1, 2) for fg in range(8)
             for bg in range(8) if fg != bg or style == 1]
    png = tvcon("render", "--as", "png", "--look", look, "--grid", "176x1",
                input="\x1b[?25l" + "".join(pairs)).stdout
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    cells = [[light(colour) for _, colour in picture.crop((x, 0, x + 10, 12)).getcolors()]
             for x in range(0, 10 * len(pairs), 10)]
    assert sum(max(cell) < 3 * min(cell) for cell in cells) == weak


def test_every_entry_of_ant64_has_a_number():
    stream = "".join(f"\x1b[38:0:{n};48:0:{255 - n}mx" for n in range(256))
    cells = tvcon("render", "--palette", "ant64", "--as", "cells", input=stream).stdout
    assert list(cells[1:1024:4]) == list(range(256)) == list(cells[2:1024:4])[::-1]


def test_the_name_of_the_output_chooses_the_format(tmp_path):
    tvcon("render", "-o", tmp_path / "a.PNG", input="\x1b[5;38;5;196m█")
    assert Image.open(tmp_path / "a.PNG").convert("RGB").getpixel((0, 0)) == (255, 0, 0)


@pytest.mark.parametrize("words, status, part", [
    ((), 2, "no command"),
    (("paint",), 2, "unknown command 'paint'"),
    (("render", "--grid", "0x0"), 2, "COLSxROWS from"),
    (("render", "--dialekt", "x"), 2, "did you mean --dialect"),
    (("render", "--as", "gif"), 2, "text|cells|png|json"),
    (("render", "a", "b"), 2, "unexpected 'b'"),
    (("render", "/no/such"), 1, "cannot read /no/such: No such file"),
    (("render", "/"), 1, "Is a directory"),
    (("render", "-o", "/dev/full"), 1, "No space left"),
    (("render", "--font", "/dev/zero"), 1, "larger than the limit"),
    (("glyph", "511", "x"), 2, "512 to 1023"),
    (("mode",), 2, "too few"),
    (("--socket", "/no/such", "status"), 1, "cannot reach tvcond at /no/such"),
])
def test_a_mistake_gets_one_line(words, status, part):
    assert_refused(tvcon(*words, check=False), status, part)


@pytest.mark.parametrize("program", [TVCON, TVCOND])
def test_version(program):
    name, version = run(program, "--version").stdout.decode().split()
    assert name == program.name and version.count(".") == 2


def test_help_may_follow_other_words():
    assert tvcon("render", "--grid", "80x24", "--help").stdout.startswith(b"Usage: tvcon render")
    assert tvcon("help", "mode").stdout.startswith(b"Usage: tvcon mode")
    assert_refused(tvcon("--socket", "/no/such", "lend", "mpv", "--help", check=False), 1, "reach")
    assert_refused(tvcon("render", "--", "--help", check=False), 1, "cannot read --help")
