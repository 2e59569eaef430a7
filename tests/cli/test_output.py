"""The output's settings and the test card, as far as they go without a display."""

import os

from tests.cli.support import TVCOND, Daemon, assert_refused, run, wait_for


def test_a_misspelt_norm_flag_is_refused(tmp_path):
    done = run(TVCOND, "--output", "headless", "--socket", tmp_path / "control", "--config",
               "/dev/null", "--norm", "ntcs", "--", "true", check=False)
    assert_refused(done, 1, "'ntcs'", "pal, ntsc")


def test_a_misspelt_norm_in_the_file_is_only_reported():
    with Daemon(config="norm = ntcs\n") as daemon:
        assert "'ntcs' is not a norm" in daemon.messages()


def test_a_refused_change_leaves_the_setting():
    with Daemon("--norm", "pal") as daemon:
        assert_refused(daemon.tvcon("set", "norm", "pall", check=False), 2, "'pall'", "secam")
        assert_refused(daemon.tvcon("set", "output", "auto", check=False), 2, "headless")
        assert (daemon.get("norm"), daemon.get("output")) == ("pal", "headless")


def test_the_headless_display_is_the_size_of_the_frame():
    with Daemon() as daemon:
        daemon.tvcon("mode", "system")
        wait_for(lambda: daemon.status()["video_mode"] == "320x180@60")


def test_the_test_card_has_the_bars_the_palette_and_the_settings():
    with Daemon("--overscan", "4") as daemon:
        daemon.tvcon("view", "testcard")
        daemon.tvcon("set", "position-x", "-6")
        assert "4%" in daemon.text() and "-6, +0" in daemon.text()
        picture = daemon.picture()
        assert [picture.getpixel((x, 60)) for x in range(60, 360, 40)] == [
            (255, 255, 255), (255, 255, 0), (0, 255, 255), (0, 255, 0),
            (255, 0, 255), (255, 0, 0), (0, 0, 255), (0, 0, 0)]
        assert len(set(picture.crop((40, 108, 360, 204)).getdata())) > 240


def test_the_vector_code_can_be_turned_off():
    with Daemon(env={**os.environ, "TVCON_KERNELS": "plain"}) as daemon:
        assert wait_for(lambda: daemon.status()["kernels"]) == "plain" and daemon.messages() == ""
    with Daemon(env={**os.environ, "TVCON_KERNELS": "mmx"}) as daemon:
        best = wait_for(lambda: daemon.status()["kernels"])
        assert f"no 'mmx'; use plain or {best}" in daemon.messages()
