"""The rig on Debian's own ARM kernel and libraries, with the cross-built package installed.

    with ArmVm("armhf") as vm:
        vm.start()

It has the methods of Vm, a 720p display and no keyboard until one is plugged in. Its programs are
busybox's and those of GUEST.
"""

import shutil

from tests.vm.kernel import BOOT_MODULES, build_initramfs
from tests.vm.package import HOST, build_package, depends_of, unpack
from tests.vm.rig import Vm

# architecture: (QEMU, processor, kernel)
BOARDS = {"arm64": ("qemu-system-aarch64", "cortex-a72", "linux-image-arm64"),
          "armhf": ("qemu-system-arm", "cortex-a15", "linux-image-armmp")}
GUEST = "busybox-static coreutils dash diffutils dpkg init-system-helpers kmod libc-bin perl-base"
MACHINE = ["-M", "virt,highmem=off", "-nic", "none"]
# The root is the cache's, so it gets a layer over it, at /disk.
ADD_LAYER = """set -e
    /busybox mkdir /layer
    /busybox mount -t tmpfs -o noatime layer /layer
    /busybox mkdir /layer/upper /layer/work
    /busybox mount -t overlay root /disk \\
        -o noatime,lowerdir=/build,upperdir=/layer/upper,workdir=/layer/work
    /busybox mount --rbind /dev /disk/dev"""
INSTALL = """set -e
    /busybox cp /scratch/tvcon.deb /disk/tmp
    /busybox chroot /disk dpkg --install /tmp/tvcon.deb
    /busybox mount --bind /disk/usr /usr"""


def unpack_kernel(architecture, release=HOST):
    return unpack(architecture, [BOARDS[architecture][2]], release)


class ArmBoard(Vm):
    """`root` has the kernel, and `programs` the rest. The guest sees `build` at /build."""

    def __init__(self, architecture, root, programs, build=None, display="virtio-720p", **options):
        self.architecture = architecture
        self.root, self.programs, self.build = root, programs, build
        self.release = next(root.glob("lib/modules/*")).name
        super().__init__(display, **options)

    def _board(self, cmdline):
        qemu, processor, _ = BOARDS[self.architecture]
        initramfs, nothing = self.scratch / "initramfs", self.scratch / "nothing"
        nothing.mkdir()
        build_initramfs(initramfs, self.root, self.release,
                        lambda _, folder: shutil.copy(self.programs / "bin/busybox", folder),
                        f"{BOOT_MODULES} virtio_console overlay")
        return [qemu, *MACHINE, "-cpu", processor,
                "-kernel", self.root / f"boot/vmlinuz-{self.release}", "-initrd", initramfs,
                "-append", "console=ttyAMA0 quiet panic=-1 mitigations=off cryptomgr.notests "
                           f"init_on_alloc=0 port=vport*p1 {cmdline}",
                "-device", "virtio-serial-pci", "-device", "virtserialport,chardev=shell",
                ], self.programs / "usr", self.root, self.build or nothing


class ArmVm(ArmBoard):
    """`release` is that of Debian, and `kernel` the one that the kernel is taken from."""

    def __init__(self, architecture, release=HOST, kernel=None, **options):
        self.package = build_package(architecture, release)
        programs = unpack(architecture, {*GUEST.split(), *depends_of(self.package)}, release)
        super().__init__(architecture, unpack_kernel(architecture, kernel or release), programs,
                         programs, **options)

    def _finish_boot(self, *arguments):
        super()._finish_boot(*arguments)
        shutil.copy(self.package, self.scratch / "tvcon.deb")
        self.sh(ADD_LAYER)
        self.sh(INSTALL)
