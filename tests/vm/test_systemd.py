"""The package on Debian with systemd, once that is up."""

import re
import subprocess

import pytest

from tests.vm.console import (answer_to, ask, assert_getty_works, kernel_console_text,
                              shows_our_picture, switch_by_key)
from tests.vm.debian import booted, logged_in, starts_from
from tests.vm.package import build_package

RASPI_CONFIG = """mkdir /etc/systemd/system/getty@tty1.service.d
    cat >/etc/systemd/system/getty@tty1.service.d/autologin.conf <<'EOF'
[Service]
ExecStart=
ExecStart=-/sbin/agetty --autologin ann --noclear %I $TERM
EOF"""


def test_lintian_finds_no_errors():
    done = subprocess.run(["lintian", "--fail-on", "error", build_package()],
                          capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


@starts_from(booted, each_release=True)
def test_a_question_can_be_cancelled_and_can_time_out(vm):
    ask(vm, "second", "Cancel me")
    vm.wait_for(lambda: vm.press("esc") or vm.status()["view"] != "question")
    assert answer_to(vm, "second") == "none"
    vm.run("systemd-ask-password --no-tty --timeout=2 'Too late'", check=False)
    vm.wait_for(lambda: vm.status()["view"] == "console")


@pytest.mark.everyday
@starts_from(booted, each_release=True)
def test_login_gives_a_session_on_the_seat(vm):
    vm.type("ann\n")
    vm.wait_for_text("Password:")
    vm.type("sesame\n")
    assert "sesame" not in vm.wait_for_text("ann@tv:~$")
    session = vm.run("loginctl show-session $(loginctl show-user ann -p Display --value)")
    assert {"Name=ann", "Seat=seat0", "VTNr=1", "Active=yes", "Type=tty"} <= set(session.split())
    assert vm.run("who").split()[0] == "ann"

    vm.run("""cat >/tmp/facts <<'EOF'
echo $TERM $XDG_RUNTIME_DIR $(stty size) $(cat /proc/self/oom_score_adj) $(ls /proc/self/fd)
echo $(stty -a | grep -o -e ' erase = ..' -e ' iutf8') $(grep -e NoNew -e Seccomp: /proc/$$/status)
echo $(echo sesame | sudo -S -p '' id -un) $(tvcon get mode) $(tvcon set login sh 2>&1 | cut -c-16)
EOF""")
    vm.type("clear;. /tmp/facts\n")
    assert vm.wait_for_text("tvcon:").split("\n")[:3] == [
        "xterm-256color /run/user/1000 30 64 0 0 1 2 3",
        "erase = ^? iutf8 NoNewPrivs: 0 Seccomp: 0",
        "root terminal tvcon: only root"]
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.save("login")


@starts_from(logged_in)
def test_another_user_cannot_read_or_change_the_screen(vm):
    for command in ("screen", "mode system", "log /etc/hostname"):
        assert "permission denied" in vm.run_as("bob", f"tvcon {command}")
    vm.run("usermod --append --groups tvcon bob")
    assert vm.run_as("bob", "tvcon log /etc/hostname") == ""
    assert "permission denied" in vm.run_as("bob", "tvcon screen")


@starts_from(logged_in)
def test_a_users_leftover_job_does_not_get_the_keys(vm):
    """Not even while a job of root's has the console open."""
    jobs = vm.sh("""
        /busybox sleep 600 </dev/console & echo $!
        setpriv --reuid 1001 --regid 1001 --clear-groups /busybox cat </dev/tty1 >/scratch/heard &
        echo $!
        until /busybox grep -q busybox /proc/$!/comm; do /busybox sleep 0.1; done
        (echo 1001 >/proc/self/loginuid && exec /busybox cat </dev/tty1) >/scratch/heard & echo $!
        /busybox sleep 3""").split()
    assert vm.status()["active"]
    vm.type("echo $((7*8))\n")
    vm.wait_for_text("56")
    vm.sh(f"kill {' '.join(jobs)}")
    assert (vm.scratch / "heard").read_text() == ""


@starts_from(logged_in)
def test_a_log_is_piped_past_callers_that_stall_and_flood(vm):
    vm.sh("""/busybox sleep 600 | tvcon log & echo $! >/tmp/callers
        /busybox yes flood | tvcon log & echo $! >>/tmp/callers""")
    vm.type("echo $((6*7))\n")
    assert "flood" not in vm.wait_for_text("\n42\n")
    vm.sh("kill $(/busybox cat /tmp/callers)")
    vm.run("echo the journal | systemd-cat; journalctl --sync; journalctl -n 9 | tvcon log")
    vm.tvcon("view", "log")
    vm.wait_for(lambda: "thejournal" in "".join(vm.text().split()), vm.text)
    vm.tvcon("view", "console")


@pytest.mark.everyday
@starts_from(logged_in)
def test_the_session_survives_the_worker_and_another_vt(vm):
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    vm.wait_for("tvcon view console")
    vm.wait_for(lambda: shows_our_picture(vm))
    switch_by_key(vm, 2)
    vm.wait_for(lambda: "tv login:" in kernel_console_text(vm, 2))
    switch_by_key(vm, 1)
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.type("tvcon mode system\n")
    vm.wait_for(lambda: vm.status()["mode"] == "system")


@starts_from(logged_in)
def test_another_vt_gets_its_own_console_and_session(vm):
    def on_third(command):
        return vm.sh(f"/busybox sleep 0.3; tvcon --socket /run/tvcon/control.3 {command}", False)

    vm.run("echo bob:cumin | chpasswd --crypt-method SHA256; systemctl enable tvcon@tty3")
    switch_by_key(vm, 3)
    for prompt, answer in ("tv login:", "bob\n"), ("Password:", "cumin\n"), ("\n$", "#bob's"):
        vm.wait_for(lambda: prompt in on_third("screen"), lambda: on_third("screen"))
        vm.type(answer)
    vm.wait_for(lambda: "#bob's" in on_third("screen"))
    session = vm.run("loginctl show-session $(loginctl show-seat seat0 -P ActiveSession)")
    assert {"Name=bob", "VTNr=3"} <= set(session.split())
    assert "#bob's" in vm.run_as("bob", "tvcon --socket /run/tvcon/control.3 screen")
    assert "permission denied" in vm.run_as("bob", "tvcon screen")
    assert "permission denied" in vm.run_as("ann", "tvcon --socket /run/tvcon/control.3 screen")
    vm.run("systemctl stop tvcon@tty3")
    vm.sh("/busybox chvt 1")
    vm.wait_for(lambda: vm.status()["active"] and shows_our_picture(vm))


@pytest.mark.everyday
@starts_from(logged_in)
def test_logout_leaves_nothing_of_the_user(vm):
    vm.type("yes ann | head -n 50; tvcon mode system\n")
    vm.wait_for(lambda: vm.status()["mode"] == "system")
    vm.press("ctrl-d")
    assert "ann" not in vm.wait_for_text("tv login:")
    vm.press("shift-pgup")
    assert "ann" not in vm.text()
    assert vm.status()["mode"] == "terminal"
    assert vm.run("who") == ""
    assert "permission denied" in vm.run_as("ann", "tvcon screen")


@starts_from(booted)
def test_killing_everything_brings_the_console_back_with_autologin(vm):
    vm.run("tvcon set autologin ann --save")
    old = vm.status()
    vm.sh(f"kill -KILL {old['monitor_pid']} {old['worker_pid']}")
    vm.wait_for_text("ann@tv:~$")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert vm.run_as("ann", "tvcon get autologin") == "ann"


@starts_from(logged_in)
def test_a_root_login_is_not_taken_for_a_password_prompt(vm):
    vm.run("usermod --append --groups tvcon bob; tvcon set autologin root")
    vm.press("ctrl-d")
    vm.wait_for_text("root@tv:~#")
    vm.type("x")
    assert vm.run_as("bob", "tvcon page </dev/null") == ""
    assert vm.status()["view"] == "pages"


@starts_from(logged_in, each_release=True)
def test_reload_and_restart_do_not_let_getty_in(vm):
    vm.run("echo overscan = 3 >/etc/tvcon/tvcon.conf; systemctl reload tvcon")
    vm.wait_for(lambda: vm.tvcon("get", "overscan") == "3\n")
    vm.run(": >/etc/tvcon/tvcon.conf; systemctl restart tvcon")
    vm.wait_for_text("tv login:")
    vm.wait_for_unit("tvcon-getty", "inactive")
    assert vm.run("systemctl is-active tvcon getty@tty1", check=False) == "active\ninactive"


@starts_from(booted)
def test_a_folder_of_pages_is_loaded_at_the_start_and_followed(vm):
    def edit(text):
        vm.run(f"mkdir -p /srv/teletext; printf 'PN,100\\nOL,1,{text}\\n' >/srv/teletext/a.tti")

    edit("Parish news")
    vm.run("systemctl enable tvcon-pages; tvcon set view pages --save; systemctl restart tvcon")
    vm.wait_for_text("Parish news")
    edit("Late edition")
    vm.wait_for_text("Late edition")
    vm.run("tvcon set view console --save")
    vm.wait_for_text("tv login:")


@starts_from(booted)
def test_getty_returns_if_the_daemon_cannot_run(vm):
    vm.run("echo user = gone >/etc/tvcon/tvcon.conf")
    vm.run("systemctl restart tvcon", check=False)
    assert_getty_works(vm, "failed")
    vm.run(": >/etc/tvcon/tvcon.conf; systemctl start tvcon")
    vm.wait_for_text("tv login:")
    vm.type("back")
    vm.wait_for_text("login: back")


@pytest.mark.everyday
@starts_from(booted)
def test_purging_gives_getty_back(vm):
    vm.run("systemctl enable tvcon@tty3 tvcon-pages")
    vm.run("dpkg --force-unsafe-io --purge tvcon")
    assert_getty_works(vm, "purged")
    assert vm.run("find /etc -name '*tvcon*' -o -lname '*tvcon*'") == ""
    assert vm.run("systemctl is-active tvcon-login", check=False) == "inactive"


def log_in_on_a_kernel_console(vm, keys):
    switch_by_key(vm, 2)
    vm.wait_for(lambda: "tv login:" in kernel_console_text(vm, 2))
    vm.type("bob\n")
    vm.wait_for(lambda: "Password:" in kernel_console_text(vm, 2))
    vm.press(*keys, "ret")
    vm.wait_for(lambda: "$" in kernel_console_text(vm, 2), lambda: kernel_console_text(vm, 2))


@pytest.mark.everyday
@starts_from(booted, each_release=True)
def test_a_password_with_symbols_is_typed_alike_on_the_kernels_console(vm):
    password = '"£@#|~'
    vm.run(f"echo 'bob:{password}' | chpasswd --crypt-method SHA256")
    vm.log_in("bob", password)
    log_in_on_a_kernel_console(vm, [vm.chords[character] for character in password])


@starts_from(booted, each_release=True)
@pytest.mark.parametrize("apply", [
    "{change}",
    "{change}; setsid -w sh -c 'exec setupcon --save -k --force <>/dev/tty1 >&0 2>&1'",
    "systemctl stop tvcon-keymap.path; {change}; systemctl restart console-setup",
], ids=["edited", "raspi-config", "while-off"])
def test_a_new_layout_reaches_both_consoles(vm, apply):
    german = ["y", "shift-7", "alt_r-q", "semicolon"]
    vm.run("echo 'bob:z/@ö' | chpasswd --crypt-method SHA256")
    vm.run(apply.format(change="sed -i s/=gb/=de/ /etc/default/keyboard"))
    assert vm.status()["active"]
    vm.wait_for(lambda: re.search(r"keycode +21 = \+?(z|U\+007a)", vm.run("dumpkeys </dev/tty63")),
                lambda: vm.run("journalctl -n 20"))
    vm.wait_for(lambda: vm.press("y") or "z" in vm.text())
    vm.press("ctrl-u")
    vm.type("bob\n")
    vm.wait_for_text("Password:")
    vm.press(*german, "ret")
    vm.wait_for_text("$")
    log_in_on_a_kernel_console(vm, german)


@starts_from(booted, each_release=True)
def test_the_getty_that_a_first_boot_starts_does_not_displace_it(vm):
    old = vm.status()["monitor_pid"]
    vm.run("systemctl --quiet enable getty@tty1 --now --no-block")
    vm.wait_for(f"[ ! -e /proc/{old} ]")
    vm.wait_for_text("tv login:")
    assert vm.run("systemctl is-active tvcon getty@tty1", check=False) == "active\ninactive"
    vm.run("systemctl stop tvcon")
    assert_getty_works(vm, "stopped")


@starts_from(logged_in)
def test_an_upgrade_tells_systemd_and_leaves_the_session(vm):
    vm.run("""echo '# Older.' >>$(systemctl show -P FragmentPath tvcon); systemctl daemon-reload
        dpkg --force-unsafe-io -i /root/tvcon.deb""")
    assert vm.run("systemctl show -P NeedDaemonReload tvcon") == "no"
    vm.type("echo $((6*7))\n")
    vm.wait_for_text("42")


@starts_from(booted, each_release=True)
def test_raspi_configs_autologin_is_followed(vm):
    vm.run(RASPI_CONFIG)
    vm.run("systemctl restart tvcon")
    vm.wait_for_text("ann@tv:~$")
