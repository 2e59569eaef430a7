"""Characters from the system's fonts. The fonts of tools/packages.txt must be installed."""

import gzip
import io
import struct
from pathlib import Path

import pytest
from PIL import Image

from tests.cli.samples import SCRIPTS
from tests.cli.support import Daemon, assert_refused, tvcon

IDEOGRAPHS = Path("/usr/share/fonts/X11/misc/b12.pcf.gz")
OUTLINES = Path("/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf")
NONE = ("--fallback-fonts", "none")


def draw(text, *flags, cols=2, rows=1):
    """The ink of the text as rows of # and ., and what was said on standard error."""
    done = tvcon("render", "--as", "png", "--grid", f"{cols}x{rows}", *flags,
                 input=f"\x1b[?25l{text}")
    picture = Image.open(io.BytesIO(done.stdout)).convert("L")
    return ["".join(".#"[picture.getpixel((x, y)) > 0] for x in range(picture.width))
            for y in range(picture.height)], done.stderr.decode()


def ink(text, *flags, **size):
    rows, messages = draw(text, *flags, **size)
    assert messages == ""
    return rows


def bitmap_font(codepoint, rows):
    """A BDF font of one glyph."""
    width = len(rows[0])
    bits = "\n".join(f"{int(row.replace('.', '0').replace('#', '1').ljust(16, '0'), 2):04X}"
                     for row in rows)
    return (f"STARTFONT 2.1\nFONT test\nSIZE 12 75 75\nFONTBOUNDINGBOX {width} 12 0 -2\n"
            'STARTPROPERTIES 5\nPIXEL_SIZE 12\nFONT_ASCENT 10\nFONT_DESCENT 2\n'
            'CHARSET_REGISTRY "ISO10646"\nCHARSET_ENCODING "1"\nENDPROPERTIES\nCHARS 1\n'
            f"STARTCHAR one\nENCODING {codepoint}\nSWIDTH 1000 0\nDWIDTH {width} 0\n"
            f"BBX {width} 12 0 -2\nBITMAP\n{bits}\nENDCHAR\nENDFONT\n")


@pytest.mark.parametrize("face, width", [("bold", 10), ("narrow", 8)])
@pytest.mark.parametrize("text", [*SCRIPTS.values(), "مرحبا नमस्ते বাংলা தமிழ் აბგ Աբգ ሰላም 🍕🐱"],
                         ids=[*SCRIPTS, "others"])
def test_no_character_is_a_box(text, face, width):
    rows = ink("\ufffd世\n" + text, "--face", face, *NONE, cols=64, rows=5)
    boxes = {tuple(row[x:x + width] for row in rows[:12]) for x in (0, width, 2 * width)}
    rows = ink(text, "--face", face, cols=64, rows=4)
    cells = {tuple(row[x:x + width] for row in rows[y:y + 12])
             for y in range(0, 48, 12) for x in range(0, 64 * width, width)}
    assert not cells & boxes and len(cells) > 20


def test_a_wide_glyph_keeps_every_column_in_both_widths_and_all_styles(tmp_path):
    font = tmp_path / "comb.bdf"
    font.write_text(bitmap_font(ord("川"), ["#.#.#.#.#..."] * 11 + ["." * 12]))
    mine = ("--fallback-fonts", font)
    assert ink("川", *mine)[0] == ".##.##.##.##.##....."
    assert ink("川", *mine, "--face", "narrow")[0] == "..#.#.#.#.#....."
    for face in ("bold", "narrow"):
        styled = [ink(f"\x1b[{style}m川", *mine, "--face", face) for style in (0, 1, 3, 4, 9)]
        assert len({tuple(rows) for rows in styled}) == len(styled)
        assert all(rows[0].count("#.") == 5 for rows in styled)
    assert ink("\x1b#6川", *mine, cols=4)[0] == "".join(2 * pixel for pixel in ink("川", *mine)[0])


def test_marks_are_drawn_on_and_stacked():
    assert len({tuple(ink(text)) for text in ("ท", "ที", "ที่", "ที้", "ทุ", "ทุ่")}) == 6
    assert ink("🍕\ufe0f") == ink("🍕")


@pytest.mark.parametrize("look", ["tv", "antos"])
def test_a_letter_that_no_font_has_shows_its_base(look):
    flags = (*NONE, "--look", look)
    assert ink("ƀɨԥ𝐀ʰ", *flags, cols=5) == ink("biпAh", *flags, cols=5)
    assert ink("ṩ", *flags) not in (ink("s", *flags), ink("\ufffd", *flags))
    assert ink("ệ", *flags) != ink("\ufffd", *flags)
    assert ink("⅐", *flags) == ink("\ufffd", *flags)


def test_the_list_is_tried_in_order_and_takes_folders_and_names(tmp_path):
    (tmp_path / "bar.bdf").write_text(bitmap_font(ord("世"), ["############"] * 12))
    usual = ink("世界", cols=4)
    for mine in (f"{tmp_path}, auto", f"{tmp_path}/*.bdf,b12.pcf.gz"):
        rows = ink("世界", "--fallback-fonts", mine, cols=4)
        assert rows[0][:20] == "." + "#" * 18 + "."
        assert [row[20:] for row in rows] == [row[20:] for row in usual]
    assert ink("世界", "--fallback-fonts", f"auto,{tmp_path}", cols=4) == usual


@pytest.mark.parametrize("content", [
    b"", b"not a font", IDEOGRAPHS.read_bytes()[:9000], gzip.compress(b"\1fcp" + bytes(99)), None,
], ids=["empty", "text", "cut", "packed", "absent"])
def test_a_damaged_font_is_reported_once_and_skipped(tmp_path, content):
    font = tmp_path / "bad.pcf.gz"
    if content is not None:
        font.write_bytes(content)
    flags = ("--fallback-fonts", f"{font},auto")
    assert ink("plain é", *flags, cols=8)
    rows, messages = draw("世界ก", *flags, cols=8)
    assert rows == ink("世界ก", cols=8)
    assert messages.count("\n") == 1 and str(font) in messages


def test_the_worker_opens_a_font_only_for_a_missing_glyph():
    def processes_with_fonts():
        return [pid for pid in (daemon.process.pid, daemon.status()["worker_pid"])
                if "/fonts/" in Path(f"/proc/{pid}/maps").read_text()]

    with Daemon(*NONE, command=["sh", "-c", "printf 'ready 世\\033[?25l'; exec cat"]) as daemon:
        daemon.wait_for_text("ready")
        box = daemon.picture()
        assert processes_with_fonts() == []
        daemon.tvcon("set", "fallback-fonts", f"{daemon.config},auto")
        assert daemon.picture() != box
        assert processes_with_fonts() == [daemon.status()["worker_pid"]]
        assert daemon.messages().count(str(daemon.config)) == 1


def test_font_takes_a_gzipped_psf(tmp_path):
    font = tmp_path / "bars.psf.gz"
    font.write_bytes(gzip.compress(struct.pack("4B", 0x36, 4, 0, 8) + b"\xf0" * 8 * 256))
    assert ink("AB", "--font", font)[0] == "####......" * 2
    font.write_bytes(font.read_bytes()[:-9])
    assert_refused(tvcon("render", "--font", font, check=False), 1, str(font), "cut short")
    font.write_bytes(gzip.compress(bytes(33 << 20)))
    assert_refused(tvcon("render", "--font", font, check=False), 1, "more than 32 MiB")


def test_a_console_font_shows_pixel_for_pixel(tmp_path):
    font = tmp_path / "tall.psf"
    font.write_bytes(struct.pack("4B", 0x36, 4, 0, 16) + b"\xa0\x01" * 8 * 256)
    rows = ink("A", "--font", font, "--resolution", "64x64", cols=8, rows=4)
    assert [row[:16] for row in rows[:17]] == [
        "#.#".ljust(16, "."), ".......#".ljust(16, ".")] * 8 + ["." * 16]


def test_render_shows_an_outline_font_without_being_told_a_resolution():
    with_font = ink("Ag", "--font", OUTLINES, cols=20, rows=6)
    assert (len(with_font[0]), len(with_font)) == (1920, 1080)
    assert with_font != ink("Ag", "--resolution", "1920x1080", cols=20, rows=6)
    assert_refused(tvcon("render", "--resolution", "720", check=False), 2, "like 1280x720")


def test_the_daemon_keeps_its_font_when_a_new_one_is_damaged(tmp_path):
    font = tmp_path / "font.ttf"
    font.write_bytes(OUTLINES.read_bytes())
    with Daemon(config=f"font = {font}\n", command=["sh", "-c", "echo hello; exec cat"]) as daemon:
        daemon.wait_for_text("hello")
        assert str(font) not in daemon.messages()
        broken = tmp_path / "broken.ttf"
        broken.write_bytes(OUTLINES.read_bytes()[:9000])
        assert_refused(daemon.tvcon("set", "font", broken, check=False), 1, str(broken),
                       "copy the file again")
        assert daemon.get("font") == str(font)
