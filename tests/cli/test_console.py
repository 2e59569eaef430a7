"""The console view and the commands that change it, on the headless output."""

import os
import signal

from PIL import Image

from tests.cli.support import BUILD, ROOT, Daemon, assert_refused, run, tvcon, wait_for


def shell(script):
    return ["sh", "-c", script]


SIZES = "trap 'stty size' WINCH; echo ready; while :; do sleep 0.05; done"


def test_the_screen_is_what_render_gives():
    stream = "\x1b[1;33mé世\x1b[44m█\nend"
    with Daemon(command=["sh", "-c", 'printf %s "$1"; exec cat', "sh", stream]) as daemon:
        daemon.wait_for_text("end")
        for form in "text", "cells", "json", "png":
            assert (daemon.tvcon("screen", "--as", form).stdout
                    == tvcon("render", "--as", form, input=stream).stdout)


def test_status_names_the_view_grid_and_processes():
    with Daemon("--grid", "80x24") as daemon:
        status = daemon.status()
        assert (status["output"], status["view"], status["mode"], status["grid"]) == (
            "headless", "console", "custom", "80x24")
        assert status["monitor_pid"] == daemon.process.pid != status["worker_pid"]
        assert "grid:" in daemon.tvcon("status").stdout.decode()


def test_a_mode_change_signals_programs_and_keeps_the_text():
    line = "0123456789" * 6
    with Daemon(command=shell(f"echo {line}; {SIZES}")) as daemon:
        daemon.wait_for_text("ready")
        daemon.tvcon("mode", "system")
        assert daemon.wait_for_text("15 32").startswith(f"{line[:32]}\n{line[32:]}\n")
        assert daemon.get("mode") == "system"
        daemon.tvcon("mode", "80x24")
        assert daemon.wait_for_text("24 80").startswith(f"{line}\n")
        daemon.tvcon("mode", "videotext", "--clear")
        assert "ready" not in daemon.wait_for_text("25 40")


def test_mode_undoes_a_size_that_a_program_chose():
    with Daemon(command=shell(rf"printf '\033[?40h\033[?3h'; {SIZES}")) as daemon:
        daemon.wait_for_text("ready")
        assert daemon.status()["grid"] != "64x30"
        daemon.tvcon("mode", "terminal")
        daemon.wait_for_text("30 64")


def test_logout_leaves_nothing_of_the_session(tmp_path):
    login = tmp_path / "login"
    login.write_text(rf"""
        [ ! -e {tmp_path}/used ] || {{ echo second; stty size; exec cat; }}
        touch {tmp_path}/used
        seq 100; printf '\033]11;#123456\007secret'
        until [ -e {tmp_path}/leave ]; do sleep 0.05; done""")
    with Daemon("--login", f"sh {login}", command=()) as daemon:
        daemon.wait_for_text("secret")
        daemon.tvcon("mode", "system")
        (tmp_path / "leave").touch()
        assert daemon.wait_for_text("30 64").split() == ["second", "30", "64"]
        assert daemon.picture().getpixel((639, 359)) == (0, 0, 0)
        daemon.tvcon("mode", "64x100")
        assert daemon.text().startswith("second")


def test_a_new_worker_keeps_the_size_and_has_programs_draw_again():
    with Daemon(command=shell(SIZES)) as daemon:
        daemon.wait_for_text("ready")
        daemon.tvcon("mode", "50x20")
        daemon.wait_for_text("20 50")
        os.kill(daemon.status()["worker_pid"], signal.SIGKILL)
        wait_for(lambda: b"restarted" in daemon.tvcon("screen", check=False).stdout)
        daemon.wait_for_text("20 50")


def test_a_program_that_never_reads_its_replies_holds_nothing_up():
    flood = r"stty raw -echo; yes $(printf '\033[6n') | head -c 5000000; echo done; exec sleep 600"
    with Daemon(command=shell(flood)) as daemon:
        daemon.wait_for_text("done")


def test_the_daemon_answers_during_a_flood():
    with Daemon(command=["yes"]) as daemon:
        daemon.wait_for_text("y\ny\n")
        daemon.tvcon("view", "log")
        assert daemon.status()["view"] == "log"


def test_an_update_that_is_never_ended_times_out():
    script = r"""stty raw -echo; printf '\033[?2026h'
        while printf '\033[?2026$p' && [ "$(head -c 11 | cut -c 9)" != 2 ]; do sleep 0.1; done
        echo released; exec cat"""
    with Daemon(command=shell(script)) as daemon:
        daemon.wait_for_text("released")


def test_the_display_sleeps_until_told_not_to():
    with Daemon("--blank", "1") as daemon:
        wait_for(lambda: daemon.status()["blanked"])
        daemon.tvcon("set", "blank", "never")
        assert not daemon.status()["blanked"]


def test_a_program_keeps_the_display_awake_as_setterm_does(tmp_path):
    script = rf"until [ -e {tmp_path}/go ]; do sleep 0.05; done; printf '\033[9;0]'; exec cat"
    with Daemon("--blank", "1", command=shell(script)) as daemon:
        wait_for(lambda: daemon.status()["blanked"])
        (tmp_path / "go").touch()
        wait_for(lambda: not daemon.status()["blanked"])


def test_the_bell_starts_the_player(tmp_path):
    script = rf"until [ -e {tmp_path}/go ]; do sleep 0.05; done; printf '\a'; exec cat"
    with Daemon(command=shell(script)) as daemon:
        heard = daemon.folder / "heard"
        heard.touch()
        heard.chmod(0o666)
        daemon.tvcon("set", "bell-player", f"echo ding >>{heard}")
        (tmp_path / "go").touch()
        assert wait_for(heard.read_text) == "ding\n"


def test_an_unknown_view_is_refused_with_the_list():
    with Daemon() as daemon:
        assert_refused(daemon.tvcon("view", "sofa", check=False), 2, "console, log, pages")
        assert_refused(daemon.tvcon("view", "serial", check=False), 1, "serial")


def test_the_tour_saves_a_different_picture_of_each_view(tmp_path):
    run(ROOT / "tools/tour", tmp_path, env={"PATH": f"{BUILD}:{os.environ['PATH']}"})
    pictures = {Image.open(path).tobytes() for path in tmp_path.iterdir()}
    assert len(pictures) == 6
