"""What `tvcon` does as root: which console it calls, and enable on a real FAT partition."""

import pytest

from tests.cli.test_enable import BOOT, COMPOSITE, UNITS, System

RIG = {"display": "bochs"}
ANN, BOB, EVE = 1001, 1002, 1003
FIRST, THIRD = "/run/tvcon/control", "/run/tvcon/control.3"
ENABLE = "tvcon enable --yes --composite pal --root /tmp/pi"
STATE = "cd /tmp/pi; find . -type f -exec /busybox md5sum {} + -o -type l -print | sort"


@pytest.fixture(scope="module")
def consoles(machine):
    """Bob is on the first console and Ann on VT 3. As login does, each has their terminal."""
    session = "sh -c 'chown {0} $(tty); touch /scratch/in-{0}; exec cat'"
    machine.start(command=session.format(BOB))
    pid = machine.sh(f"tvcond --vt 3 --config /dev/null -- {session.format(ANN)} >/dev/null 2>&1 &"
                     "echo $!")
    machine.wait_for(f"[ -e /scratch/in-{ANN} ] && [ -e /scratch/in-{BOB} ] && "
                     f"tvcon --socket {THIRD} status")
    yield machine
    machine.sh(f"kill {pid}")
    machine.stop()


def as_under_tmux(vm, user, script, environment=""):
    """Run it as sudo would, below a server of that user's which has left its console."""
    (vm.scratch / "said").unlink(missing_ok=True)
    (vm.scratch / "sudo").write_text(f"""until [ $(stat -c %u /proc/$1) = {user} ] &&
        read -r _ _ _ parent _ </proc/$1/stat && [ $parent = 1 ]; do /busybox sleep 0.05; done
        ({script}) >/scratch/saying 2>&1; mv /scratch/saying /scratch/said; kill $1""")
    vm.sh(f"TMUX=x {environment} setsid sh -c 'sh /scratch/sudo $$ & "
          f"exec setpriv --reuid {user} sleep 999' >/dev/null 2>&1 &")
    vm.wait_for((vm.scratch / "said").exists)
    return (vm.scratch / "said").read_text()


@pytest.mark.parametrize("user, environment, socket", [
    (ANN, "", THIRD), (BOB, "", FIRST), (ANN, f"TVCON_SOCKET={FIRST}", THIRD), (EVE, "", None)])
def test_root_in_tmux_reaches_only_that_persons_console(consoles, user, environment, socket):
    for each in (FIRST, THIRD):
        consoles.sh(f"printf old | tvcon --socket {each} copy")
    said = as_under_tmux(consoles, user, "printf new | tvcon copy", environment)
    assert "add --socket" in said if socket is None else said == ""
    for each in (FIRST, THIRD):
        assert consoles.sh(f"tvcon --socket {each} paste") == ("new" if each == socket else "old")


def test_a_service_reaches_the_first_console_but_not_its_clipboard(consoles):
    assert consoles.tvcon("get", "vt") == "2\n"
    assert "cannot tell which console" in consoles.tvcon("paste", check=False)


@pytest.fixture(scope="module")
def card(machine):
    System(machine.scratch / "pi")
    machine.modprobe("-a loop vfat nls_cp437 nls_ascii")
    machine.sh(f"""set -e; cp -a /scratch/pi /tmp; truncate -s 34M /tmp/fat
        /busybox mkdosfs /tmp/fat; /busybox mount -o loop -t vfat /tmp/fat /tmp/pi/{BOOT}
        cp /scratch/pi/{BOOT}* /tmp/pi/{BOOT}""")
    return machine


def test_only_root_enables_the_running_system(card):
    card.sh(f"mkdir -p /etc/systemd/system; cp /tmp/pi/{UNITS}tvcon.service /etc/systemd/system")
    assert "sudo" in card.sh(f"setpriv --reuid {ANN} tvcon enable --yes", check=False)
    for command in ("enable", "disable"):
        assert card.sh(f"tvcon {command} --yes >/dev/null; systemctl is-enabled tvcon",
                       check=False) == f"{command}d\n"


def test_enable_on_a_read_only_partition(card):
    before = card.sh(STATE)
    said = card.sh(f"/busybox mount -o remount,ro /tmp/pi/{BOOT}; {ENABLE};"
                   f"/busybox mount -o remount,rw /tmp/pi/{BOOT}")
    assert "read-only partition" in said and card.sh(STATE) == before


def test_enable_on_a_partition_that_is_full_or_nearly(card):
    filler = f"/tmp/pi/{BOOT}filler"
    card.sh(f"fallocate -l $(($(stat -f -c '%a * %S' /tmp/pi/{BOOT}))) {filler}")
    state = STATE.replace("-type f", "-type f ! -name filler")
    before, failures = card.sh(state), 0
    while "Done." not in (said := card.sh(ENABLE, check=False)):
        assert "No space left" in said and "Nothing was changed" in said
        assert card.sh(state) == before
        card.sh(f"truncate -s -$(stat -f -c %S /tmp/pi/{BOOT}) {filler}")
        failures += 1
    assert failures >= 3
    # As after a power cut: only what has reached the disk.
    assert COMPOSITE in card.sh("""cp /tmp/fat /tmp/cut; mkdir /tmp/after
        /busybox mount -o loop,ro -t vfat /tmp/cut /tmp/after; cat /tmp/after/config.txt""")
    card.sh("tvcon disable --yes --root /tmp/pi")
    assert card.sh(state) == before
