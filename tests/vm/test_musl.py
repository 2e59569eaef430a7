"""The build with musl, started by each recipe in docs/install.md. No udev runs."""

import re
import textwrap

import pytest

from tests.cli.support import ROOT
from tests.vm.console import shows_our_picture, vt_in_front
from tests.vm.kernel import run
from tests.vm.rig import Vm

# As on Alpine, there is no agetty, and login is busybox's. OpenRC is unpacked at /mnt.
PREPARE = """set -e
    /busybox mkdir -p /layer /etc/init.d
    /busybox ln -s /run /var/run
    /busybox mount -t tmpfs layer /layer
    /busybox mkdir /layer/upper /layer/work
    /busybox mount -t overlay -o lowerdir=/mnt/usr:/usr,upperdir=/layer/upper,workdir=/layer/work \\
        usr /usr
    /busybox rm -f /usr/sbin/agetty
    /busybox ln -sf /busybox /usr/bin/login
    /busybox ln -sf /build/musl/tvcond /usr/local/sbin
    /busybox ln -sf /build/musl/tvcon /usr/local/bin"""


@pytest.fixture(scope="module")
def vm():
    openrc = run(ROOT / "tools/unpack-packages", "amd64", "openrc").decode().strip()
    with Vm("bochs", share=openrc) as guest:
        guest.modprobe("overlay")
        guest.sh(PREPARE)
        yield guest


def install_recipe(vm, start, path):
    blocks = re.findall(r"(?:^    .*\n)+", (ROOT / "docs/install.md").read_text(), re.M)
    recipe = next(block for block in map(textwrap.dedent, blocks) if block.startswith(start))
    (vm.scratch / "recipe").write_text(recipe)
    vm.sh(f"install /scratch/recipe {path}")


def wait_for_prompt(vm):
    vm.wait_for("/usr/local/bin/tvcon screen | grep login:")
    assert "-musl" in vm.sh("set -- $(/busybox pidof tvcond); /busybox cat /proc/$1/maps")
    vm.wait_for(lambda: shows_our_picture(vm))
    assert vt_in_front(vm) == "tty1"


def log_in_and_be_restarted(vm):
    wait_for_prompt(vm)
    vm.type("root\n")
    vm.wait_for_text("#")
    vm.type("echo $TERM\n")
    vm.wait_for_text("xterm-256color")
    vm.sh("kill $(/busybox pidof tvcond)")
    vm.wait_for("/usr/local/bin/tvcon screen | grep login: && ! tvcon screen | grep xterm")
    wait_for_prompt(vm)


def test_openrc(vm):
    install_recipe(vm, "#!/sbin/openrc-run", "/etc/init.d/tvcon")
    vm.sh("""set -e; mkdir -p /run/openrc /etc/runlevels/default
        echo default >/run/openrc/softlevel
        printf '#!/sbin/openrc-run\\nstart() { :; }\\n' >/etc/init.d/localmount
        chmod +x /etc/init.d/localmount
        rc-update add tvcon default
        openrc default""")
    log_in_and_be_restarted(vm)
    vm.sh("rc-service tvcon stop")
    vm.wait_for("! /busybox pidof tvcond")


def test_inittab(vm):
    install_recipe(vm, "::respawn", "/etc/inittab")
    vm.sh("unshare --pid --fork --mount-proc /busybox init &")
    log_in_and_be_restarted(vm)
