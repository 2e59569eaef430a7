"""libvideotext beside ncurses, and what a full change of System mode costs on ARMv6."""

import tempfile
from pathlib import Path
from statistics import median

from tests.bench.table import markdown, progress
from tests.cli.support import BUILD, Daemon, wait_for

FRAMES = 300
TRIES = 5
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
        rows.append([title, *(f"{median(run[column] for run in runs):,.0f}"
                              for column in (0, 1) for runs in (ours, theirs))])
    return [], [markdown(["A frame of 64x30", "Bytes: libvideotext", "ncurses",
                          "µs: libvideotext", "ncurses"], rows)]
