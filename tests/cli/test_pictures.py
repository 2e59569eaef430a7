"""Sixel beside libsixel, tvcon show, and pictures in a running daemon."""

import fcntl
import io
import os
import pty
import re
import struct
import subprocess
import termios
import zlib

import pytest
from PIL import Image, ImageChops, ImageOps, ImageStat

from tests.cli.samples import photograph
from tests.cli.support import TVCON, Daemon, assert_refused, run, tvcon, wait_for
from tests.cli.test_monitor import replace_worker
from tests.cli.test_recovery import wait_until_saved

HIDE_CURSOR = b"\x1b[?25l"
ORIENTATION = 0x112


def frame_of(stream, *flags):
    png = tvcon("render", "--as", "png", *flags, input=HIDE_CURSOR + stream).stdout
    return Image.open(io.BytesIO(png)).convert("RGB")


def encoded(picture, kind="PNG", **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def error_of(frame, picture):
    """The mean error of the frame's top left, as seen from too far away to make out a pattern."""
    pair = [each.reduce(4) for each in (frame.crop((0, 0, *picture.size)), picture)]
    return max(ImageStat.Stat(ImageChops.difference(*pair)).mean)


def declared_size(sixel):
    return tuple(map(int, re.search(rb'"1;1;(\d+);(\d+)', sixel).groups()))


@pytest.mark.parametrize("flags", ["-p 240", "-p 16 -d none", "-p 64 -E size", "-e", "-b gray4",
                                   "-p 32 -8", "-p 100 -R"])
def test_the_pixels_are_those_that_libsixel_decodes(flags):
    sixel = run("img2sixel", *flags.split(), input=encoded(photograph((317, 233)))).stdout
    theirs = Image.open(io.BytesIO(run("sixel2png", input=sixel).stdout)).convert("RGB")
    ours = frame_of(b"\x1b%@" + sixel if "-8" in flags else sixel)
    assert ImageChops.difference(ours.crop((0, 0, *theirs.size)), theirs).getbbox() is None


def test_registers_may_be_used_again_for_more_colours():
    picture = photograph()
    assert error_of(frame_of(run("img2sixel", "-I", input=encoded(picture)).stdout), picture) < 5


def test_text_in_every_colour_is_undisturbed_and_the_picture_is_dithered():
    picture = photograph()
    sixel = run("img2sixel", input=encoded(picture)).stdout
    text = b"\x1b[24H" + b"".join(b"\x1b[48;5;%dm " % number for number in range(256))
    alone, both = frame_of(text), frame_of(sixel + text)
    below = (0, picture.height, *alone.size)
    assert both.crop(below).tobytes() == alone.crop(below).tobytes()
    assert error_of(both, picture) < 6


@pytest.mark.parametrize("kind, mode, options", [
    ("PNG", "RGB", {}), ("PNG", "P", {}), ("PNG", "L", {}), ("PNG", "1", {}), ("PNG", "RGBA", {}),
    ("JPEG", "RGB", {}), ("JPEG", "L", {}), ("JPEG", "CMYK", {}),
    ("JPEG", "RGB", {"progressive": True}), ("GIF", "P", {}), ("GIF", "P", {"interlace": False}),
    ("WEBP", "RGB", {}), ("WEBP", "RGBA", {"lossless": True}),
])
def test_show_fits_each_kind_of_file_above_the_prompt(kind, mode, options):
    picture = photograph((1600, 1200)).convert(mode)
    sixel = tvcon("show", "-", input=encoded(picture, kind, **options)).stdout
    assert declared_size(sixel) == (464, 348)
    assert error_of(frame_of(sixel), picture.convert("RGB").resize((464, 348), Image.BOX)) < 3


@pytest.mark.parametrize("orientation, kind",
                         [(turn, "JPEG") for turn in range(1, 9)] + [(6, "PNG"), (8, "WEBP")])
def test_show_sets_a_photograph_upright(orientation, kind):
    exif = Image.Exif()
    exif[ORIENTATION] = orientation
    file = encoded(photograph(), kind, exif=exif.tobytes())
    sixel = tvcon("show", "-", input=file).stdout
    upright = ImageOps.exif_transpose(Image.open(io.BytesIO(file)))
    assert error_of(frame_of(sixel), upright.resize(declared_size(sixel))) < 3


def png_of(picture, colour_type, depth, interlaced):
    """Pillow writes neither interlaced files nor most depths."""
    def chunk(kind, data):
        return struct.pack(">I", len(data)) + kind + data + struct.pack(
            ">I", zlib.crc32(kind + data))

    def pixel(x, y):
        level, most = picture.getpixel((x, y)), 2 ** depth - 1
        samples = {0: [level], 2: [level] * 3, 3: [level], 4: [level, 255], 6: [level] * 3 + [255]}
        return "".join(f"{sample * most // 255:0{depth}b}" for sample in samples[colour_type])

    passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2),
              (0, 1, 1, 2)] if interlaced else [(0, 0, 1, 1)]
    rows = ["".join(pixel(x, y) for x in range(left, picture.width, across))
            for left, top, across, down in passes for y in range(top, picture.height, down)]
    data = b"".join(b"\0" + (int(row, 2) << -len(row) % 8).to_bytes((len(row) + 7) // 8, "big")
                    for row in rows)
    greys = b"".join(bytes([i * 255 // (2 ** depth - 1)] * 3) for i in range(2 ** min(depth, 8)))
    return (b"\x89PNG\r\n\x1a\n"
            + chunk(b"IHDR", struct.pack(">2I5B", *picture.size, depth, colour_type, 0, 0,
                                         interlaced))
            + (chunk(b"PLTE", greys) if colour_type == 3 else b"")
            + chunk(b"IDAT", zlib.compress(data)) + chunk(b"IEND", b""))


@pytest.mark.parametrize("colour_type, depths", [
    (0, [1, 2, 4, 8, 16]), (2, [8, 16]), (3, [1, 2, 4, 8]), (4, [8, 16]), (6, [8, 16])])
@pytest.mark.parametrize("interlaced", [0, 1])
def test_show_reads_every_kind_of_png(colour_type, depths, interlaced):
    picture = photograph((29, 29)).convert("1").convert("L")
    for depth in depths:
        sixel = tvcon("show", "-", input=png_of(picture, colour_type, depth, interlaced)).stdout
        shown = frame_of(sixel).crop((0, 0, 348, 348)).convert("L")
        assert shown.tobytes() == picture.resize(shown.size, Image.NEAREST).tobytes(), depth


@pytest.mark.parametrize("kind", ["GIF", "WEBP", "PNG"])
def test_show_takes_the_first_frame_of_an_animation(kind):
    first, second = (Image.new("RGB", (16, 16), colour) for colour in ("red", "blue"))
    file = encoded(first, kind, save_all=True, append_images=[second], lossless=True)
    assert frame_of(tvcon("show", "-", input=file).stdout).getpixel((99, 99)) == (255, 0, 0)


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_needs_no_marker_at_its_end(progressive):
    file = encoded(photograph(), "JPEG", progressive=progressive)
    assert tvcon("show", "-", input=file[:-2]).stdout == tvcon("show", "-", input=file).stdout


@pytest.mark.parametrize("attributes, has_sixel", [(b"1;2", False), (b"62;4;22", True)])
def test_a_terminal_without_sixel_gets_blocks_and_the_reason(tmp_path, attributes, has_sixel):
    (tmp_path / "red.png").write_bytes(encoded(Image.new("RGB", (300, 10), "red")))
    pid, terminal = pty.fork()
    if pid == 0:
        os.execve(TVCON, [TVCON, "show", tmp_path / "red.png"], {"TMUX": "/tmp/x,1,0"})
    with open(terminal, "r+b", 0) as tty:
        assert tty.read(3) == b"\x1b[c"
        tty.write(b"\x1b[?" + attributes + b"c")
        shown = b""
        with pytest.raises(OSError):
            while True:
                shown += tty.read(4096)
    assert os.waitpid(pid, 0)[1] == 0
    assert frame_of(shown).getpixel((300, 9)) == (255, 0, 0)
    assert (b"\x1bP" in shown, b"tmux has no sixel" in shown) == (has_sixel, not has_sixel)


def test_show_leaves_the_background_where_a_png_is_transparent():
    picture = Image.new("RGBA", (64, 8), (255, 0, 0, 255))
    picture.paste((0, 255, 0, 0), (32, 0, 64, 8))
    frame = frame_of(tvcon("show", "-", input=encoded(picture)).stdout, "--background", "#000080")
    assert [frame.getpixel((x, 9)) for x in (319, 320)] == [(255, 0, 0), (0, 0, 128)]


def test_show_asks_the_terminal_for_its_size(tmp_path):
    (tmp_path / "wide.png").write_bytes(encoded(Image.new("RGB", (3000, 30))))
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 30, 50, 400, 360))
    subprocess.run([TVCON, "show", tmp_path / "wide.png"], stdout=theirs, check=True)
    assert declared_size(os.read(ours, 4096)) == (400, 4)
    os.close(ours)
    os.close(theirs)


def test_show_names_the_file_and_the_fault(tmp_path):
    picture, path = photograph(), tmp_path / "file"
    huge = encoded(Image.new("1", (12000, 12000)))
    vast = re.sub(rb"(?s)(?<=\xff\xc2\x00\x11\x08)....", struct.pack(">2H", 14000, 14500),
                  encoded(picture, "JPEG", progressive=True), count=1)
    for content, fault in ((b"", "neither"), (encoded(picture, "BMP"), "neither"),
                           (encoded(picture)[:2000], "damaged"), (huge, "128 million"),
                           (encoded(picture, "JPEG")[:2000], "end of"),
                           (encoded(picture, "GIF")[:2000], "end of"),
                           (encoded(picture, "WEBP")[:-99], "end of"),
                           (vast, "limit of 512 MiB")):
        path.write_bytes(content)
        assert_refused(tvcon("show", path, check=False), 1, str(path), fault)
    assert_refused(tvcon("show", tmp_path / "absent", check=False), 1, "absent")


def test_a_picture_outlives_the_worker(tmp_path):
    (tmp_path / "photo.png").write_bytes(encoded(photograph()))
    script = f"{TVCON} show {tmp_path}/photo.png; printf 'shown\\033[?25l'; exec cat"
    with Daemon(command=["sh", "-c", script]) as daemon:
        daemon.wait_for_text("shown")
        before = daemon.picture()
        assert error_of(before, photograph((464, 348))) < 3
        wait_until_saved(daemon, "shown")
        replace_worker(daemon)
        assert daemon.picture().crop((0, 0, 640, 348)) == before.crop((0, 0, 640, 348))


def test_the_console_answers_during_an_endless_picture():
    script = r"""printf '\033Pq'; exec awk 'BEGIN {
        for (;;) printf "#1;2;%d;%d;9!%d~#2!65535~-", ++n % 101, n / 101 % 101, n % 640 }'"""
    with Daemon(command=["sh", "-c", script]) as daemon:
        for _ in range(3):
            seen = daemon.picture()
            wait_for(lambda: daemon.picture() != seen)


def test_a_picture_goes_behind_the_text_and_a_bad_one_is_named(tmp_path):
    picture, ppm = tmp_path / "behind.png", tmp_path / "behind.ppm"
    for path in picture, ppm:
        Image.new("RGB", (40, 30), "orange").save(path)
    with Daemon() as daemon:
        def frames():
            return daemon.status()["frames"]

        for command in (("show", "--behind", picture), ("show", "--behind"),
                        ("set", "wallpaper", ppm)):
            before = frames()
            daemon.tvcon(*command)
            wait_for(lambda: frames() > before)
        assert_refused(daemon.tvcon("show", "--behind", __file__, check=False), 1, __file__)
        assert_refused(daemon.tvcon("set", "wallpaper", picture, check=False), 1, "show --behind")
        assert_refused(daemon.tvcon("show", "--save", picture, check=False), 2, "--behind")
