"""Measures tvcon beside its peers, and prints Markdown. `make bench` builds what it needs."""

import argparse
import platform
import re
import subprocess
import sys
from pathlib import Path

from tests.bench import arm, guest, host, videotext
from tests.bench.table import markdown, progress
from tests.cli.support import ROOT
from tests.vm import kernel

HOST_PACKAGES = ["gcc", "libc6", "libvterm0", "libtsm4", "libncursesw6", "qemu-system-x86"]


def pages():
    progress("loading pages")
    command = [sys.executable, "-m", "tests.bench.pages"]
    return [], [subprocess.check_output(command, cwd=ROOT, text=True).strip()]


# Each returns rows for the main table, and any tables of its own.
PARTS = {part.__name__: part
         for part in (host.parse, host.repaint, host.scroll, guest.peers, guest.latency,
                      arm.counts, arm.composite, pages, videotext.animations,
                      videotext.full_change)}


def describe_machine(with_peers):
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    caches = sorted(Path("/sys/devices/system/cpu/cpu0/cache").glob("index*/size"))
    versions = subprocess.run(["dpkg-query", "--show", "-f", "${Package} ${Version}\n",
                               *HOST_PACKAGES], capture_output=True, text=True).stdout.splitlines()
    if with_peers:
        unpacked = (guest.peers_folder() / "versions").read_text().splitlines()
        versions += [line.replace("\t", " ") for line in unpacked
                     if line.split()[0] in ("kmscon", "fbterm")]
        versions.append(f"Linux {kernel.fetch()} in the rig")
    return (f"Hardware: {model[1] if model else platform.machine()}"
            + (f", last-level cache {caches[-1].read_text().strip()}" if caches else "")
            + f".\nVersions: {', '.join(versions)}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    names = parser.parse_args().parts or list(PARTS)
    if unknown := set(names) - set(PARTS):
        parser.error(f"no part is called {unknown.pop()}: choose from {', '.join(PARTS)}")

    rows, tables = [], []
    for name in names:
        more_rows, more_tables = PARTS[name]()
        rows += more_rows
        tables += more_tables
    if rows:
        tables.insert(0, markdown(["Measure", "tvcon", "Peers"], rows))
    print(*tables, describe_machine("peers" in names), sep="\n\n")


if __name__ == "__main__":
    main()
