"""tvcon page: converting without a daemon, and showing on a headless one."""

import io
import json
import os
import re
import resource
import socket
import struct
import subprocess
from contextlib import contextmanager

import pytest
from PIL import Image

from tests.cli.pages import link, t42, triplets, tti
from tests.cli.support import PATIENCE, TVCON, Daemon, assert_refused, render, tvcon, wait_for


@pytest.fixture
def folder(tmp_path):
    """Pages 100 and 200, the second with two subpages, and a dump with no number."""
    (tmp_path / "news").mkdir()
    (tmp_path / "a.tti").write_text(tti(100, "\x01Front page", "\x18secret"))
    (tmp_path / "news/B.TTI").write_text(tti(200, "one", subcode=1, seconds=99)
                                         + tti(200, "two", subcode=2))
    (tmp_path / "screen").write_bytes(b"\x82dump".ljust(1000))
    (tmp_path / "a.tti~").write_text(tti(100, "backup"))
    return tmp_path


@pytest.fixture
def daemon():
    with Daemon(command=["sh", "-c", "echo the shell; exec cat"]) as running:
        yield running


@contextmanager
def running(daemon, *words):
    """A `tvcon page` that stays, with pipes for its input and its messages."""
    with subprocess.Popen([TVCON, "--socket", daemon.socket, "page", *words], bufsize=0,
                          stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process
        finally:
            process.kill()


def convert(*words, **options):
    return tvcon("page", "--as", *words, **options).stdout


def picture(*words):
    return Image.open(io.BytesIO(convert("png", *words))).convert("RGB")


def test_a_folder_converts_in_file_order(folder):
    pages = [json.loads(line) for line in convert("json", folder).splitlines()]
    assert [(page["page"], page["subpage"]) for page in pages] == [
        ("100", "0000"), ("200", "0001"), ("200", "0002"), ("101", "0000")]
    assert pages[0]["rows"][1][1] == [ord("F"), 1, 0, ""]
    rows = convert("text", folder).decode().split("\n")
    assert len(rows) == 4 * 25 + 1
    assert rows[:3] == ["P100", " Front page", ""]
    assert rows[25:27] + rows[75:76] == ["P200", "one", " dump"]
    assert b"secret" in convert("text", "--reveal", folder)
    assert convert("cells", folder / "a.tti")[164:168] == b"F\x01\x00\x00"


def test_a_picture_has_every_subpage_that_was_asked_for(folder):
    sheet = picture(folder)
    assert sheet.size == (400, 1200)
    assert {colour for _, colour in sheet.getcolors()} == {
        (0, 0, 0), (255, 255, 255), (255, 0, 0), (0, 255, 0)}
    second = picture(folder, "--number", "200", "--subpage", "2")
    assert second.tobytes() == sheet.crop((0, 600, 400, 900)).tobytes()
    (folder / "many.tti").write_text(tti(300, "x") * 101)
    assert picture(folder / "many.tti").size == (800, 30000)


def test_links_and_standard_input_convert():
    assert convert("text", link("\x03From a link")).split(b"\n")[1] == b" From a link"
    assert convert("text", input=t42(123, "On air")).startswith(b"P123    Broadcast\nOn air\n")
    assert render(b"\x0c\x1bAPrestel_", "--dialect", "viewdata") == [" Prestel#"] + [""] * 23


def test_a_bad_file_in_a_folder_is_named_and_skipped(folder):
    (folder / "README").write_text("Not a page.\n")
    os.mkfifo(folder / "pipe")
    (folder / "round").symlink_to(folder)
    done = tvcon("page", "--as", "json", folder)
    assert len(done.stdout.splitlines()) == 4
    assert re.findall(r"skipped: \S*/(\w+)", done.stderr.decode()) == ["README", "pipe", "round"]


def test_backups_are_left_out(folder):
    for name in "a.tti~", "a.tti.orig", "A.BAK", "#a.tti#", ".a.tti.swp":
        (folder / name).write_text(tti(100, "stale"))
    assert b"stale" not in convert("text", folder)


def test_a_folder_that_is_linked_to_is_read_once(folder, tmp_path_factory):
    elsewhere = tmp_path_factory.mktemp("elsewhere")
    (elsewhere / "sport.tti").write_text(tti(300, "Linked"))
    (folder / "sport").symlink_to(elsewhere)
    (folder / "sport again").symlink_to(elsewhere)
    done = tvcon("page", "--as", "text", folder)
    assert done.stdout.count(b"Linked") == 1
    assert b"sport again is a folder that has been read already" in done.stderr


@pytest.mark.parametrize("words, status, reason", [
    (["--as", "text", "nothing"], 1, "cannot read nothing"),
    (["--as", "text", "/dev/zero"], 1, "is not a page"),
    (["--as", "text", "empty"], 1, "no pages in empty"),
    (["--as", "text", "https://edit.tf/"], 1, "fetches nothing"),
    (["--as", "text", link("x")[:500]], 1, "copy it again"),
    (["--as", "text", ".", "--number", "300"], 1, "page 300 is not"),
    (["--as", "text", ".", "--subpage", "5"], 1, "fewer than 5"),
    (["--as", "text", ".", "-o", "/dev/full"], 1, "No space"),
    (["--as", "text"], 2, "needs a file"),
    (["--as", "text", ".", "--watch"], 2, "--watch"),
    (["--watch"], 2, "needs a file or a folder"),
    (["--number", "900"], 2, "not a page number"),
    (["--cycle", "100-"], 2, "not a list of pages"),
    (["--cycle-time", "5"], 2, "goes with --cycle"),
    (["--region", "11"], 2, "0 to 10"),
    (["--as", "text", ".", "--pid", "0x2000"], 2, "not a PID"),
])
def test_refusals(folder, words, status, reason):
    (folder / "empty").mkdir()
    assert_refused(tvcon("page", *words, cwd=folder, check=False), status, reason)


def test_too_many_pages_are_refused_in_bounded_memory(tmp_path, daemon):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (128 << 20,) * 2)

    (tmp_path / "many.tti").write_text("PN,100\nOL,1,x\n" * 70000)
    assert_refused(tvcon("page", "--as", "text", tmp_path, check=False, preexec_fn=cap),
                   1, "limit of 64 MiB")
    assert_refused(daemon.tvcon("page", tmp_path, check=False), 1, "limit of 64 MiB")
    assert daemon.status()["view"] == "console"


def test_the_built_in_service_is_alive_and_leaves_the_shell_alone(daemon):
    daemon.tvcon("page", input=b"")
    assert "System status" in daemon.text()
    daemon.tvcon("page", "--number", "101")
    first = daemon.text()
    assert os.uname().release[:20] in first
    for pattern in r"\d\d:\d\d:\d\d\n", r"Up for.*":
        wait_for(lambda: re.search(pattern, daemon.text())[0] != re.search(pattern, first)[0])
    daemon.tvcon("view", "console")
    daemon.wait_for_text("the shell")


def test_a_folder_goes_on_show_and_a_failed_load_leaves_it(daemon, folder):
    daemon.tvcon("page", folder)
    assert daemon.text().split("\n")[1:3] == [" Front page", ""]
    daemon.tvcon("page", "--number", "101")
    assert " dump" in daemon.text()
    daemon.tvcon("page", folder, "--number", "200")
    assert_refused(daemon.tvcon("page", "-", input="\0\1\2", check=False), 1, "not a page")
    assert daemon.text().startswith("P200.01")
    for words in ["345"], ["--number", "345"]:
        assert_refused(daemon.tvcon("page", *words, check=False), 1, "page 345 is not")
    assert "Page 345 is not in this service" in daemon.text()
    daemon.tvcon("page")
    assert "System status" in daemon.text()


def test_the_colours_stay_pure_in_any_palette(daemon):
    daemon.tvcon("page", link("\x04\x1d\x03Yellow on blue"))
    daemon.tvcon("set", "palette", "ant64")
    row = daemon.picture().crop((10, 12, 400, 24))
    assert {colour for _, colour in row.getcolors()} == {(0, 0, 255), (255, 255, 0)}


def test_a_carousel_turns(daemon):
    daemon.tvcon("page", input=tti(100, "one", seconds=1) + tti(100, "two", seconds=999))
    daemon.wait_for_text("two")


def test_a_broadcast_updates_live_until_another_service_takes_over(daemon, folder):
    with running(daemon, "--number", "200") as page:
        page.stdin.write(t42(100, "index"))
        daemon.wait_for_text("Page 200 has not arrived yet")
        page.stdin.write(t42(200, "Score", "0 - 0"))
        daemon.wait_for_text("Score\n0 - 0")
        page.stdin.write(t42(200, None, "1 - 0"))
        daemon.wait_for_text("Score\n1 - 0")
        daemon.tvcon("page", folder)
        page.stdin.write(t42(100, "too late"))
        page.stdin.close()
        assert page.wait(PATIENCE) == 1
        assert b"taken over" in page.stderr.read()
    assert "Front page" in daemon.text()


def test_watch_follows_a_folder_and_keeps_the_place(daemon, folder):
    (folder / "README").write_text("Not a page.\n")
    with running(daemon, "--watch", folder, "--number", "300") as page:
        daemon.wait_for_text("Page 300 is not")
        (folder / "new").mkdir()
        (folder / "new/c.tti").write_text(tti(300, "added"))
        daemon.wait_for_text("added")
        (folder / "new/.saving").write_text(tti(300, "changed"))
        (folder / "new/.saving").rename(folder / "new/c.tti")
        daemon.wait_for_text("changed")
        (folder / "new/c.tti").unlink()
        daemon.wait_for_text("Page 300 is not")
        daemon.process.terminate()
        assert page.wait(PATIENCE) == 1
        assert page.stderr.read().count(b"README") == 1


def test_watch_follows_a_file_and_outlasts_a_bad_save(daemon, folder):
    with running(daemon, "--watch", folder / "a.tti") as page:
        daemon.wait_for_text("Front page")
        (folder / "a.tti").write_text("oops")
        assert b"a.tti is" in page.stderr.readline()
        assert "Front page" in daemon.text()
        (folder / "a.tti").write_text(tti(100, "mended"))
        daemon.wait_for_text("mended")


def test_watch_follows_links_and_what_they_lead_to(daemon, tmp_path):
    for name in "old", "new":
        (tmp_path / name).mkdir()
        (tmp_path / f"{name}.tti").write_text(tti(100, f"{name} edition"))
        (tmp_path / name / "front.tti").symlink_to(f"../{name}.tti")
    (tmp_path / "current").symlink_to("old")
    with running(daemon, "--watch", f"{tmp_path}/current/"):
        daemon.wait_for_text("old edition")
        (tmp_path / "next").symlink_to("new")
        (tmp_path / "next").rename(tmp_path / "current")
        daemon.wait_for_text("new edition")
        for text in "corrected", "again":
            (tmp_path / "saving").write_text(tti(100, text))
            (tmp_path / "saving").rename(tmp_path / "new.tti")
            daemon.wait_for_text(text)


def test_a_number_alone_turns_the_page_and_reads_nothing(daemon, folder):
    daemon.tvcon("page", folder)
    daemon.tvcon("page", "200", input=tti(200, "from the pipe"))
    assert daemon.text().split("\n")[1] == "one"


def test_a_live_carousel_follows_the_broadcast_and_drops_what_it_withdraws(daemon):
    with running(daemon) as page:
        page.stdin.write(t42(100, "old"))
        daemon.wait_for_text("old")
        for subcode in 1, 2, 1:
            page.stdin.write(t42(100, f"part {subcode}", subcode=subcode))
            daemon.wait_for_text(f"part {subcode}")
        assert daemon.text().startswith("P100.01")


def test_an_inserters_settings_give_the_header_and_the_first_page(daemon, folder):
    (folder / "vbit.conf").write_text("header_template=PARISH %%#\x1bC%H:%M\n"
                                      "initial_teletext_page=200\n")
    assert daemon.tvcon("page", folder).stderr == b""
    assert re.match(r"P200.01 PARISH 200 \d\d:\d\d\none", daemon.text())
    assert convert("json", folder).count(b"\n") == 4


def test_a_service_loads_in_the_background_and_cycles(daemon, folder):
    daemon.tvcon("page", "--background", folder, "--cycle", "200,100", "--cycle-time", "3600")
    assert daemon.status()["view"] == "console"
    daemon.tvcon("view", "pages")
    assert daemon.text().startswith("P200.01")
    daemon.tvcon("page", "--cycle", "100-101", "--cycle-time", "1")
    for text in "Front page", "dump", "Front page":
        daemon.wait_for_text(text)


def test_the_region_comes_from_a_flag_a_setting_or_the_locale(daemon):
    stream = t42(100, "pi`knie")
    polish = os.environ | {"LC_ALL": "pl_PL.UTF-8"}
    assert "pięknie" in convert("text", input=stream, env=polish).decode()
    assert "pi—knie" in convert("text", "--region", "0", input=stream, env=polish).decode()
    daemon.tvcon("page", input=stream, env=polish)
    assert "pięknie" in daemon.text()
    daemon.tvcon("set", "teletext-region", "0")
    assert "pi—knie" in daemon.text()
    daemon.tvcon("page", "--region", "1")
    assert "pięknie" in daemon.text()


def styled(number, red):
    """A page with a right panel, whose white is entry 23: so much red and nothing else."""
    bits = 3 << 22 | red << 28 + 12 * 7 | 5 << 231
    return tti(number, "Text") + triplets(28, bits)


def test_level_2_5_is_the_default_for_pictures_and_the_tv_alone(daemon, tmp_path):
    (tmp_path / "a.tti").write_text(styled(100, 15) + styled(101, 9) + tti(102, "Plain"))
    sheet = picture(tmp_path)
    assert sheet.size == (560, 900)
    assert {colour for _, colour in sheet.getcolors()} == {
        (0, 0, 0), (255, 0, 0), (153, 0, 0), (255, 255, 255)}
    assert picture(tmp_path, "--level", "1.5").size == (400, 900)
    plain, full = (json.loads(convert("json", tmp_path, "--number", "100", *flags))
                   for flags in ([], ["--level", "2.5"]))
    assert list(plain) == ["page", "subpage", "rows"] and plain["rows"][1][0][1:3] == [7, 0]
    assert full["rows"][1][0][1:3] == [23, 8] and full["colours"][23] == "#f00"
    assert len(full["right_panel"][1]) == 16
    assert len(convert("cells", tmp_path, "--level", "2.5")) == 3 * 4000
    daemon.tvcon("page", tmp_path)
    assert daemon.status()["grid"] == "56x25"
    daemon.tvcon("set", "teletext-level", "1.5")
    assert daemon.status()["grid"] == "40x25"


def test_a_client_of_the_first_release_is_understood(daemon):
    with socket.socket(socket.AF_UNIX) as caller:
        caller.connect(str(daemon.socket))
        caller.sendall(b"".join(
            kind + struct.pack("<I", len(data)) + data
            for kind, data in [(b"R", b"page\x001\0\0"), (b"I", b"service"), (b"D", RECORD),
                               (b"I", b"show"), (b"E", b"")]))
        daemon.wait_for_text("x" * 40)


def test_a_serial_port_can_be_a_prestel_terminal():
    modem, port = os.openpty()
    with Daemon("--serial", os.ttyname(port), "--dialect", "viewdata") as daemon:
        wait_for(lambda: os.write(modem, b"\x0c\x1bCKey *100_") and "Key *100#" in daemon.text())
        assert daemon.status()["grid"] == "40x24"
    os.close(modem)
    os.close(port)


RECORD = struct.pack("<20H", 1040, 0x100, *[0] * 18) + b"x" * 1000


@pytest.mark.parametrize("content, verdict", [
    ([(b"I", b"service"), (b"D", RECORD)], None),
    ([(b"I", b"service"), (b"D", RECORD), (b"E", b"")], b"not pages as tvcon sends them"),
    ([(b"I", b"service"), (b"D", RECORD[:99]), (b"I", b"show")], b"not pages"),
    ([(b"I", b"service"), (b"D", b"PN,10000\n" * 200)], b"not pages"),
    ([(b"D", RECORD)], b"not pages"),
])
def test_an_abandoned_or_malformed_load_changes_nothing(daemon, folder, content, verdict):
    daemon.tvcon("page", folder)
    with socket.socket(socket.AF_UNIX) as caller:
        caller.settimeout(PATIENCE)
        caller.connect(str(daemon.socket))
        caller.sendall(b"".join(kind + struct.pack("<I", len(data)) + data
                                for kind, data in [(b"R", b"page\x001\0\0"), *content]))
        if verdict:
            assert verdict in caller.makefile("rb").read()
    assert "Front page" in daemon.text()
