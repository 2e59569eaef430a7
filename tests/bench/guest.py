"""The measurements in the rig. Its processor is emulated: compare times only with each other."""

import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from tests.bench import usage, workloads
from tests.bench.table import Row, progress
from tests.cli.support import PATIENCE, ROOT
from tests.vm.rig import Vm

PEER_PACKAGES = ["kmscon", "fbterm", "fonts-dejavu-core"]
PROBE = "/build/bench/probe"
LOG_BYTES = 1_000_000
KERNEL_LOG_BYTES = 50_000  # The kernel's console would take most of a minute over the whole log.
TRIES = 5
FEW_TRIES = 3
IDLE_SECONDS = 5

# Each runs the script /tmp/job, in its own default mode and font.
CONSOLES = {
    "tvcond": "tvcond --vt 2 -- /tmp/job",
    "kmscon": "/usr/libexec/kmscon/kmscon --vt 2 --login -- /tmp/job",
    "fbterm": "/busybox openvt -c 2 -s -w fbterm -- /tmp/job",
    "kernel": "/busybox openvt -c 2 -s -w /tmp/job",
    "drain": f"{PROBE} drain /tmp/job",
}
FONTS = """<fontconfig><dir>/usr/share/fonts/truetype/dejavu</dir><cachedir>/tmp/fonts</cachedir>
<alias><family>monospace</family><prefer><family>DejaVu Sans Mono</family></prefer></alias>
</fontconfig>"""


def peers_folder():
    """The peers are unpacked, never installed, and only the guest runs them."""
    command = [ROOT / "tools/unpack-packages", "amd64", *PEER_PACKAGES]
    return Path(subprocess.check_output(command, text=True).strip())


def copy_in(vm, name, data):
    """Into the guest's own memory, so that the host's files are no part of any timing."""
    (vm.scratch / name).write_bytes(data)
    vm.sh(f"install /scratch/{name} /tmp/{name}")


def write_job(vm, script):
    lines = ["#!/bin/sh", "trap '' INT", "echo $$ >/tmp/job.pid", script, ": >/scratch/done",
             "exec sleep 1000", ""]
    copy_in(vm, "job", "\n".join(lines).encode())
    (vm.scratch / "done").unlink(missing_ok=True)


def wait_on_host(condition, vm):
    """Unlike vm.wait_for, this runs nothing in the guest that is being timed."""
    deadline = time.monotonic() + 2 * PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            raise RuntimeError(f"the console did not finish its job\n{vm.messages()}")
        time.sleep(0.01)


@contextmanager
def running(vm, command):
    pid = int(vm.sh(f"FONTCONFIG_FILE=/tmp/fonts.conf {command} >/scratch/messages 2>&1 & echo $!"))
    try:
        yield
    finally:
        vm.sh(f"kill $(/busybox cat /tmp/job.pid) {pid}", check=False)
        vm.wait_for(f"! /busybox grep -q '^State:.[^Z]' /proc/{pid}/status")
        vm.sh("/busybox chvt 1")


@contextmanager
def finished_job(vm, command, probe, first=""):
    """Gives the probe's columns of numbers, while the console still runs."""
    write_job(vm, f"{first}\n{PROBE} {probe} 2>/tmp/results")
    with running(vm, command):
        wait_on_host((vm.scratch / "done").exists, vm)
        lines = vm.sh("/busybox cat /tmp/results").splitlines()
        yield list(zip(*(map(float, line.split()) for line in lines)))


def flood(vm, console, tries, log="log"):
    progress(f"flooding {console}")
    with finished_job(vm, CONSOLES[console], f"flood /tmp/{log} {tries}") as (seconds,):
        return median(seconds)


def flood_rows(vm):
    """The three fastest take turns, in case the host's speed drifts."""
    rounds = [{console: flood(vm, console, TRIES) for console in ("drain", "tvcond", "kmscon")}
              for _ in range(FEW_TRIES)]
    seconds = {console: median(times[console] for times in rounds) for console in rounds[0]}
    seconds["fbterm"] = flood(vm, "fbterm", FEW_TRIES)
    kernel = flood(vm, "kernel", FEW_TRIES, "short-log") * LOG_BYTES / KERNEL_LOG_BYTES
    ours = seconds["tvcond"]
    faster, slower = seconds["kmscon"] / ours, ours / seconds["drain"]
    return [Row("`cat` of a 1 MB boot log, pty to display",
                f"{ours:.2f} s: {faster:.1f}x kmscon's speed, {slower:.2f}x the bare reader's time",
                f"bare reader {seconds['drain']:.2f} s, kmscon {seconds['kmscon']:.2f} s, "
                f"fbterm {seconds['fbterm']:.2f} s, kernel {kernel:.0f} s")]


def memory_after(vm, console, logs):
    """On bochs the scan-out buffers are the card's memory, which no process is charged for."""
    with finished_job(vm, CONSOLES[console], f"flood /tmp/log {logs}"):
        return {field: usage.memory(vm, console, field) for field in ("Pss_Anon", "Pss")}


def memory_rows(vm):
    progress("memory")
    ours, later = (memory_after(vm, "tvcond", logs) for logs in (1, 10))
    others = {console: memory_after(vm, console, 1) for console in ("kmscon", "fbterm")}

    def of_peers(field):
        return ", ".join(f"{console} {kb[field]} kB" for console, kb in others.items())

    return [Row("Private memory, after one log and after ten",
                f"{ours['Pss_Anon']} kB, {later['Pss_Anon']} kB", of_peers("Pss_Anon")),
            Row("PSS after one log", f"{ours['Pss']} kB", of_peers("Pss"))]


def shows_green(vm):
    picture = vm.screen()
    red, green, blue = picture.getpixel((picture.width // 2, picture.height // 2))
    return green > 2 * max(red, blue) + 32


def first_picture(vm, command, clock=time.monotonic):
    write_job(vm, r"printf '\033[42m\033[2J'")
    wait_on_host(lambda: not shows_green(vm), vm)
    start = clock()
    with running(vm, command):
        wait_on_host(lambda: shows_green(vm), vm)
        return clock() - start


def start_rows(vm):
    progress("starting")
    rounds = [[first_picture(vm, CONSOLES[console]) for console in ("tvcond", "kmscon")]
              for _ in range(TRIES)]
    ours, kmscon = map(median, zip(*rounds))
    return [Row("Start to first picture", f"{ours:.2f} s", f"kmscon {kmscon:.2f} s")]


@contextmanager
def booted(display):
    progress(f"booting with {display}")
    with Vm(display, share=peers_folder(), udev=True) as vm:
        vm.modprobe("overlay")
        vm.sh("/busybox mount -t overlay -o lowerdir=/mnt/usr:/usr peers /usr")
        copy_in(vm, "fonts.conf", FONTS.encode())
        copy_in(vm, "log", workloads.stream(workloads.boot_log, LOG_BYTES))
        copy_in(vm, "short-log", workloads.stream(workloads.boot_log, KERNEL_LOG_BYTES))
        yield vm


def peers():
    """Beside the other consoles, on bochs at 1280x720."""
    with booted("bochs") as vm:
        return flood_rows(vm) + memory_rows(vm) + start_rows(vm), []


def key_rows(vm):
    progress("typing")
    command = "tvcond --vt 2 --resolution 1280x720 --cursor-blink off -- /tmp/job"
    with finished_job(vm, command, "type 31") as (typing,):
        pass
    with finished_job(vm, command, "interrupt /tmp/log 11") as (rates, delays):
        pass
    return [Row("One typed character: key to commit", describe_delays(typing)),
            Row("Ctrl-C in a flood: key to silence", describe_delays(delays)),
            Row("Pictures a second in a flood", f"{median(rates):.0f}")]


def describe_delays(seconds):
    return f"{median(seconds) * 1000:.1f} ms (worst {max(seconds) * 1000:.1f})"


def idle(vm, blink):
    vm.start(f"--cursor-blink {blink}", command="sleep 1000")
    usage.watch(vm, 1)
    activity = usage.watch(vm, IDLE_SECONDS)
    vm.stop()
    return f"{activity.wakeups} wake-ups, {activity.commits} commits"


def idle_rows(vm):
    progress("idling")
    return [Row(f"Idle for {IDLE_SECONDS} s", idle(vm, "off")),
            Row(f"Idle for {IDLE_SECONDS} s, cursor blinking", idle(vm, "on"))]


def latency():
    """On the HDMI display, which has a vblank and counts commits."""
    with booted("hdmi") as vm:
        return key_rows(vm) + idle_rows(vm), []
