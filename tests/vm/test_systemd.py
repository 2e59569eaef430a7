"""The package on Debian with systemd, from power-on to reboot. One boot a release, in this order.

The boot starts under Plymouth and stops for a missing disk. That leads to emergency mode, and then
to the passphrase of an encrypted file on the disk, before a slow unit holds it for the other tests.
"""

import shutil
import subprocess

import pytest

from tests.vm import debian
from tests.vm.console import kernel_console_text, shows_our_picture, switch_by_key
from tests.vm.rig import Vm

MODULES = "-a loop dm_crypt xts algif_skcipher"
INSTALL = """set -e
    UNNEEDED="serial-getty@ttyS0.service modprobe@.service e2scrub_reap.service timers.target
        ldconfig.service systemd-journal-flush.service systemd-journal-catalog-update.service
        dev-hugepages.mount dev-mqueue.mount sys-kernel-debug.mount getty-static.service
        sys-kernel-tracing.mount systemd-random-seed.service systemd-binfmt.service"
    /busybox mount -t ext4 /dev/vda /disk
    /busybox cp /scratch/tvcon.deb /disk/root
    /busybox chroot /disk dpkg --force-unsafe-io -i /root/tvcon.deb
    /busybox rm /disk/usr/sbin/init
    /busybox cp -R /scratch/files/* /disk
    /busybox chmod +x /disk/usr/sbin/init
    /busybox mkfifo /disk/boot-held /disk/boot-on /disk/stop-on
    /busybox chroot /disk systemctl enable tvcon tvcon@tty3 slow last desktop
    /busybox ln -s /lib/systemd/system/multi-user.target /disk/etc/systemd/system/default.target
    for unit in $UNNEEDED; do /busybox ln -s /dev/null /disk/etc/systemd/system/$unit; done
    /busybox umount /disk
    /busybox ln -s /proc/1/root/run/tvcon /run/tvcon"""
FILES = {
    # What Debian's initramfs does about Plymouth.
    "usr/sbin/init": """#!/bin/sh
        mount -t proc proc /proc; mount -t sysfs sys /sys; mount -t devtmpfs dev /dev
        mount -t devpts -o gid=5,mode=620 pts /dev/pts; mount -t tmpfs -o mode=755 run /run
        mkdir /run/plymouth
        plymouthd --mode=boot --attach-to-session --pid-file=/run/plymouth/pid
        plymouth show-splash && cp /run/plymouth/pid /run/plymouth-ran
        exec /lib/systemd/systemd""",
    "etc/fstab": "LABEL=late /late ext4 x-systemd.device-timeout=0 0 2",
    "etc/crypttab": "vault /late/vault none luks,nofail",
    "etc/tvcon/tvcon.conf": "no-such-setting = 1",
    "etc/systemd/system.conf": """[Manager]
        DefaultTimeoutStartSec=600
        DefaultTimeoutStopSec=600
        StatusUnitFormat=description""",
    "etc/systemd/system/slow.service": """[Unit]
        Description=Slow Job
        Before=systemd-user-sessions.service
        [Service]
        Type=oneshot
        RemainAfterExit=yes
        ExecStart=sh -c 'echo >/boot-held; cat /boot-on'
        [Install]
        WantedBy=multi-user.target""",
    # Holds the shutdown at its very start, where only the sessions have ended.
    "etc/systemd/system/last.service": """[Unit]
        Description=Last Job
        After=multi-user.target
        [Service]
        RemainAfterExit=yes
        ExecStop=cat /stop-on
        [Install]
        WantedBy=multi-user.target""",
    # Ordered as GDM is.
    "etc/systemd/system/desktop.service": """[Unit]
        Conflicts=getty@tty1.service
        After=getty@tty1.service systemd-user-sessions.service
        [Service]
        ExecStartPre=sh -c '! grep -qsx tvcond /proc/[0-9]*/comm'
        ExecStart=sleep infinity
        [Install]
        Alias=display-manager.service""",
}
MAKE_LATE_DISK = """mkdir /run/late; truncate -s 3M /run/late/vault
    printf 'open sesame' | cryptsetup luksFormat --type luks1 --pbkdf-force-iterations 1000 \\
        --key-size 256 /run/late/vault -
    mke2fs -q -t ext4 -L late -d /run/late /run/late.img 8M
    losetup --find /run/late.img"""
ASKERS = {
    "console": "-p StandardInput=tty -p StandardOutput=tty systemd-firstboot --root=/run/asked "
               "--welcome=no --prompt-hostname",
    "tty1": "sh -c 'exec 3<>/dev/tty1; printf hostname? >&3; "
            "head -n 1 /dev/tty1 >/run/asked/etc/hostname'",
}
RASPI_CONFIG = """mkdir /etc/systemd/system/getty@tty1.service.d
    cat >/etc/systemd/system/getty@tty1.service.d/autologin.conf <<'EOF'
[Service]
ExecStart=
ExecStart=-/sbin/agetty --autologin ann --noclear %I $TERM
EOF"""


@pytest.fixture(scope="module")
def package():
    return debian.build_package()


@pytest.fixture(scope="module", params=sorted(debian.SUITES), ids="debian{}".format)
def vm(request, package):
    if request.param < debian.HOST:
        pytest.skip("a package that is built on this machine needs its C library")
    disk = debian.disk_for(package, request.param)
    with Vm("bochs", cmdline="console=tty1", disk=disk) as guest:
        shutil.copy(package, guest.scratch / "tvcon.deb")
        for name, text in FILES.items():
            path = guest.scratch / "files" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text + "\n")
        guest.modprobe(MODULES)
        guest.sh(INSTALL)
        guest.boot_disk()
        wait_slowly(guest, "[ -e /proc/1/root/run/tvcon/control ]")
        guest.release = request.param
        yield guest


@pytest.fixture
def newest_only(vm):
    """For what does not depend on the release, since each boot is slow."""
    if vm.release != max(debian.SUITES):
        pytest.skip("the newest release has this test")


def wait_slowly(vm, script):
    """Polling any faster would take the guest's one processor from the boot."""
    vm.wait_for(f"/busybox sleep 1; {script}")


def system(vm, script, check=True):
    """Run a script as root in the booted system."""
    return vm.sh(f"/busybox chroot /proc/1/root /bin/sh -e <<'END'\n{script}\nEND", check).strip()


def as_user(vm, name, command):
    return system(vm, f"setpriv --reuid {name} --regid {name} --init-groups {command}", check=False)


def wait_for_text(vm, wanted):
    """As the rig's, but the daemon need not be up yet."""
    def text():
        return vm.sh("/busybox sleep 0.3; tvcon screen", check=False)
    return vm.wait_for(lambda: wanted in (now := text()) and now, text)


def ask(vm, name, question):
    """Start a program that asks, and wait until the TV does."""
    system(vm, f"""(systemd-ask-password --no-tty --timeout=0 '{question}' || echo none
        echo ended) >/run/{name} 2>/dev/null &""")
    vm.wait_for(lambda: vm.status()["view"] == "question")


def wait_until_heard(vm, question):
    """systemd's own agent asks too, and takes the VT for a moment as it does so."""
    vm.wait_for(lambda: question in kernel_console_text(vm, 1), lambda: kernel_console_text(vm, 1))
    vm.wait_for(lambda: vm.press("x") or "(hidden)" in vm.text())
    vm.wait_for(lambda: vm.press("ctrl-u") or "(hidden)" not in vm.text())
    return vm.text()


def answer_to(vm, name):
    vm.wait_for(f"/busybox grep ended /proc/1/root/run/{name}")
    return system(vm, f"head -n 1 /run/{name}")


def doctor(vm):
    return system(vm, "tvcon doctor", check=False)


def wait_for_unit(vm, unit, state):
    vm.wait_for(lambda: system(vm, f"systemctl is-active {unit}", check=False) == state,
                lambda: system(vm, "journalctl -n 40"))


def assert_getty_works(vm, name):
    wait_for_unit(vm, "getty@tty1", "active")
    vm.wait_for(lambda: kernel_console_text(vm, 1).rstrip().endswith("tv login:"))
    before = vm.screen()
    vm.type(name)
    vm.wait_for(lambda: f"login: {name}" in kernel_console_text(vm, 1) and vm.screen() != before)


def test_lintian_finds_no_errors(package):
    done = subprocess.run(["lintian", "--fail-on", "error", package], capture_output=True)
    assert done.returncode == 0, done.stdout.decode()


def test_the_wait_for_a_disk_is_shown_though_plymouth_came_first(vm):
    assert "late" in wait_for_text(vm, "running")
    vm.wait_for(lambda: shows_our_picture(vm, moving_rows=3))
    vm.save("boot")
    assert system(vm, "systemctl is-active local-fs.target", check=False) == "inactive"
    system(vm, "test -s /run/plymouth-ran; ! grep -qsx plymouthd /proc/[0-9]*/comm")


def test_emergency_mode_keeps_its_cause_on_the_screen(vm):
    system(vm, "systemctl cancel $(systemctl list-jobs | sed -n 's/ dev-.*late.device.*//p')")
    wait_slowly(vm, "/busybox grep 'emergency mode' /dev/vcs1")
    assert "Dependency failed for /late" in kernel_console_text(vm, 1).replace("late.mount - ", "")
    vm.save("emergency")
    assert vm.screen().getbbox()


def test_an_encrypted_disk_is_unlocked_from_the_tv(vm):
    system(vm, f"{MAKE_LATE_DISK}; systemctl --no-block default")
    vm.sh("read -r _ </proc/1/root/boot-held")
    blank = wait_until_heard(vm, "passphrase")
    vm.sh(r"printf '\033c' >/dev/tty1")
    vm.type("wrong\n")
    wait_until_heard(vm, "passphrase")
    vm.type("open")
    typing = wait_for_text(vm, "(hidden)")
    vm.type(" sesamx\be")
    assert vm.text() == typing == blank.replace(">", "> (hidden)")
    vm.save("passphrase")
    vm.press("ret")
    wait_for_unit(vm, "systemd-cryptsetup@vault", "active")
    assert vm.status()["view"] == "log"
    assert "sesam" not in system(vm, "journalctl") + vm.text() + kernel_console_text(vm, 1)


def test_login_waits_for_the_boot(vm):
    vm.wait_for(lambda: shows_our_picture(vm))
    assert "agetty" not in vm.sh("/busybox ps")
    assert system(vm, f"stat -c %U /proc/{vm.status()['worker_pid']}") == "tvcon"
    journal = system(vm, "journalctl --unit tvcon --output cat --identifier tvcond")
    assert journal and all("line 1" in line for line in journal.split("\n"))


@pytest.mark.parametrize("command", ASKERS.values(), ids=ASKERS)
def test_a_program_that_asks_on_the_vt_is_seen_and_answered(vm, command):
    system(vm, f"""rm -rf /run/asked; mkdir -p /run/asked/etc; printf '\\033c' >/dev/tty1
        systemd-run --quiet --no-block {command}""")
    vm.wait_for(lambda: not vm.status()["active"] and "hostname" in kernel_console_text(vm, 1),
                lambda: vm.tvcon("status") + kernel_console_text(vm, 1) +
                system(vm, "systemctl status --no-pager; journalctl -n 20", check=False))
    vm.wait_for(lambda: vm.sh("tvcon doctor --json | /busybox grep in_use").strip() ==
                '"in_use": false,')
    before = vm.screen()
    vm.type("den")
    vm.wait_for(lambda: vm.screen() != before)
    vm.save("asked-on-the-vt")
    vm.press("ret")
    vm.wait_for("/busybox grep -x den /proc/1/root/run/asked/etc/hostname")
    vm.wait_for(lambda: vm.status()["active"] and shows_our_picture(vm))


def test_a_question_outlasts_the_boot_and_the_worker(vm):
    ask(vm, "first", "Secret word?")
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    system(vm, "echo >/boot-on")
    wait_slowly(vm, "/busybox pidof agetty")
    wait_for_text(vm, "Secret word?")
    wait_until_heard(vm, "Secret word?")
    vm.type("x y\n")
    assert answer_to(vm, "first") == "x y"
    assert "x y" not in wait_for_text(vm, "tv login:")
    assert system(vm, "systemctl is-active tvcon getty@tty1", check=False) == "active\ninactive"


def test_a_question_can_be_cancelled_and_can_time_out(vm):
    ask(vm, "second", "Cancel me")
    vm.wait_for(lambda: vm.press("esc") or vm.status()["view"] != "question")
    assert answer_to(vm, "second") == "none"
    system(vm, "systemd-ask-password --no-tty --timeout=2 'Too late'", check=False)
    vm.wait_for(lambda: vm.status()["view"] == "console")


def test_the_doctor_finds_only_the_bad_setting(vm):
    problems = [line for line in doctor(vm).split("\n") if line.startswith("Problem")]
    assert len(problems) == 1 and "no-such-setting" in problems[0]


def test_login_gives_a_session_on_the_seat(vm):
    vm.type("ann\n")
    wait_for_text(vm, "Password:")
    vm.type("sesame\n")
    assert "sesame" not in wait_for_text(vm, "ann@tv:~$")
    session = system(vm, "loginctl show-session $(loginctl show-user ann -p Display --value)")
    assert {"Name=ann", "Seat=seat0", "VTNr=1", "Active=yes", "Type=tty"} <= set(session.split())
    assert system(vm, "who").split()[0] == "ann"

    system(vm, """cat >/tmp/facts <<'EOF'
echo $TERM $XDG_RUNTIME_DIR $(stty size) $(cat /proc/self/oom_score_adj) $(ls /proc/self/fd)
echo $(stty -a | grep -o -e ' erase = ..' -e ' iutf8') $(grep -e NoNew -e Seccomp: /proc/$$/status)
echo $(echo sesame | sudo -S -p '' id -un) $(tvcon get mode) $(tvcon set login sh 2>&1 | cut -c-16)
EOF""")
    vm.type("clear;. /tmp/facts\n")
    assert wait_for_text(vm, "tvcon:").split("\n")[:3] == [
        "xterm-256color /run/user/1000 30 64 0 0 1 2 3",
        "erase = ^? iutf8 NoNewPrivs: 0 Seccomp: 0",
        "root terminal tvcon: only root"]
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.save("login")


def test_another_user_cannot_read_or_change_the_screen(vm, newest_only):
    for command in ("screen", "mode system", "log /etc/hostname"):
        assert "permission denied" in as_user(vm, "bob", f"tvcon {command}")
    system(vm, "usermod --append --groups tvcon bob")
    assert as_user(vm, "bob", "tvcon log /etc/hostname") == ""
    assert "permission denied" in as_user(vm, "bob", "tvcon screen")


def test_a_users_leftover_job_does_not_get_the_keys(vm, newest_only):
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
    wait_for_text(vm, "56")
    vm.sh(f"kill {' '.join(jobs)}")
    assert (vm.scratch / "heard").read_text() == ""


@pytest.mark.parametrize("command", ASKERS.values(), ids=ASKERS)
def test_a_program_of_roots_can_still_ask_after_the_boot(vm, newest_only, command):
    test_a_program_that_asks_on_the_vt_is_seen_and_answered(vm, command)


def test_a_log_is_piped_past_callers_that_stall_and_flood(vm, newest_only):
    vm.sh("""/busybox sleep 600 | tvcon log & echo $! >/tmp/callers
        /busybox yes flood | tvcon log & echo $! >>/tmp/callers""")
    vm.type("echo $((6*7))\n")
    assert "flood" not in wait_for_text(vm, "\n42\n")
    vm.sh("kill $(/busybox cat /tmp/callers)")
    system(vm, "echo the journal | systemd-cat; journalctl --sync; journalctl -n 9 | tvcon log")
    vm.tvcon("view", "log")
    vm.wait_for(lambda: "thejournal" in "".join(vm.text().split()), vm.text)
    vm.tvcon("view", "console")


def test_the_session_survives_the_worker_and_another_vt(vm, newest_only):
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    vm.wait_for("tvcon view console")
    vm.wait_for(lambda: shows_our_picture(vm))
    switch_by_key(vm, 2)
    vm.wait_for(lambda: "tv login:" in kernel_console_text(vm, 2))
    switch_by_key(vm, 1)
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.type("tvcon mode system\n")
    vm.wait_for(lambda: vm.status()["mode"] == "system")


def test_another_vt_gets_its_own_console_and_session(vm, newest_only):
    def on_third(command):
        return vm.sh(f"/busybox sleep 0.3; tvcon --socket /run/tvcon/control.3 {command}", False)

    system(vm, "echo bob:cumin | chpasswd --crypt-method SHA256")
    switch_by_key(vm, 3)
    for prompt, answer in ("tv login:", "bob\n"), ("Password:", "cumin\n"), ("\n$", "#bob's"):
        vm.wait_for(lambda: prompt in on_third("screen"), lambda: on_third("screen"))
        vm.type(answer)
    vm.wait_for(lambda: "#bob's" in on_third("screen"))
    session = system(vm, "loginctl show-session $(loginctl show-seat seat0 -P ActiveSession)")
    assert {"Name=bob", "VTNr=3"} <= set(session.split())
    assert "#bob's" in as_user(vm, "bob", "tvcon --socket /run/tvcon/control.3 screen")
    assert "permission denied" in as_user(vm, "bob", "tvcon screen")
    assert "permission denied" in as_user(vm, "ann", "tvcon --socket /run/tvcon/control.3 screen")
    system(vm, "systemctl stop tvcon@tty3")
    vm.sh("/busybox chvt 1")
    vm.wait_for(lambda: vm.status()["active"] and shows_our_picture(vm))


def test_logout_leaves_nothing_of_the_user(vm, newest_only):
    vm.press("ctrl-d")
    assert "ann" not in wait_for_text(vm, "tv login:")
    vm.press("shift-pgup")
    assert "ann" not in vm.text()
    assert vm.status()["mode"] == "terminal"
    assert system(vm, "who") == ""
    assert "permission denied" in as_user(vm, "ann", "tvcon screen")


def test_killing_everything_brings_the_console_back_with_autologin(vm, newest_only):
    system(vm, "tvcon set autologin ann --save")
    old = vm.status()
    vm.sh(f"kill -KILL {old['monitor_pid']} {old['worker_pid']}")
    wait_for_text(vm, "ann@tv:~$")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert as_user(vm, "ann", "tvcon get autologin") == "ann"


def test_a_root_login_is_not_taken_for_a_password_prompt(vm, newest_only):
    system(vm, "tvcon set autologin root")
    vm.press("ctrl-d")
    wait_for_text(vm, "root@tv:~#")
    vm.type("x")
    assert as_user(vm, "bob", "tvcon page </dev/null") == ""
    assert vm.status()["view"] == "pages"


def test_reload_and_restart_do_not_let_getty_in(vm):
    system(vm, "echo overscan = 3 >/etc/tvcon/tvcon.conf; systemctl reload tvcon")
    vm.wait_for(lambda: vm.tvcon("get", "overscan") == "3\n")
    system(vm, ": >/etc/tvcon/tvcon.conf; systemctl restart tvcon")
    wait_for_text(vm, "tv login:")
    wait_for_unit(vm, "tvcon-getty", "inactive")
    assert system(vm, "systemctl is-active tvcon getty@tty1", check=False) == "active\ninactive"


def test_a_folder_of_pages_is_loaded_at_the_start_and_followed(vm, newest_only):
    def edit(text):
        system(vm, f"mkdir -p /srv/teletext; printf 'PN,100\\nOL,1,{text}\\n' >/srv/teletext/a.tti")

    edit("Parish news")
    system(vm, "systemctl enable tvcon-pages; tvcon set view pages --save; systemctl restart tvcon")
    wait_for_text(vm, "Parish news")
    edit("Late edition")
    wait_for_text(vm, "Late edition")
    system(vm, "tvcon set view console --save")
    wait_for_text(vm, "tv login:")


def test_a_display_manager_gets_the_vt_and_gives_it_back(vm):
    system(vm, "systemctl start display-manager")
    wait_for_unit(vm, "tvcon-getty", "inactive")
    assert system(vm, "systemctl is-active desktop tvcon getty@tty1", check=False).split() == [
        "active", "inactive", "inactive"]
    assert "A desktop (desktop.service) has the display" in doctor(vm)
    system(vm, "systemctl stop display-manager")
    wait_for_text(vm, "tv login:")


def test_getty_returns_if_the_daemon_cannot_run(vm, newest_only):
    system(vm, "echo user = gone >/etc/tvcon/tvcon.conf")
    system(vm, "systemctl restart tvcon", check=False)
    assert_getty_works(vm, "failed")
    system(vm, ": >/etc/tvcon/tvcon.conf; systemctl start tvcon")
    wait_for_text(vm, "tv login:")
    vm.type("back")
    wait_for_text(vm, "login: back")


def test_purging_gives_getty_back(vm, newest_only):
    system(vm, "dpkg --force-unsafe-io --purge tvcon")
    assert_getty_works(vm, "purged")
    assert system(vm, "find /etc -name '*tvcon*' -o -lname '*tvcon*'") == ""
    assert system(vm, "systemctl is-active tvcon-login", check=False) == "inactive"
    system(vm, "dpkg --force-unsafe-io -i /root/tvcon.deb")


def test_raspi_configs_autologin_is_followed(vm):
    system(vm, RASPI_CONFIG)
    system(vm, "systemctl restart tvcon")
    wait_for_text(vm, "ann@tv:~$")
    system(vm, "rm /etc/systemd/system/getty@tty1.service.d/autologin.conf")


def test_ctrl_alt_del_shuts_down_with_the_log_and_no_new_prompt(vm):
    vm.press("ctrl-alt-delete")
    vm.wait_for(lambda: not vm.sh("/busybox pidof login", check=False))
    wait_for_text(vm, "Last Job")
    vm.wait_for(lambda: shows_our_picture(vm, moving_rows=3),
                lambda: vm.save("shutdown") or vm.tvcon("status") + vm.text())
    vm.save("shutdown")
    assert vm.status()["view"] == "log"
    vm.wait_for("! /busybox ps | /busybox grep -E 'agetty.*[x]term|[p]lymouthd'")


def test_holding_ctrl_alt_del_ends_a_shutdown_that_hangs(vm):
    vm.qmp("input-send-event", events=[
        {"type": "key", "data": {"down": True, "key": {"type": "qcode", "data": name}}}
        for name in ("ctrl", "alt", "delete")])
    vm.wait_for(lambda: vm.qemu.poll() is not None)
    assert "Restarting system" in (vm.scratch / "kernel.log").read_text()
