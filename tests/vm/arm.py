"""The rig on Debian's own ARM kernel and libraries, with the cross-built package installed.

    with ArmVm("armhf") as vm:
        vm.start()

It has the methods of Vm, a 720p display and no keyboard until one is plugged in. Its programs are
busybox's and those of GUEST, from the same release of Debian as this machine.
"""

import re
import shutil
from pathlib import Path

from tests.cli.support import BUILD, ROOT
from tests.vm.kernel import BOOT_MODULES, build_initramfs, run
from tests.vm.rig import Vm

# architecture: (QEMU, processor, kernel)
BOARDS = {"arm64": ("qemu-system-aarch64", "cortex-a72", "linux-image-arm64"),
          "armhf": ("qemu-system-arm", "cortex-a15", "linux-image-armmp")}
GUEST = "busybox-static coreutils dash diffutils dpkg init-system-helpers kmod libc-bin perl-base"
# The root is the cache's, so dpkg gets a layer over it.
INSTALL = """set -e
    /busybox mkdir /layer
    /busybox mount -t tmpfs -o noatime layer /layer
    /busybox mkdir /layer/upper /layer/work
    /busybox mount -t overlay root /disk \\
        -o noatime,lowerdir=/kernel,upperdir=/layer/upper,workdir=/layer/work
    /busybox mount --bind /dev /disk/dev
    /busybox cp /scratch/tvcon.deb /disk/tmp
    /busybox chroot /disk dpkg --install /tmp/tvcon.deb
    /busybox mount --bind /disk/usr /usr"""


def build_package(architecture):
    run("make", "-C", ROOT, f"BUILD={BUILD}/arm", "deb", f"ARCH={architecture}")
    return next(BUILD.glob(f"arm/tvcon_*_{architecture}.deb"))


def unpack(architecture, names):
    """A root with these packages, and what they depend on."""
    root = Path(run(ROOT / "tools/unpack-packages", architecture, *sorted(names)).decode().strip())
    for modules in root.glob("lib/modules/*"):
        if not (modules / "modules.dep.bin").exists():
            run("depmod", "-b", root, modules.name)
    for folder in ("dev", "tmp"):
        (root / folder).mkdir(exist_ok=True)
    return root


class ArmBoard(Vm):
    """`root` has the kernel, and `programs` the rest. The guest sees `build` at /build."""

    def __init__(self, architecture, root, programs, build=None, **options):
        self.architecture = architecture
        self.root, self.programs, self.build = root, programs, build
        self.release = next(root.glob("lib/modules/*")).name
        super().__init__("virtio-720p", **options)

    def _board(self, cmdline):
        qemu, processor, _ = BOARDS[self.architecture]
        initramfs, nothing = self.scratch / "initramfs", self.scratch / "nothing"
        nothing.mkdir()
        build_initramfs(initramfs, self.root, self.release,
                        lambda _, folder: shutil.copy(self.programs / "bin/busybox", folder),
                        f"{BOOT_MODULES} virtio_console overlay")
        return [qemu, "-M", "virt,highmem=off", "-cpu", processor, "-nic", "none",
                "-kernel", self.root / f"boot/vmlinuz-{self.release}", "-initrd", initramfs,
                "-append", "console=ttyAMA0 quiet panic=-1 mitigations=off cryptomgr.notests "
                           f"init_on_alloc=0 port=vport*p1 {cmdline}",
                "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=shell",
                ], self.programs / "usr", self.root, self.build or nothing


class ArmVm(ArmBoard):
    def __init__(self, architecture):
        self.package = build_package(architecture)
        depends = run("dpkg-deb", "--field", self.package, "Depends").decode()
        root = unpack(architecture, {*GUEST.split(), BOARDS[architecture][2],
                                     *re.findall(r"(?:^|, )([^ ,\n]+)", depends)})
        super().__init__(architecture, root, root)

    def _finish_boot(self, *arguments):
        super()._finish_boot(*arguments)
        shutil.copy(self.package, self.scratch / "tvcon.deb")
        self.sh(INSTALL)
