"""Debian with systemd and the package, from a saved state, so that each test has its own.

    @starts_from(booted)  # tvcon is enabled, and shows "tv login:".
    def test_autologin(vm):
        vm.run("tvcon set autologin ann --save; systemctl restart tvcon")
        vm.wait_for_text("ann@tv:~$")

The users are ann, who may use sudo and whose password is sesame, and bob, who has none. The
keyboard is British, as on a new Raspberry Pi. Tests that share slow steps make a stage of them:

    @stage(after=logged_in)
    def in_tmux(vm):
        vm.type("tmux\\n")

The disks are kept in the user's cache, and the stages in build/stages until the package changes.
"""

import functools
import inspect
import os
import shutil
import tempfile
import time
from pathlib import Path

import pytest

from tests.cli.support import BUILD
from tests.vm import kernel
from tests.vm.kernel import CACHE, HERE, run
from tests.vm.package import HOST, NEWEST, SUITES, build_package, depends_of, digest, locked
from tests.vm.rig import CHORDS, PATIENCE, Vm

# Debian 12 has systemd-cryptsetup inside systemd. A pattern may match nothing.
SYSTEM = ["systemd-sysv", "udev", "dbus", "libpam-systemd", "sudo", "plymouth", "cryptsetup-bin",
          "dmsetup", "e2fsprogs", "passwd", "?exact-name(systemd-cryptsetup)", "console-setup",
          "procps", "tmux", "vlock"]
DPKG_OPTIONS = ["force-unsafe-io", "path-exclude=/usr/share/locale/*",
                "path-exclude=/usr/share/doc/*", "path-exclude=/usr/share/man/*"]
UNNEEDED = """serial-getty@ttyS0.service modprobe@.service e2scrub_reap.service timers.target
    ldconfig.service systemd-journal-flush.service systemd-journal-catalog-update.service
    dev-hugepages.mount dev-mqueue.mount sys-kernel-debug.mount getty-static.service
    sys-kernel-tracing.mount systemd-random-seed.service systemd-binfmt.service""".split()
SET_UP = ["dpkg --purge tvcon", "useradd --create-home --shell /bin/bash --groups sudo ann",
          "useradd bob", "echo ann:sesame | chpasswd --crypt-method SHA256",
          "echo tv >/etc/hostname", "echo 127.0.0.1 localhost tv >/etc/hosts",
          "sed -i s/^XKBLAYOUT=.*/XKBLAYOUT=gb/ /etc/default/keyboard",
          "sed -i s/^CHARMAP=.*/CHARMAP=UTF-8/ /etc/default/console-setup",
          "echo LANG=C.UTF-8 >/etc/default/locale", "setupcon --save-only",
          "systemctl set-default multi-user.target",
          f"systemctl mask {' '.join(UNNEEDED)}"]
BRITISH = {**CHORDS, '"': "shift-2", "@": "shift-apostrophe", "#": "backslash", "£": "shift-3",
           "~": "shift-backslash", "\\": "less", "|": "shift-less"}
PATIENT = """[Manager]
DefaultTimeoutStartSec=600
DefaultTimeoutStopSec=600
StatusUnitFormat=description"""
INSTALL = """set -e
    /busybox mount -t ext4 /dev/vda /disk
    /busybox cp /scratch/tvcon.deb /disk/root
    /busybox chroot /disk dpkg --force-unsafe-io -i /root/tvcon.deb
    /busybox tar -c -C /scratch/files . | /busybox tar -x -o -C /disk
    /busybox chroot /disk sh -e </scratch/set-up
    /busybox umount /disk
    /busybox ln -s /proc/1/root/run/tvcon /run/tvcon"""
DAY = 24 * 60 * 60


def sources_for(release):
    """The package is built here, so it may need a library that only this machine's release has."""
    mirror = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()[0]
    return [f"deb {mirror.decode()} {SUITES[number]} main"
            for number in sorted({release, HOST} & SUITES.keys())]


def build_disk(disk, package, release):
    with tempfile.TemporaryDirectory(dir=disk.parent) as scratch:
        run("mmdebstrap", "--variant=apt", *(f"--include={name}" for name in [*SYSTEM, package]),
            *(f"--dpkgopt={option}" for option in DPKG_OPTIONS),
            "--hook-dir=/usr/share/mmdebstrap/hooks/file-mirror-automount",
            f"--customize-hook=chroot \"$1\" sh -ec '{'; '.join(SET_UP)}'",
            SUITES[release], "root.tar", *sources_for(release), cwd=scratch)
        run("fakeroot", "sh", "-ec", "mkdir root; tar -xpf root.tar --numeric-owner -C root;"
            "mke2fs -q -t ext4 -d root disk.img 700M", cwd=scratch)
        Path(scratch, "disk.img").rename(disk)


def disk_for(package, release):
    """Debian `release`, with what the package depends on but not the package."""
    recipe = digest(depends_of(package), SYSTEM, DPKG_OPTIONS, SET_UP)
    disk = CACHE.with_name("tvcon-debian") / f"{release}-{recipe}.img"
    with locked(disk.with_suffix(".lock")):
        if not disk.exists():
            for other in disk.parent.glob(f"{release}-*.img"):
                if other.stat().st_mtime < time.time() - DAY:
                    other.unlink()
            build_disk(disk, package, release)
    return disk


class Debian(Vm):
    """sh() and tvcon() stay outside the system, with this checkout's client. run() is inside."""

    chords = BRITISH

    def __init__(self, release, disk, **options):
        self.release = release
        super().__init__(disk=disk, **{"cmdline": "console=tty1", **options})

    def boot(self, files={}, set_up="systemctl enable tvcon"):
        """Install the package, write these files, run a script on the disk, and start systemd."""
        shutil.copy(build_package(), self.scratch / "tvcon.deb")
        for name, text in {"etc/systemd/system.conf": PATIENT, **files}.items():
            path = self.scratch / "files" / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text + "\n")
            path.chmod(0o755 if text.startswith("#!") else 0o644)
        (self.scratch / "set-up").write_text(set_up + "\n")
        self.sh(INSTALL)
        self.boot_disk()

    def run(self, script, check=True):
        """Run a script as root. Its first failing command ends it."""
        return self.sh(f"/busybox chroot /proc/1/root /bin/sh -e <<'END'\n{script}\nEND",
                       check).strip()

    def run_as(self, name, command):
        return self.run(f"setpriv --reuid {name} --regid {name} --init-groups {command}", False)

    def wait_slowly(self, script):
        """Polling any faster would take the guest's one processor from the boot."""
        self.wait_for(f"/busybox sleep 1; {script}", patience=PATIENCE)

    def wait_for_text(self, wanted, vt=1):
        """The daemon need not be up yet."""
        def text():
            socket = "/run/tvcon/control" + (f".{vt}" if vt != 1 else "")
            return self.sh(f"/busybox sleep 0.3; tvcon --socket {socket} screen", check=False)
        return self.wait_for(lambda: wanted in (now := text()) and now, text)

    def wait_for_unit(self, unit, state):
        self.wait_for(lambda: self.run(f"systemctl is-active {unit}", check=False) == state,
                      lambda: self.run("journalctl -n 40"))

    def log_in(self, name="ann", password="sesame", vt=1):
        for prompt, answer in ("tv login:", name), ("Password:", password):
            self.wait_for_text(prompt, vt)
            self.type(answer + "\n")
        return self.wait_for_text("$", vt)


class Stage:
    """A guest as a function leaves it. The first of a line gets it before its disk is booted."""

    def __init__(self, step, after, options):
        self.step, self.after = step, after
        self.options = after.options if after else options

    def recipe(self):
        return Path(inspect.getfile(self.step)).read_text(), self.after and self.after.recipe()

    def start(self, release=NEWEST):
        folder = self.prepare(release)
        return Debian(release, folder / "disk", memory=folder / "memory", **self.options)

    def prepare(self, release):
        package = build_package()
        name = f"{self.step.__module__.split('.')[-1]}.{self.step.__name__}-{release}"
        recipe = digest(package.name, kernel.prepare(), (HERE / "rig.py").read_text(),
                        Path(__file__).read_text(), self.recipe())
        folder = BUILD / "stages" / name / recipe
        with locked(BUILD / "stages" / f"{name}.lock"):
            if not (folder / "memory").exists():
                before = self.after and self.after.prepare(release)
                shutil.rmtree(folder.parent, ignore_errors=True)
                folder.mkdir(parents=True)
                run("cp", "--sparse=always", "--reflink=auto",
                    before / "disk" if before else disk_for(package, release), folder / "disk")
                with Debian(release, folder / "disk", keep_writes=True,
                            memory=before and before / "memory", **self.options) as vm:
                    self.step(vm)
                    vm.suspend(folder / "partial")
                os.rename(folder / "partial", folder / "memory")
        return folder


def stage(after=None, **options):
    """The options are those of Vm, and hold for the stages that follow too."""
    return lambda step: Stage(step, after, options)


def starts_from(first, each_release=False):
    """Gives a test that stage as its `vm`. The package cannot run on a release before HOST."""
    releases = [number for number in SUITES if number >= HOST] if each_release else [NEWEST]
    guests = [pytest.param(functools.partial(first.start, number), id=f"debian{number}")
              for number in releases]
    return pytest.mark.parametrize("machine", guests, indirect=True, scope="function")


@stage()
def booted(vm):
    vm.boot()
    vm.wait_slowly("/busybox pidof agetty")
    vm.run("systemctl is-system-running --wait", check=False)
    vm.wait_for_text("tv login:")


@stage(after=booted)
def logged_in(vm):
    vm.log_in()
