"""tvcon page --as t42, and the vbi setting where it cannot be met."""

import json
import subprocess

from tests.cli.pages import t42, transport, tti
from tests.cli.support import TVCON, Daemon, assert_refused, tvcon

FRAME = 32 * 42
SERVICE = (tti(100, "\x01Index", links="200,200,200,200") + tti(200, "one") + tti(200, "", "two")
           + tti(201, "Zoë"))


def subpages(source):
    lines = tvcon("page", source, "--as", "json").stdout.splitlines()
    return [(page["page"], page["rows"][1:]) for page in map(json.loads, lines)]


def test_one_pass_has_every_subpage_in_whole_frames(tmp_path):
    (tmp_path / "a.tti").write_text(SERVICE)
    tvcon("page", tmp_path / "a.tti", "-o", tmp_path / "a.t42")
    assert (tmp_path / "a.t42").stat().st_size % FRAME == 0
    assert sorted(subpages(tmp_path / "a.t42")) == sorted(subpages(tmp_path / "a.tti"))
    tvcon("page", tmp_path / "a.tti", "--number", 201, "-o", tmp_path / "a.t42")
    assert [number for number, _ in subpages(tmp_path / "a.t42")] == ["201"]


def test_a_loop_goes_round_until_its_reader_leaves(tmp_path):
    (tmp_path / "a.tti").write_text(SERVICE)
    with subprocess.Popen([TVCON, "page", tmp_path / "a.tti", "--as", "t42", "--loop"],
                          stdout=subprocess.PIPE) as client:
        packets = client.stdout.read(20 * FRAME)
        client.stdout.close()
    assert packets.count(t42(100, "\x01Index")[42:]) >= 3


def test_a_piped_broadcast_passes_straight_through():
    packets = t42(100, "one", "two") + t42(200, "three") + t42(100, "again")
    assert tvcon("page", "--as", "t42", input=packets).stdout == packets
    assert tvcon("page", "--as", "t42", input=transport(300, packets)).stdout == packets


def test_rows_after_a_loss_are_kept_off_the_page_before():
    stream = transport(300, t42(100, *["first"] * 9) + t42(101, *["second"] * 9))
    passed = tvcon("page", "--as", "t42", input=stream[:188 * 10] + stream[188 * 11:]).stdout
    text = tvcon("page", "--as", "text", input=passed).stdout.decode()
    assert text.count("first") == 9 and "second" not in text


def test_flags_that_do_not_go_together(tmp_path):
    (tmp_path / "a.tti").write_text(SERVICE)
    for flags, status, words in ((["--loop"], 2, "--as t42"),
                                 (["--as", "t42", "--reveal"], 2, "whole pages"),
                                 (["--as", "t42", "--number", 555], 1, "555")):
        assert_refused(tvcon("page", tmp_path / "a.tti", *flags, check=False), status, words)


def test_a_display_that_cannot_send_teletext_says_why():
    with Daemon() as daemon:
        assert daemon.status()["vbi_obstacle"] is None
        assert b"needs a composite output" in daemon.tvcon("set", "vbi", "on").stderr
        assert not daemon.status()["vbi"] and "composite" in daemon.status()["vbi_obstacle"]
