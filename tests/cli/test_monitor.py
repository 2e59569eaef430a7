"""The monitor on the headless output: the command, the socket, the worker and systemd."""

import os
import re
import shutil
import signal
import socket
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest

from tests.cli.support import PATIENCE, TVCON, TVCOND, Daemon, assert_refused, run, wait_for

NOBODY = 65534
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="changes user")


@pytest.fixture
def folder():
    """A folder that every user can reach."""
    with tempfile.TemporaryDirectory(prefix="tvcon-") as name:
        os.chmod(name, 0o777)
        yield Path(name)


def headless(control, *words, program=TVCOND, **options):
    return run(program, "--output", "headless", "--config", os.devnull, "--socket", control,
               *words, check=False, **options)


def process_status(pid):
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return {key: value.split() for key, value in (line.split(":", 1) for line in lines)}


def is_alive(pid):
    try:
        return process_status(pid)["State"][0] != "Z"
    except OSError:
        return False


def worker_of(daemon):
    """The worker's id, or None if it died while answering."""
    try:
        return daemon.status()["worker_pid"]
    except AssertionError:
        return None


def replace_worker(daemon, number=signal.SIGKILL):
    old = wait_for(lambda: worker_of(daemon))
    os.kill(old, number)
    wait_for(lambda: worker_of(daemon) not in (old, None), daemon.messages)


@pytest.mark.parametrize("script, status", [("exit 0", 0), ("exit 42", 42), ("kill -9 $$", 137)])
def test_the_commands_status_is_the_daemons(folder, script, status):
    done = headless(folder / "control", "--", "sh", "-c", script)
    assert (done.returncode, done.stderr) == (status, b"")
    assert not (folder / "control").exists()


def test_a_command_that_cannot_run(folder):
    assert_refused(headless(folder / "control", "--", "no-such-program"), 127, "no-such-program")


def test_a_worker_that_cannot_start_is_not_retried_and_runs_nothing(folder):
    done = headless(folder / "control", "--font", folder / "gone", "--", "touch", folder / "ran")
    assert_refused(done, 1, "gone")
    assert not list(folder.iterdir())


def test_the_command_gets_its_terminal_folder_and_environment(folder):
    script = "{ stty size; stty -a; pwd; echo $TERM $TVCON_SOCKET $KEPT; } >report </dev/tty"
    headless("new/folder/control", "--grid", "80x24", "--", "sh", "-c", script, cwd=folder,
             env={**os.environ, "KEPT": "yes", "TERM": "dumb"})
    report = (folder / "report").read_text()
    assert report.startswith("24 80\n")
    assert " iutf8" in report and " erase = ^?;" in report
    assert report.endswith(f"{folder}\nxterm-256color {folder}/new/folder/control yes\n")


def test_the_command_inherits_nothing_of_ours():
    def spoil():
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGALRM])

    with open(os.devnull) as extra, Daemon(command=["sh", "-c", "echo pid $$; exec cat"],
                                           pass_fds=[extra.fileno()], preexec_fn=spoil) as daemon:
        pid = daemon.wait_for_text("pid").split()[1]
        wait_for(lambda: process_status(pid)["Name"] == ["cat"])
        wait_for(lambda: sorted(os.listdir(f"/proc/{pid}/fd")) == ["0", "1", "2"])
        theirs, ours = process_status(pid), process_status(os.getpid())
        assert int(theirs["SigBlk"][0], 16) == 0
        assert int(theirs["SigIgn"][0], 16) & 0x7FFFFFFF == 0  # The C library keeps the next two.
        for key in ("NoNewPrivs", "Seccomp", "Uid", "CapEff"):
            assert theirs[key] == ours[key]


def test_the_worker_is_confined():
    with Daemon() as daemon:
        worker = process_status(daemon.status()["worker_pid"])
        assert (worker["NoNewPrivs"], worker["Seccomp"]) == (["1"], ["2"])
        assert "0" not in worker["Uid"] + worker["Gid"]
        assert int(worker["CapEff"][0], 16) == 0
        assert stat.S_IMODE(daemon.socket.stat().st_mode) == 0o666


@needs_root
def test_an_ordinary_user_can_run_it(folder):
    for program in (TVCOND, TVCON, TVCOND.with_name("tvcon-worker")):
        shutil.copy(program, folder)
    done = headless(folder / "control", "--", "sh", "-c", "./tvcon set bell-player true && "
                    "./tvcon get bell-player >answer", program=folder / "tvcond", cwd=folder,
                    user=NOBODY, group=NOBODY)
    assert (done.returncode, done.stderr) == (0, b"")
    assert (folder / "answer").read_text() == "true\n"


@needs_root
def test_an_unknown_user_is_refused(folder):
    assert_refused(headless(folder / "control", "--user", "no-such-user", "--", "true"), 1,
                   "no-such-user", "--user")


def test_a_live_socket_is_refused():
    with Daemon() as daemon:
        assert_refused(headless(daemon.socket, "--", "true"), 1, "already listening", "--socket")
        assert daemon.status()["monitor_pid"] == daemon.process.pid


def test_a_stale_socket_is_replaced(folder):
    with socket.socket(socket.AF_UNIX) as stale:
        stale.bind(str(folder / "control"))
    assert headless(folder / "control", "--", TVCON, "status").returncode == 0


def test_a_file_in_the_sockets_place_is_kept(folder):
    (folder / "control").write_text("precious")
    assert_refused(headless(folder / "control", "--", "true"), 1, "not a socket")
    assert (folder / "control").read_text() == "precious"


def test_the_shell_outlives_any_number_of_workers(folder):
    os.mkfifo(folder / "go")
    script = f"echo pid $$; cat {folder}/go; echo still $$; cat"
    with Daemon(command=["sh", "-c", script]) as daemon:
        shell = daemon.wait_for_text("pid").split()[1]
        descriptors = Path(f"/proc/{daemon.process.pid}/fd")
        before = len(list(descriptors.iterdir()))
        for _ in range(11):
            replace_worker(daemon)
        (folder / "go").write_text("\n")
        daemon.wait_for_text(f"still {shell}")
        assert len(list(descriptors.iterdir())) == before


def test_settings_outlive_the_worker():
    with Daemon() as daemon:
        daemon.tvcon("set", "overscan", "7")
        replace_worker(daemon)
        assert daemon.get("overscan") == "7"


def test_a_hung_worker_is_replaced_when_there_is_work_for_it():
    with Daemon() as daemon:
        replace_worker(daemon, signal.SIGSTOP)
        assert "the worker has hung" in daemon.messages()


def test_a_worker_that_keeps_crashing_is_given_up_on():
    with Daemon() as daemon:
        for _ in range(9):
            replace_worker(daemon, signal.SIGALRM)
        os.kill(worker_of(daemon), signal.SIGALRM)
        assert daemon.process.wait(PATIENCE) == 1
        assert "keeps failing" in daemon.messages()


@pytest.mark.parametrize("number, status", [(signal.SIGTERM, 0), (signal.SIGKILL, -9)])
def test_nothing_outlives_the_monitor(number, status):
    with Daemon(command=["sh", "-c", "echo pid $$; exec sleep 600"]) as daemon:
        children = [daemon.wait_for_text("pid").split()[1], worker_of(daemon)]
        daemon.process.send_signal(number)
        assert daemon.process.wait(PATIENCE) == status
        wait_for(lambda: not any(map(is_alive, children)))


def test_without_a_command_headless_runs_the_shell_again_and_again(folder):
    shell = folder / "shell"
    shell.write_text(f"#!/bin/sh\necho ran >>{folder}/runs\n"
                     f"[ $(wc -l <{folder}/runs) -lt 3 ] || kill $PPID\n")
    shell.chmod(0o755)
    assert headless(folder / "control", env={**os.environ, "SHELL": str(shell)}).returncode == 0
    assert (folder / "runs").read_text() == "ran\n" * 3


def test_systemd_hears_of_readiness_life_and_stopping(folder):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(folder / "notify"))
        manager.settimeout(PATIENCE)
        environment = {**os.environ, "NOTIFY_SOCKET": str(folder / "notify"),
                       "WATCHDOG_USEC": "1000000"}
        with Daemon(command=["sh", "-c", "echo [$NOTIFY_SOCKET$WATCHDOG_USEC]; cat"],
                    env=environment) as daemon:
            daemon.wait_for_text("[]")
            wait_for(lambda: manager.recv(64) == b"READY=1")
            assert [manager.recv(64) for _ in range(4)] == [b"WATCHDOG=1"] * 4
        wait_for(lambda: manager.recv(64) == b"STOPPING=1")


def test_login_waits_for_the_gate(folder):
    gate = folder / "not-made-yet/gate"
    environment = {**os.environ, "TVCON_LOGIN_GATE": str(gate)}
    with Daemon("--login", f"touch {folder}/ran; echo prompt; exec cat", command=[],
                env=environment) as daemon:
        wait_for(lambda: daemon.status()["view"] == "log")
        assert not (folder / "ran").exists()
        gate.touch()
        daemon.wait_for_text("prompt")
        gate.unlink()
        wait_for(lambda: daemon.status()["view"] == "log")


def test_the_bell_player_runs_as_the_workers_user(folder):
    with Daemon("--bell-player", f"id -u >{folder}/part; mv {folder}/part {folder}/rang",
                command=["sh", "-c", "printf '\\a'; exec cat"]) as daemon:
        wait_for((folder / "rang").exists, daemon.messages)
        worker = process_status(worker_of(daemon))
        assert (folder / "rang").read_text().strip() == worker["Uid"][0]


def test_a_loan_lasts_as_long_as_its_command():
    with Daemon() as daemon:
        done = daemon.tvcon("lend", "sh", "-c", f"{TVCON} --socket {daemon.socket} status --json;"
                            "exit 3", check=False)
        assert done.returncode == 3 and b'"active":false' in done.stdout.replace(b" ", b"")
        wait_for(lambda: daemon.status()["active"])
        assert_refused(daemon.tvcon("lend", "no-such-program", check=False), 127, "cannot run")
        assert_refused(daemon.tvcon("lend", check=False), 2, "needs a command")


def test_a_loan_outlives_the_worker_but_not_the_borrower():
    with Daemon() as daemon, subprocess.Popen([TVCON, "--socket", daemon.socket, "lend", "cat"],
                                              stdin=subprocess.PIPE) as borrower:
        wait_for(lambda: not daemon.status()["active"])
        replace_worker(daemon)
        assert not daemon.status()["active"]
        assert_refused(daemon.tvcon("lend", "true", check=False), 1, f"process {borrower.pid}")
        borrower.kill()
        wait_for(lambda: daemon.status()["active"])


def test_root_runs_nothing_but_the_c_library():
    with Daemon() as daemon:
        maps = Path(f"/proc/{daemon.process.pid}/maps").read_text()
    assert "tvcond" in maps and not re.search("freetype|png|jansson|drm|xkb|libz", maps)


def test_an_upgrade_does_not_change_a_running_daemons_worker(folder):
    shutil.copy(TVCOND, folder)
    worker = Path(shutil.copy(TVCOND.with_name("tvcon-worker"), folder))
    (folder / "lib").symlink_to(TVCOND.with_name("lib"))  # For the build with musl.
    with Daemon(executable=folder / "tvcond") as daemon:
        first = daemon.status()["worker_pid"]
        worker.unlink()
        shutil.copy("/bin/false", worker)
        os.kill(first, signal.SIGKILL)
        wait_for(lambda: not Path(f"/proc/{first}").exists())
        assert daemon.status()["worker_pid"] != first


def test_a_hang_is_noticed_when_an_open_call_is_the_only_work():
    with Daemon() as daemon, subprocess.Popen([TVCON, "--socket", daemon.socket, "log"],
                                              stdin=subprocess.PIPE, bufsize=0) as caller:
        daemon.tvcon("view", "log")
        caller.stdin.write(b"first\n")
        daemon.wait_for_text("first")
        worker = daemon.status()["worker_pid"]
        # Once the monitor's question about those calls is answered, it has no reason for another.
        wait_for(lambda: is_idle(daemon.process.pid))
        os.kill(worker, signal.SIGSTOP)
        caller.stdin.write(b"second\n")
        wait_for(lambda: not is_alive(worker))
        caller.stdin.close()
        assert "has hung" in daemon.messages()


def is_idle(pid):
    """Whether it is waiting for events with no timer running."""
    words = Path(f"/proc/{pid}/syscall").read_text().split()
    return len(words) > 4 and words[4].endswith("ffffffff")


@pytest.mark.parametrize("content", [None, "no palette at all"])
def test_a_reload_that_names_a_bad_file_keeps_the_value_in_force(content):
    with Daemon("--cursor=none", config="palette = paper\n") as daemon:
        before, worker = daemon.picture(), daemon.status()["worker_pid"]
        if content:
            (daemon.folder / "bad.pal").write_text(content)
        daemon.config.write_text("palette = ./bad.pal\nblank = 600\n")
        daemon.process.send_signal(signal.SIGHUP)
        wait_for(lambda: (daemon.get("blank"), daemon.get("palette")) == ("600", "paper"))
        assert "bad.pal" in daemon.messages()
        os.kill(worker, signal.SIGKILL)
        wait_for(lambda: not Path(f"/proc/{worker}").exists())
        assert daemon.picture().getpixel((600, 300)) == before.getpixel((600, 300)) != (0, 0, 0)


@needs_root
def test_a_login_that_keeps_failing_leaves_the_screen_alone(folder):
    with Daemon("--login", f"echo >>{folder}/tries; exit 1", command=[]) as daemon:
        def tries():
            return (folder / "tries").stat().st_size if (folder / "tries").exists() else 0
        wait_for(lambda: tries() >= 3)
        daemon.tvcon("view", "log")
        seen = tries()
        wait_for(lambda: tries() >= seen + 2)
        assert daemon.status()["view"] == "log"


def test_the_number_of_a_serial_pty_passes_to_nobody_elses_terminal():
    master, slave = os.openpty()
    name = os.ttyname(slave)
    os.close(slave)
    with Daemon("--serial", name) as daemon:
        os.write(master, b"device")
        daemon.wait_for_text("device")
        worker = daemon.status()["worker_pid"]
        os.close(master)
        os.kill(worker, signal.SIGKILL)
        wait_for(lambda: not Path(f"/proc/{worker}").exists())
        others = [os.openpty() for _ in range(20)]
        assert name not in [os.ttyname(each) for _, each in others]
        for each in sum(others, ()):
            os.close(each)
