"""The package on Debian with systemd, through a boot where everything goes wrong, to a reboot.

The boot starts under Plymouth and stops for a missing disk. That leads to emergency mode, and then
to the passphrase of an encrypted file on the disk, before a slow unit holds it.
"""

import pytest

from tests.vm.console import (answer_to, ask, kernel_console_text, shows_our_picture,
                              wait_until_heard)
from tests.vm.debian import logged_in, stage, starts_from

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


@stage()
def waiting_for_a_disk(vm):
    vm.modprobe("-a loop dm_crypt xts algif_skcipher")
    vm.boot(FILES, "mkfifo /boot-held /boot-on /stop-on; systemctl enable tvcon slow last desktop")
    vm.wait_slowly("[ -e /proc/1/root/run/tvcon/control ]")
    vm.wait_for_text("running")


@stage(after=waiting_for_a_disk)
def in_emergency_mode(vm):
    vm.run("systemctl cancel $(systemctl list-jobs | sed -n 's/ dev-.*late.device.*//p')")
    vm.wait_slowly("/busybox grep 'emergency mode' /dev/vcs1")


@stage(after=in_emergency_mode)
def asking_for_a_passphrase(vm):
    vm.run(f"{MAKE_LATE_DISK}; systemctl --no-block default")
    vm.sh("read -r _ </proc/1/root/boot-held")
    wait_until_heard(vm, "passphrase")


@stage(after=asking_for_a_passphrase)
def held(vm):
    vm.type("open sesame\n")
    vm.wait_for_unit("systemd-cryptsetup@vault", "active")


@stage(after=held)
def up(vm):
    vm.run("echo >/boot-on")
    vm.wait_slowly("/busybox pidof agetty")
    vm.wait_for_text("tv login:")


@stage(after=up)
def shutting_down(vm):
    vm.log_in()
    vm.press("ctrl-alt-delete")
    vm.wait_for(lambda: not vm.sh("/busybox pidof login", check=False))


@starts_from(waiting_for_a_disk, each_release=True)
def test_the_wait_for_a_disk_is_shown_though_plymouth_came_first(vm):
    assert "late" in vm.wait_for_text("running")
    vm.wait_for(lambda: shows_our_picture(vm, moving_rows=3))
    vm.save("boot")
    assert vm.run("systemctl is-active local-fs.target", check=False) == "inactive"
    vm.run("test -s /run/plymouth-ran; ! grep -qsx plymouthd /proc/[0-9]*/comm")


@starts_from(in_emergency_mode, each_release=True)
def test_emergency_mode_keeps_its_cause_on_the_screen(vm):
    assert "Dependency failed for /late" in kernel_console_text(vm, 1).replace("late.mount - ", "")
    vm.save("emergency")
    assert vm.screen().getbbox()


@starts_from(asking_for_a_passphrase, each_release=True)
def test_an_encrypted_disk_is_unlocked_from_the_tv(vm):
    blank = wait_until_heard(vm, "passphrase")
    vm.sh(r"printf '\033c' >/dev/tty1")
    vm.type("wrong\n")
    wait_until_heard(vm, "passphrase")
    vm.type("open")
    typing = vm.wait_for_text("(hidden)")
    vm.type(" sesamx\be")
    assert vm.text() == typing == blank.replace(">", "> (hidden)")
    vm.save("passphrase")
    vm.press("ret")
    vm.wait_for_unit("systemd-cryptsetup@vault", "active")
    assert vm.status()["view"] == "log"
    assert "sesam" not in vm.run("journalctl") + vm.text() + kernel_console_text(vm, 1)


@starts_from(asking_for_a_passphrase)
def test_a_screen_reader_gets_the_question_and_tvcon_all_of_the_answer(vm):
    vm.sh("/busybox sleep 600 </dev/vcsa &")
    vm.wait_for(lambda: vm.press("x") or "(hidden)" in kernel_console_text(vm, 1))
    assert "passphrase" in kernel_console_text(vm, 1)
    vm.press("ctrl-u")
    vm.type("open sesame")
    vm.wait_for(lambda: "(hidden)" in kernel_console_text(vm, 1))
    vm.press("ret")
    vm.wait_for_unit("systemd-cryptsetup@vault", "active")
    assert "sesam" not in kernel_console_text(vm, 1)


@starts_from(held, each_release=True)
def test_login_waits_for_the_boot(vm):
    vm.wait_for(lambda: shows_our_picture(vm))
    assert "agetty" not in vm.sh("/busybox ps")
    assert vm.run(f"stat -c %U /proc/{vm.status()['worker_pid']}") == "tvcon"
    journal = vm.run("journalctl --unit tvcon --output cat --identifier tvcond")
    assert journal and all("line 1" in line for line in journal.split("\n"))


@starts_from(held, each_release=True)
@pytest.mark.parametrize("command", ASKERS.values(), ids=ASKERS)
def test_a_program_that_asks_on_the_vt_is_seen_and_answered(vm, command):
    vm.run(f"""rm -rf /run/asked; mkdir -p /run/asked/etc; printf '\\033c' >/dev/tty1
        systemd-run --quiet --no-block {command}""")
    vm.wait_for(lambda: not vm.status()["active"] and "hostname" in kernel_console_text(vm, 1),
                lambda: vm.tvcon("status") + kernel_console_text(vm, 1) +
                vm.run("systemctl status --no-pager; journalctl -n 20", check=False))
    vm.wait_for(lambda: vm.sh("tvcon doctor --json | /busybox grep in_use").strip() ==
                '"in_use": false,')
    before = vm.screen()
    vm.type("den")
    vm.wait_for(lambda: vm.screen() != before)
    vm.save("asked-on-the-vt")
    vm.press("ret")
    vm.wait_for("/busybox grep -x den /proc/1/root/run/asked/etc/hostname")
    vm.wait_for(lambda: vm.status()["active"] and shows_our_picture(vm))


@starts_from(logged_in)
@pytest.mark.parametrize("command", ASKERS.values(), ids=ASKERS)
def test_a_program_of_roots_can_still_ask_after_the_boot(vm, command):
    test_a_program_that_asks_on_the_vt_is_seen_and_answered(vm, command)


@starts_from(held, each_release=True)
def test_a_question_outlasts_the_boot_and_the_worker(vm):
    ask(vm, "first", "Secret word?")
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    vm.run("echo >/boot-on")
    vm.wait_slowly("/busybox pidof agetty")
    vm.wait_for_text("Secret word?")
    wait_until_heard(vm, "Secret word?")
    vm.type("x y\n")
    assert answer_to(vm, "first") == "x y"
    assert "x y" not in vm.wait_for_text("tv login:")
    assert vm.run("systemctl is-active tvcon getty@tty1", check=False) == "active\ninactive"


@starts_from(up, each_release=True)
def test_the_doctor_finds_only_the_bad_setting(vm):
    problems = [line for line in vm.run("tvcon doctor", check=False).split("\n")
                if line.startswith("Problem")]
    assert len(problems) == 1 and "no-such-setting" in problems[0]


@starts_from(up, each_release=True)
def test_a_display_manager_gets_the_vt_and_gives_it_back(vm):
    vm.run("systemctl start display-manager")
    vm.wait_for_unit("tvcon-getty", "inactive")
    assert vm.run("systemctl is-active desktop tvcon getty@tty1", check=False).split() == [
        "active", "inactive", "inactive"]
    assert "A desktop (desktop.service) has the display" in vm.run("tvcon doctor", check=False)
    vm.run("systemctl stop display-manager")
    vm.wait_for_text("tv login:")


@starts_from(shutting_down, each_release=True)
def test_ctrl_alt_del_shuts_down_with_the_log_and_no_new_prompt(vm):
    vm.wait_for_text("Last Job")
    vm.wait_for(lambda: shows_our_picture(vm, moving_rows=3),
                lambda: vm.save("shutdown") or vm.tvcon("status") + vm.text())
    vm.save("shutdown")
    assert vm.status()["view"] == "log"
    vm.wait_for("! /busybox ps | /busybox grep -E 'agetty.*[x]term|[p]lymouthd'")


@starts_from(shutting_down, each_release=True)
def test_holding_ctrl_alt_del_ends_a_shutdown_that_hangs(vm):
    vm.wait_for_text("Last Job")
    vm.qmp("input-send-event", events=[
        {"type": "key", "data": {"down": True, "key": {"type": "qcode", "data": name}}}
        for name in ("ctrl", "alt", "delete")])
    vm.wait_for(lambda: vm.qemu.poll() is not None)
    assert "Restarting system" in (vm.scratch / "kernel.log").read_text()
