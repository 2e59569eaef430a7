"""The client of each release, against the present daemon."""

import io
import json

import pytest
from PIL import Image

from tests.cli.pages import tti
from tests.cli.support import BUILD, Daemon, assert_refused, run

STATUS = """output driver video_mode norm scale picture hardware_scaled flicker_filter view mode
    grid dialect vt active blanked monitor_pid worker_pid version""".split()


@pytest.fixture(params=["0.1.0", "0.2.0"])
def daemon(request):
    """It also has the `release` under test, and that one's `client`."""
    client = BUILD / f"released/{request.param}/build/tvcon"
    if not client.exists():
        pytest.skip(f"the git history has no release {request.param}")
    script = r"printf '\033[1;31mrot\033[m über \364\200\210\200 ready'; exec cat"
    with Daemon("--cursor-blink", "off", command=["sh", "-c", script]) as started:
        started.release, started.client = request.param, client
        started.wait_for_text("ready")
        yield started


def old(daemon, *words, **options):
    return run(daemon.client, "--socket", daemon.socket, *words, **options)


def old_picture(daemon):
    return Image.open(io.BytesIO(old(daemon, "screen", "--as", "png").stdout)).convert("RGB")


def test_status_mode_and_view(daemon):
    assert run(daemon.client, "--version").stdout.decode() == f"tvcon {daemon.release}\n"
    for words, mode, grid in ((["system"], "system", "32x15"),
                              (["100x40", "--clear"], "custom", "100x40")):
        old(daemon, "mode", *words)
        status = json.loads(old(daemon, "status", "--json").stdout)
        assert set(STATUS) <= set(status) and (status["mode"], status["grid"]) == (mode, grid)
    assert "ready" not in daemon.text()
    old(daemon, "view", "testcard")
    assert b"view:" + b" " * 13 + b"testcard\n" in old(daemon, "status").stdout


@pytest.mark.parametrize("size", ["terminal", "videotext", "80x24"])
def test_the_screen_in_each_format(daemon, size):
    old(daemon, "mode", size)
    for form in ("text", "cells", "json"):
        words = ("screen", "--as", form)
        assert old(daemon, *words).stdout == daemon.tvcon(*words).stdout
    assert old(daemon, "screen").stdout.decode().startswith("rot über")
    assert old_picture(daemon) == daemon.picture()


def test_settings_and_refusals(daemon):
    old(daemon, "set", "overscan", "6", "--save")
    assert old(daemon, "get", "overscan").stdout == b"6\n"
    assert "overscan = 6" in daemon.config.read_text()
    assert old(daemon, "get").stdout == daemon.tvcon("get").stdout
    # This one needs the caller's voucher.
    old(daemon, "set", "bell-player", "true")
    assert daemon.get("bell-player") == "true"
    assert_refused(old(daemon, "set", "overscan", "lots", check=False), 2, "lots")


def test_a_glyph(daemon):
    def lit():
        return sum(map(any, daemon.picture().crop((90, 0, 100, 12)).getdata()))

    assert lit() < 120
    (daemon.folder / "glyph").write_text("##########\n" * 12)
    old(daemon, "glyph", 512, daemon.folder / "glyph")
    assert lit() == 120


def test_a_log(daemon):
    old(daemon, "log", input="one line\n")
    old(daemon, "view", "log")
    daemon.wait_for_text("one line")


def test_pages(daemon):
    (daemon.folder / "pages.tti").write_text(tti(100, "Front") + tti(200, "\x01Red news"))
    old(daemon, "page", daemon.folder / "pages.tti", "--number", 200)
    daemon.wait_for_text("Red news")


def test_lending(daemon):
    done = old(daemon, "lend", "sh", "-c", '"$0" --socket "$1" status --json; exit 7',
               daemon.client, daemon.socket, check=False)
    assert done.returncode == 7 and not json.loads(done.stdout)["active"]


def test_the_commands_that_came_with_0_2_0(daemon):
    if daemon.release == "0.1.0":
        pytest.skip("it has none of them")
    old(daemon, "copy", input="über\nall")
    assert old(daemon, "paste").stdout == daemon.tvcon("paste").stdout == "über\nall".encode()
    old(daemon, "mode", "wide")
    assert daemon.status()["mode"] == "wide"
    old(daemon, "page", "--background", "--cycle", "300,301",
        input=tti(300, "First turn") + tti(301, "Second turn"))
    assert daemon.status()["view"] == "console"
    old(daemon, "page", "301")
    daemon.wait_for_text("Second turn")
    old(daemon, "view", "keys")
    assert daemon.status()["view"] == "keys"
