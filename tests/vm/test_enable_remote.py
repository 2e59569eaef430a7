"""`make enable HOST=...`, from this machine to an arm64 board with Debian 13 and an sshd."""

import os
import socket
import subprocess

from tests.cli.support import BUILD, ROOT
from tests.vm.arm import ADD_LAYER, GUEST, ArmBoard, unpack_kernel
from tests.vm.kernel import run
from tests.vm.package import NEWEST, QUICKLY, build_package, depends_of, unpack

SYSTEM = """apt base-files base-passwd bash findutils grep openssh-server sed sudo systemd tar
    libpam-modules""".split()
# No package's script has run, so this does what theirs would have.
SET_UP = """set -e
    cp /usr/share/base-passwd/passwd.master /etc/passwd
    cp /usr/share/base-passwd/group.master /etc/group
    printf 'sshd:*:100:65534::/:/bin/false\\nann:*:1000:100::/home/ann:/bin/sh\\n' >>/etc/passwd
    echo 'ann ALL=(ALL) NOPASSWD: ALL' >/etc/sudoers
    printf '%s required pam_permit.so\\n' auth account session >/etc/pam.d/other
    rm /etc/pam.d/sudo
    echo '127.0.0.1 localhost tv' >/etc/hosts
    chmod 1777 /tmp /var/tmp
    chown -R 0:0 /usr/bin/sudo /usr/libexec/sudo /etc/sudo.conf
    chmod 4755 /usr/bin/sudo
    mkdir -p /run/sshd /home/ann /var/lib/dpkg/info
    ssh-keygen -q -t ed25519 -N '' -f /etc/ssh/key
    /usr/sbin/sshd -f /dev/null -h /etc/ssh/key -o AuthorizedKeysFile=/etc/ssh/ann \\
        -o StrictModes=no"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def test_the_board_compiles_nothing_and_ends_up_enabled():
    names = {*GUEST.split(), *SYSTEM, *depends_of(build_package("arm64", NEWEST))}
    programs, port = unpack("arm64", names, NEWEST), free_port()
    network = ["-netdev", f"user,id=lan,restrict=on,hostfwd=tcp:127.0.0.1:{port}-:22",
               "-device", "virtio-net-pci,netdev=lan,romfile="]
    with ArmBoard("arm64", unpack_kernel("arm64", NEWEST), programs, programs, "none",
                  qemu=network) as vm:
        run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", vm.scratch / "key")
        vm.modprobe("virtio_net")
        vm.sh(f"""{ADD_LAYER}
            /busybox mount -t proc proc /disk/proc
            /busybox hostname tv
            /busybox ifconfig eth0 10.0.2.15
            /busybox cp /scratch/key.pub /disk/etc/ssh/ann""")
        vm.sh(f"/busybox chroot /disk sh <<'END'\n{SET_UP}\nEND")

        ssh = (f"ssh -F /dev/null -p {port} -i {vm.scratch}/key -o StrictHostKeyChecking=accept-new"
               f" -o UserKnownHostsFile={vm.scratch}/hosts -o BatchMode=yes")
        done = subprocess.run(
            ["env", *QUICKLY, "make", "-C", ROOT, f"BUILD={BUILD}/remote", "enable",
             "HOST=ann@127.0.0.1", f"SSH={ssh}", "COMPOSITE=pal", "OPTIONS=--yes"],
            env={**os.environ, "MAKEFLAGS": ""}, stdin=subprocess.DEVNULL, text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        assert done.returncode == 0, done.stdout[-3000:]
        assert "has debian trixie on arm64" in done.stdout and "sudo reboot" in done.stdout
        assert vm.sh("/busybox chroot /disk systemctl is-enabled tvcon") == "enabled\n"
        assert "\nnorm = pal\n" in vm.sh("cat /disk/etc/tvcon/tvcon.conf")
        assert vm.sh("ls /disk/var/tmp") == ""
