"""User glyphs, fonts and palettes, from the file or the sequence to the pixels."""

import io
import sys

import pytest
from PIL import Image, ImageChops

from tests.cli.support import ROOT, TVCON, Daemon, assert_refused, render, run, tvcon, wait_for

HIDE_CURSOR = "\033[?25l"
USER_GLYPH = "\U00100200"
BLANK = "." * 10
CORNER = ["##" + "." * 8, "#" + "." * 9] + [BLANK] * 10
SOLID = ["#" * 10] * 12


def cell(picture, column=0):
    """A cell of the top row, as a drawing."""
    return ["".join("#" if any(picture.getpixel((column * 10 + x, y))) else "." for x in range(10))
            for y in range(12)]


def rendered(stream, *flags):
    png = tvcon("render", "--as", "png", *flags, input=HIDE_CURSOR + stream).stdout
    return Image.open(io.BytesIO(png)).convert("RGB")


def showing(text, *flags):
    return Daemon(*flags, command=["sh", "-c", 'printf "%s." "$0"; exec cat', HIDE_CURSOR + text])


def save(path, *lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def test_a_redefined_glyph_changes_on_screen_and_a_bad_file_leaves_it(tmp_path):
    pbm = tmp_path / "corner.pbm"
    pbm.write_bytes(b"P4 2 2\n\xc0\x80")
    with showing(USER_GLYPH) as daemon:
        daemon.wait_for_text(USER_GLYPH + ".")
        daemon.tvcon("glyph", 512, save(tmp_path / "solid.txt", *SOLID))
        assert cell(daemon.picture()) == SOLID
        daemon.tvcon("glyph", 512, pbm)
        assert cell(daemon.picture()) == CORNER
        done = daemon.tvcon("glyph", 512, save(tmp_path / "bad.txt", "##", "#?"), check=False)
        assert_refused(done, 1, "bad.txt", "line 2", "'?' is not a pixel")
        assert cell(daemon.picture()) == CORNER


def test_fonts_load_at_start_and_outlast_a_bad_one(tmp_path):
    font = save(tmp_path / "font.txt", "glyph A", *SOLID)
    glyphs = save(tmp_path / "glyphs.txt", "glyph 512", *CORNER)
    with showing("\033c" + HIDE_CURSOR + "A" + USER_GLYPH, "--font", font,
                 "--glyphs", glyphs) as daemon:
        daemon.wait_for_text(".")
        done = daemon.tvcon("set", "font", save(tmp_path / "bad.txt", "glyph A", "#"), check=False)
        assert done.returncode != 0 and b"line 2" in done.stderr
        daemon.tvcon("set", "face", "light")
        picture = daemon.picture()
        assert [cell(picture, 0), cell(picture, 1)] == [SOLID, CORNER]
        assert cell(picture, 2) == cell(rendered(".", "--face", "light")) != cell(rendered("."))


def test_a_palette_recolours_what_is_shown_and_outlasts_a_bad_one(tmp_path):
    with showing("\033[31m█") as daemon:
        daemon.wait_for_text(".")
        daemon.tvcon("set", "palette", "ant64")
        in_ant64 = rendered("\033[31m█", "--palette", "ant64").getpixel((0, 0))
        wait_for(lambda: daemon.picture().getpixel((0, 0)) == in_ant64)
        daemon.tvcon("set", "palette", save(tmp_path / "mine", "1 #123456", "background navy"))
        done = daemon.tvcon("set", "palette", save(tmp_path / "bad", "1 red", "2 x"), check=False)
        assert done.returncode != 0 and b"line 2" in done.stderr
        picture = daemon.picture()
        assert picture.getpixel((0, 0)) == (0x12, 0x34, 0x56)
        assert picture.getpixel((99, 99)) == (0, 0, 0x80)


def test_a_psf_replaces_glyphs(tmp_path):
    psf = tmp_path / "tiny.psf"
    psf.write_bytes(b"\x36\x04\x00\x02" + b"\xc0\x80" * 256)
    assert cell(rendered("é", "--font", psf)) == CORNER


@pytest.mark.parametrize("sequence", ["\033]4;1;#123456\a", "\033]P1123456"])
def test_a_sequence_recolours_what_is_shown(sequence):
    assert rendered("\033[31m█" + sequence).getpixel((0, 0)) == (0x12, 0x34, 0x56)


def test_marks_compose_and_a_missing_character_keeps_its_width_and_text():
    assert render("e\u0301漢กx")[0] == "é漢กx"
    picture = rendered("e\u0301漢กx", "--fallback-fonts", "none")
    assert cell(picture, 0) == cell(rendered("é"))
    assert cell(picture, 3) == cell(rendered("\ufffd"))
    assert cell(picture, 4) == cell(rendered("x"))


def test_a_mark_without_a_composed_form_is_drawn():
    assert cell(rendered("\u0430\u0301")) == cell(rendered("á"))


def test_the_specimens_in_the_docs_are_current(tmp_path):
    run(sys.executable, ROOT / "fonts/specimen.py", TVCON, tmp_path)
    for name in ("specimen.png", "specimen-bitmaps.png"):
        fresh, kept = (Image.open(folder / name).convert("L")
                       for folder in (tmp_path, ROOT / "docs/images"))
        # Processors round differently, which moves a few grey pixels by a level.
        changed = sum(ImageChops.difference(fresh, kept).histogram()[16:])
        is_current = fresh.size == kept.size and changed == 0
        assert is_current, "run `make specimen`"
