"""Builds the package, and disks with a small Debian on them, which are kept in the user's cache."""

import fcntl
import hashlib
import platform
import re
import tempfile
from pathlib import Path

from tests.cli.support import BUILD, ROOT
from tests.vm.kernel import CACHE, run

SUITES = {12: "bookworm", 13: "trixie"}
HOST = int(platform.freedesktop_os_release().get("VERSION_ID", max(SUITES)))
# Debian 12 has systemd-cryptsetup inside systemd. A pattern may match nothing.
SYSTEM = ["systemd-sysv", "udev", "dbus", "libpam-systemd", "sudo", "plymouth", "cryptsetup-bin",
          "dmsetup", "e2fsprogs", "passwd", "?exact-name(systemd-cryptsetup)"]
DPKG_OPTIONS = ["force-unsafe-io", "path-exclude=/usr/share/locale/*",
                "path-exclude=/usr/share/doc/*", "path-exclude=/usr/share/man/*"]
SET_UP = ["dpkg --purge tvcon", "useradd --create-home --shell /bin/bash --groups sudo ann",
          "useradd bob", "echo ann:sesame | chpasswd", "echo tv >/etc/hostname",
          "echo 127.0.0.1 localhost tv >/etc/hosts"]


def build_package():
    """Other runs wait, and then find it made."""
    BUILD.mkdir(exist_ok=True)
    with open(BUILD / "deb.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        run("make", "-C", ROOT, f"BUILD={BUILD}", "deb")
    return next(BUILD.glob("tvcon_*_amd64.deb"))


def sources_for(release):
    """The package is built here, so it may need a library that only this machine's release has."""
    mirror = run("apt-get", "indextargets", "--format", "$(REPO_URI)", "Label: Debian").split()[0]
    return [f"deb {mirror.decode()} {SUITES[number]} main"
            for number in sorted({release, HOST} & SUITES.keys())]


def disk_for(package, release):
    """Debian `release`, with what the package depends on but not the package."""
    depends = re.sub(r" \(.*?\)", "", run("dpkg-deb", "--field", package, "Depends").decode())
    recipe = hashlib.sha256(repr((depends, SYSTEM, DPKG_OPTIONS, SET_UP)).encode()).hexdigest()
    disk = CACHE.with_name("tvcon-debian") / f"{release}-{recipe[:16]}.img"
    if disk.exists():
        return disk
    disk.parent.mkdir(parents=True, exist_ok=True)
    for outdated in disk.parent.glob(f"{release}-*.img"):
        outdated.unlink()
    with tempfile.TemporaryDirectory(dir=disk.parent) as scratch:
        run("mmdebstrap", "--variant=apt", *(f"--include={name}" for name in [*SYSTEM, package]),
            *(f"--dpkgopt={option}" for option in DPKG_OPTIONS),
            "--hook-dir=/usr/share/mmdebstrap/hooks/file-mirror-automount",
            f"--customize-hook=chroot \"$1\" sh -ec '{'; '.join(SET_UP)}'",
            SUITES[release], "root.tar", *sources_for(release), cwd=scratch)
        run("fakeroot", "sh", "-ec", "mkdir root; tar -xpf root.tar --numeric-owner -C root;"
            "mke2fs -q -t ext4 -d root disk.img 600M", cwd=scratch)
        Path(scratch, "disk.img").rename(disk)
    return disk
