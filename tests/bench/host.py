"""The measurements that need no virtual machine: parsing, repainting and scrolling."""

import json
import os
import subprocess
import sys
import tempfile
from statistics import mean, median

from tests.bench import workloads
from tests.bench.table import Row, markdown, progress
from tests.cli.support import BUILD, TVCON

STREAM_BYTES = 16_000_000
TRIES = 15
STREAMS = [
    ("plain text", workloads.ascii_lines),
    ("scroll region", workloads.scroll_region),
    ("boot log", workloads.boot_log),
    ("UTF-8", workloads.utf8),
    ("full-screen redraws", workloads.tui),
    ("dense colour", workloads.dense_sgr),
    ("random 24-bit colour", workloads.dense_rgb),
]
PARSERS = [
    [TVCON, "render", "--raw", "--grid", "64x30"],
    [BUILD / "bench/peer_screen", "vterm"],
    [BUILD / "bench/peer_screen", "tsm"],
]


def cpu_seconds_and_screen(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        screen = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed")
    return usage.ru_utime + usage.ru_stime, screen.rstrip()


def parse():
    """Whole processes, taking turns, so that a ratio is of runs that met the same machine."""
    rows = []
    for name, workload in STREAMS:
        progress(f"parsing {name}")
        with tempfile.NamedTemporaryFile() as file:
            megabytes = file.write(workloads.stream(workload, STREAM_BYTES)) / 1e6
            file.flush()
            rounds = [[cpu_seconds_and_screen([*command, file.name]) for command in PARSERS]
                      for _ in range(TRIES)]
        (_, our_screen), (_, their_screen), _ = rounds[0]
        if our_screen != their_screen:
            sys.exit(f"{name}: our final screen is not libvterm's")
        ours, vterm, tsm = (megabytes / median(seconds for seconds, _ in runs)
                            for runs in zip(*rounds))
        ratio = median(min(theirs)[0] / own[0] for own, *theirs in rounds)
        rows.append(Row(f"Bytes to cells: {name}", f"{ours:.0f} MB/s, {ratio:.1f}x",
                        f"libvterm {vterm:.0f} MB/s, libtsm {tsm:.0f} MB/s"))
    return rows, []


def describe_repaint(result):
    return f"{result['repaint']:.0f} µs, {result['repaint'] / result['memset']:.2f}x"


def repaint():
    progress("repainting")
    output = subprocess.check_output([BUILD / "bench/repaint"])
    typed, *results = map(json.loads, output.splitlines())
    cases = {}
    for result in results:
        cases.setdefault(result["case"], []).append(result)

    rows = [Row("One typed character: cells redrawn", str(typed["typed_cells"]))]
    sets = [result["kernels"] for result in next(iter(cases.values()))]
    details = markdown(["Full repaint, and its ratio to memset", *sets],
                       [[name, *map(describe_repaint, runs)] for name, runs in cases.items()])
    return rows, [details]


def scroll():
    progress("scrolling")
    output = subprocess.check_output([BUILD / "bench/scroll"])
    panned, still = (json.loads(line)["shares"] for line in output.splitlines())
    return [Row(f"Share of a 1080p frame written for a scrolled line: {name}",
                f"{average(panned):.1%}", f"{average(still):.0%} without panning")
            for name, average in (("median", median), ("mean", mean))], []
