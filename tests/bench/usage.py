"""What a console costs inside the rig, from /proc and faketv. The VM tests use this too."""

import re
from typing import NamedTuple

COMMITS = "/sys/module/faketv/parameters/commits"
NOISE_KB = 32  # Random addresses move the ends of stacks and heaps by a few pages.


def process_ids(vm, name):
    return vm.sh(f"/busybox pidof {name}").split()


def add_up(field, text):
    return sum(map(int, re.findall(rf"^{field}:\s+(\d+)", text, re.MULTILINE)))


def memory(vm, name, field):
    """A field of status or smaps_rollup in kB, added up over the processes with this name."""
    paths = [f"/proc/{pid}/{file}" for pid in process_ids(vm, name)
             for file in ("status", "smaps_rollup")]
    return add_up(field, vm.sh(f"/busybox cat {' '.join(paths)}"))


def commits(vm):
    return int(vm.sh(f"/busybox cat {COMMITS}"))


class Activity(NamedTuple):
    seconds: float
    wakeups: int
    commits: int


def watch(vm, seconds):
    """What both of tvcond's processes do in about this long. It needs faketv."""
    paths = " ".join(f"/proc/{pid}/status" for pid in process_ids(vm, "tvcond"))
    read = f"/busybox cat /proc/uptime {COMMITS} {paths}"
    samples = vm.sh(f"{read}; /busybox sleep {seconds}; echo =====; {read}").split("=====")
    before, after = (
        (float(text.split()[0]), add_up("voluntary_ctxt_switches", text), int(text.split()[2]))
        for text in samples)
    return Activity(*(new - old for old, new in zip(before, after)))
