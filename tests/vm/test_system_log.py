"""The log view with a real kernel's ring and /dev/console."""

import re

from tests.vm.remote import wait_until_open

RIG = {"display": "bochs", "cmdline": "printk.devkmsg=on"}


def colour_of(vm, word):
    """The foreground of the first cell of a word on the screen."""
    vm.tvcon("screen", "--as", "cells", "-o", "/scratch/cells")
    cells = (vm.scratch / "cells").read_bytes()
    return cells[1::4][cells[::4].index(word.encode())]


def test_shows_the_ring_from_its_first_record(vm):
    vm.start("--view log")
    wait_until_open(vm, "/dev/input/event0")
    vm.sh("echo '<3>broken' >/dev/kmsg; echo '<4>doubtful' >/dev/kmsg; echo '<6>fine' >/dev/kmsg")
    assert re.search(r"^\[\d+\.\d\] fine$", vm.wait_for_text("fine"), re.MULTILINE)
    assert [colour_of(vm, word) for word in ("broken", "doubtful")] == [9, 11]
    vm.save("log")
    vm.press("home")
    vm.wait_for(lambda: vm.text().startswith("[0.0] Linux version"))
    vm.type("/Broken")
    assert "] broken" in vm.wait_for_text("Find: Broken")
    vm.save("log-search")
    vm.press("esc")
    vm.press("q")
    vm.wait_for(lambda: vm.status()["view"] == "console")
    assert "fine" not in vm.text()


def test_shows_status_lines_and_counts_lost_records(vm):
    vm.start("--view log")
    wait_until_open(vm, "/dev/input/event0")
    vm.sh(r"""echo last >/dev/kmsg; until tvcon screen | grep -q last; do :; done
        printf '[ *  ] Waiting\r\n\033M\r\033[K[\033[32m  OK  \033[m] Started\r\n' >/dev/console""")
    assert "Waiting" not in vm.wait_for_text("[  OK  ] Started")

    # Far more than a pty holds, while another view shows.
    vm.sh("tvcon view console; seq 30000 >/dev/console; tvcon view log")
    vm.wait_for_text("30000")

    # More than the ring holds, while the worker cannot read.
    vm.tvcon("mode", "400x200", "--clear")
    worker = vm.status()["worker_pid"]
    vm.sh(f"""kill -STOP {worker}; text=$(printf %0380d 0)
        for n in $(seq 500); do echo "<7>#$n $text"; done >/dev/kmsg
        kill -CONT {worker}""")
    vm.wait_for_text("#500 ")
    vm.press("home")
    notice = re.compile(r"(\d+) kernel messages lost\n.*#(\d+) ")
    lost, first = vm.wait_for(lambda: notice.search(vm.text()), vm.text).groups()
    assert int(lost) >= int(first) - 1 > 0


def test_a_new_worker_shows_no_record_twice(vm):
    vm.start("--view log")
    vm.sh("echo once >/dev/kmsg")
    vm.wait_for_text("once")
    vm.sh("echo status >/dev/console")
    before = vm.wait_for_text("status")
    vm.wait_for(f"""for file in $(find /proc/{vm.pid}/fd -lname '*snapshot*'); do
        /busybox grep -a status $file && break; done""")
    vm.sh(f"kill -KILL {vm.status()['worker_pid']}; echo again >/dev/kmsg")
    after = vm.wait_for_text("again")
    assert after.split("\n")[:-2] == before.split("\n")[1:-1]
