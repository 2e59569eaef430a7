"""The worker is killed again and again, and only its last second is lost. See `make soak`."""

import os
import time

from tests.vm.console import shows_our_picture
from tests.vm.displays import STEADY

RIG = {"display": "bochs"}
SOAK = bool(os.environ.get("SOAK"))
KILLS = 100 if SOAK else 2  # For each test.
SECOND = 1 if SOAK else 4  # Other tests may be taking the processor from the guest.

# The flood scrolls all rows but the last three, where a mark is added each time that we ask.
FLOOD = r"""printf '\033[1;27r'; marks=0; line=0
while [ ! -e /tmp/end ]; do
    seq -f 'the quick brown fox jumps over the lazy dog %.0f' $line $((line += 200))
    if [ -e /tmp/mark ]; then
        rm /tmp/mark
        printf '\0337\033[%d;%dH#\0338' $((28 + marks / 50)) $((1 + marks % 50))
        marks=$((marks + 1))
    fi
done
echo ended; exec cat
"""


def kill_worker(vm):
    time.sleep(SECOND)
    old = vm.sh("""worker=$(tvcon status | awk '/^worker_pid/ { print $2 }'); kill -KILL $worker
        while [ -e /proc/$worker ]; do /busybox sleep 0.02; done; echo $worker""")
    new = vm.status()["worker_pid"]
    assert new != int(old)
    vm.wait_for(f"/busybox ls -l /proc/{new}/fd | /busybox grep /dev/input/")
    vm.status()  # It answers once it has opened all the keyboards.


def test_under_vim(vm):
    vm.start(STEADY, command="env PS1=ready: dash +m")
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.type("seq 100\n")
    shell = vm.wait_for_text("100\nready:")
    vm.type("vim -u NONE -n\n")
    vm.wait_for_text("~")
    vm.type("i")
    for kill in range(KILLS):
        vm.type(f"{kill}.\n")
        vm.wait_for(lambda: f"{kill}.\n" in vm.text(), lambda: vm.text() + vm.sh(
            "for p in $(/busybox pidof vim tvcond); do cd /proc/$p; cat stat; ls -l fd; done"))
        # Stopped, vim cannot draw again what we have lost.
        vm.sh("kill -STOP $(/busybox pidof vim)")
        before = vm.tvcon("screen", "--as", "json")
        kill_worker(vm)
        assert vm.tvcon("screen", "--as", "json") == before
        vm.sh("kill -CONT $(/busybox pidof vim)")
    vm.type("\x1b:q!\n")
    assert shell[shell.index("90"):shell.index("ready:")] in vm.wait_for_text("NONE -n\nready:")
    vm.press(*["shift-pgup"] * 6)
    assert vm.wait_for_text("seq 100").startswith("ready:seq 100\n1\n2\n")
    assert "cannot" not in vm.messages()


def test_under_a_flood(vm):
    (vm.scratch / "flood").write_text(FLOOD)
    vm.start(STEADY, command="sh /scratch/flood")
    for marks in range(1, KILLS + 1):
        vm.sh(": >/tmp/mark")
        vm.wait_for(lambda: vm.text().count("#") == marks, vm.text)
        kill_worker(vm)
        assert vm.text().count("#") == marks
    vm.sh(": >/tmp/end")
    assert vm.wait_for_text("ended").count("#") == KILLS
    assert "cannot" not in vm.messages()
