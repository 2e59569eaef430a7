"""Prepares what the rig boots, in the user's cache: a kernel, its devices and an initramfs.

Run as a program, it prints how the names of the folders of kernel headers begin.
"""

import fcntl
import hashlib
import os
import platform
import re
import shutil
import struct
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "tvcon-rig"
DEVICES = sorted(HERE.glob("fake*.c"))
PACKAGES = "qemu-system-x86 busybox-static cpio kmod udev xkb-data xz-utils zstd python3-pil"
# The devices are written for Linux 6.12, which is not the usual kernel until Debian 13.
KERNEL_PACKAGES = {"bookworm": "linux-image-6.12-amd64", "trixie": "linux-image-amd64"}
GUEST_FOLDERS = "usr proc sys dev mnt build scratch kernel disk run tmp root etc var/log modules"
BOOT_MODULES = "virtio_pci 9pnet_virtio 9p evdev uinput"
PASSWD = "root::0:0::/root:/bin/bash\nnobody:*:65534:65534::/:/bin/sh\n"
GROUP = "root:x:0:\ntty:x:5:\nvideo:x:44:\ninput:x:104:\nnogroup:x:65534:\n"


def run(*command, cwd=None, input=None):
    path = os.environ["PATH"] + ":/usr/sbin:/sbin"
    done = subprocess.run(command, cwd=cwd, input=input, capture_output=True,
                          env={**os.environ, "PATH": path, "MAKEFLAGS": ""})
    if done.returncode:
        raise RuntimeError(f"{command[0]} failed (the rig needs: {PACKAGES})\n"
                           + (done.stdout + done.stderr).decode(errors="replace"))
    return done.stdout


def unpack_vmlinux(image):
    """The kernel inside a bzImage. An emulated processor takes seconds to unpack it."""
    setup_size = (image[0x1F1] + 1) * 512
    offset, length = struct.unpack_from("<II", image, 0x248)
    size_trailer = 4
    return run("zstd", "-dc", input=image[setup_size + offset:][:length - size_trailer])


def fetch():
    """Unpack Debian's kernel into the cache, installing nothing; return its release."""
    stamp = CACHE / "release"
    if stamp.exists():
        return stamp.read_text()
    suite = platform.freedesktop_os_release().get("VERSION_CODENAME")
    if suite not in KERNEL_PACKAGES:
        raise RuntimeError(f"the rig needs Debian 12 or 13, and this is {suite}")
    depends = run("apt-cache", "depends", KERNEL_PACKAGES[suite]).decode()
    version = re.findall(r"Depends: linux-image-(\S+)-amd64", depends)[0]
    release = f"{version}-amd64"
    names = ["image-%s-amd64", "headers-%s-amd64", "headers-%s-common", "kbuild-%s"]
    run("apt-get", "download", *("linux-" + name % version for name in names), cwd=CACHE)
    for deb in CACHE.glob("*.deb"):
        run("dpkg-deb", "-x", deb, CACHE)
        deb.unlink()
    if not (CACHE / "lib").exists():
        (CACHE / "lib").symlink_to("usr/lib")
    makefile = CACHE / f"usr/src/linux-headers-{release}/Makefile"
    makefile.write_text(makefile.read_text().replace("/usr/src", f"{CACHE}/usr/src"))
    shutil.copy(CACHE / f"boot/vmlinuz-{release}", CACHE / "bzImage")
    (CACHE / "vmlinux").write_bytes(unpack_vmlinux((CACHE / "bzImage").read_bytes()))
    run("depmod", "-b", CACHE, release)
    stamp.write_text(release)
    return release


def build_devices(release, folder):
    with tempfile.TemporaryDirectory() as build:
        for source in DEVICES:
            shutil.copy(source, build)
        Path(build, "Kbuild").write_text("".join(f"obj-m += {path.stem}.o\n" for path in DEVICES))
        run("make", "-C", CACHE / f"usr/src/linux-headers-{release}", f"M={build}",
            "CONFIG_DEBUG_INFO_BTF_MODULES=", "modules")
        for module in Path(build).glob("*.ko"):
            run("strip", "--strip-debug", "-o", folder / module.name, module)


def add_host(release, root):
    """For a guest that runs this machine's programs."""
    for folder in ("etc/alternatives", "etc/fonts"):
        if Path("/", folder).exists():
            shutil.copytree(f"/{folder}", root / folder, symlinks=True)
    shutil.copy("/usr/bin/busybox", root)
    build_devices(release, root)


def build_initramfs(target, kernel, release, add, modules=BOOT_MODULES):
    """`kernel` is a folder with lib/modules, and `add` puts in at least /busybox."""
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        root.chmod(0o755)
        for name in GUEST_FOLDERS.split():
            (root / name).mkdir(parents=True)
        (root / "tmp").chmod(0o1777)
        for name in ("bin", "sbin", "lib", "lib64"):
            (root / name).symlink_to(f"usr/{name}")
        (root / "etc/passwd").write_text(PASSWD)
        (root / "etc/group").write_text(GROUP)
        shutil.copy(HERE / "init.sh", root / "init")
        (root / "init").chmod(0o755)
        add(release, root)
        needed = run("modprobe", "-d", kernel, "-S", release, "-aD", *modules.split())
        for index, path in enumerate(dict.fromkeys(re.findall(rb"insmod (\S+)", needed))):
            (root / f"modules/{index:02}.ko").write_bytes(run("xz", "-dcf", path))
        partial = target.with_suffix(".part")
        partial.write_bytes(run("sh", "-c", "find . | cpio -o -H newc -R 0:0", cwd=root))
        partial.rename(target)


def locked_cache():
    """Keeps other runs out of the cache until the file that it returns is closed."""
    CACHE.mkdir(parents=True, exist_ok=True)
    lock = open(CACHE / "lock", "w")
    fcntl.flock(lock, fcntl.LOCK_EX)
    return lock


def prepare():
    """Return the initramfs. It is named after its sources, so checkouts can share the cache."""
    sources = b"".join(path.read_bytes() for path in (*DEVICES, HERE / "init.sh", Path(__file__)))
    initramfs = CACHE / f"initramfs-{hashlib.sha256(sources).hexdigest()[:12]}"
    if not initramfs.exists():
        with locked_cache():
            if not initramfs.exists():
                build_initramfs(initramfs, CACHE, fetch(), add_host)
    return initramfs


if __name__ == "__main__":
    with locked_cache():
        print(CACHE / f"usr/src/linux-headers-{fetch().removesuffix('-amd64')}")
