"""Builds the Debian package for the guests, and unpacks Debian's own packages for them."""

import fcntl
import functools
import hashlib
import platform
import re
import shutil
from pathlib import Path

from tests.cli.support import BUILD, ROOT
from tests.vm.kernel import run

SUITES = {12: "bookworm", 13: "trixie"}
NEWEST = max(SUITES)
HOST = int(platform.freedesktop_os_release().get("VERSION_ID", NEWEST))
QUICKLY = ["DEB_BUILD_OPTIONS=noautodbgsym", "DEB_CFLAGS_APPEND=-g1",
           "DPKG_DEB_COMPRESSOR_TYPE=gzip"]


def locked(path):
    """Keeps other runs waiting until the file that it returns is closed."""
    path.parent.mkdir(parents=True, exist_ok=True)
    lock = open(path, "w")
    fcntl.flock(lock, fcntl.LOCK_EX)
    return lock


def digest(*parts):
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def changed_since(package):
    skipped = [word for name in (BUILD, ROOT / "build", ROOT / "tests", ROOT / ".git")
               for word in ("-path", name, "-prune", "-o")]
    return run("find", ROOT, "-mindepth", "1", *skipped, "-newer", package, "-print", "-quit")


@functools.cache
def build_package(architecture="amd64", release=HOST):
    """Other runs wait, and then find it made."""
    folder = BUILD / f"package-{architecture}-{release}"
    with locked(folder / "lock"):
        if all(map(changed_since, folder.glob("tvcon_*.deb"))):
            run("env", *QUICKLY, f"DEBIAN_RELEASE={SUITES[release]}",
                "make", "--silent", "-C", ROOT, f"BUILD={folder}", "deb", f"ARCH={architecture}")
        package = next(folder.glob("tvcon_*.deb"))
        # Another run may build again while this one still needs it.
        copy = folder / f"{digest(package.read_bytes())}.deb"
        return copy if copy.exists() else Path(shutil.copy(package, copy))


def depends_of(package):
    return sorted(re.findall(r"(?:^|, )([^ ,\n]+)",
                             run("dpkg-deb", "--field", package, "Depends").decode()))


def unpack(architecture, names, release=HOST):
    """A root with these packages, and what they depend on."""
    root = Path(run("env", f"DEBIAN_RELEASE={SUITES[release]}", ROOT / "tools/unpack-packages",
                    architecture, *sorted(names)).decode().strip())
    with locked(root.with_suffix(".lock")):
        for modules in root.glob("lib/modules/*"):
            if not (modules / "modules.dep.bin").exists():
                run("depmod", "-b", root, modules.name)
    for folder in ("dev", "proc", "sys", "tmp"):
        (root / folder).mkdir(exist_ok=True)
    return root
