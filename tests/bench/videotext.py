"""libvideotext beside ncurses, and what a full change of System mode costs on ARMv6."""

import tempfile
from pathlib import Path
from statistics import median

from tests.bench import guest
from tests.bench.arm import CountedPi
from tests.bench.table import Row, markdown, progress
from tests.cli.support import BUILD, Daemon, wait_for

FRAMES = 300
TRIES = 5
COUNTED_FRAMES = 30
ANIMATIONS = {"counter": "A counter", "sprites": "30 sprites", "log": "A log under a title",
              "bands": "Bands of colour", "noise": "A new letter and colours in every cell"}


def play(program, animation):
    """The bytes and the microseconds of a frame, and the screen that the last one left."""
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "results"
        results.touch()
        command = ["sh", "-c", f'exec "$@" 2>{results}', "sh", BUILD / "bench" / program,
                   animation, FRAMES]
        with Daemon("--mode", "terminal", command=command) as daemon:
            size, nanoseconds, _ = map(float, wait_for(results.read_text).split())
            cells = None
            while cells != (cells := daemon.tvcon("screen", "--as", "cells").stdout):
                pass
    return size, nanoseconds / 1000, cells[0::4] + cells[2::4]


def animations():
    """Whole programs on a headless console, taking turns. The time includes their system calls."""
    rows = []
    for animation, title in ANIMATIONS.items():
        progress(f"animating {animation}")
        ours, theirs = zip(*((play("animation", animation), play("animation-ncurses", animation))
                             for _ in range(TRIES)))
        if ours[0][2] != theirs[0][2]:
            raise RuntimeError(f"the libraries left different screens after '{animation}'")
        rows.append([title, *(f"{median(each[column] for each in runs):,.0f}"
                              for column in (0, 1) for runs in (ours, theirs))])
    return [], [markdown(["A frame of 64x30", "Bytes: libvideotext", "ncurses",
                          "µs: libvideotext", "ncurses"], rows)]


def full_change():
    rows = []
    progress("booting a Pi")
    with CountedPi("ARMv6") as vm:
        for animation in ("bands", "noise"):
            progress(f"ARMv6: {animation}")
            guest.write_job(vm, f"""export WORKER=$(tvcon status |
                                    /busybox awk '/^worker_pid/ {{ print $2 }}')
                /build/bench/animation {animation} {COUNTED_FRAMES} wait 2>/scratch/counts""")
            counts = vm.scratch / "counts"
            counts.write_text("")
            with guest.running(vm, vm.command("tvcond", "--mode system")):
                guest.wait_on_host(counts.read_text, vm)
                video_mode = vm.status()["video_mode"]
            _, program, worker = (float(word) / 1e6 for word in counts.read_text().split())
            rows.append(Row(f"ARMv6: a frame of System mode at {video_mode}: "
                            + ANIMATIONS[animation].lower(),
                            f"{program + worker:.1f} M, of which the program is {program:.1f}"))
    return rows, []
