"""Fails on an #include that runs upwards, between the daemon's halves, or in a circle."""

import graphlib
import posixpath
import re
import sys
from pathlib import Path

CORE = ["base/", "settings/", "fonts/", "renderer/", "parser/", "teletext/"]
COMMON = CORE + ["daemon/common/"]
IO = COMMON + ["daemon/worker/io/"]
STAGE = IO + ["daemon/worker/display/", "daemon/worker/input/", "daemon/worker/overlay/",
              "daemon/worker/view/"]
CONTROL = COMMON + ["daemon/worker/io/", "daemon/worker/display/output.h", "daemon/worker/view/",
                    "daemon/worker/overlay/overlay.h", "daemon/worker/stage/stage.h"]

# What each part may include besides itself. A file belongs to the first part that holds it.
PARTS: dict[str, list[str]] = {
    "videotext/": [],
    "base/": [],
    "settings/": CORE[:1],
    "fonts/": CORE[:1],
    "renderer/": CORE[:3],
    "parser/": CORE[:4],
    "teletext/": CORE[:5],
    "client/": CORE + ["daemon/common/protocol"],
    "daemon/common/": CORE[:2],
    "daemon/lock/": CORE[:1] + ["daemon/common/"],
    "daemon/monitor/": CORE[:2] + ["daemon/common/"],
    "daemon/worker/io/": COMMON,
    "daemon/worker/display/": IO,
    "daemon/worker/input/": IO,
    "daemon/worker/overlay/": COMMON + ["daemon/worker/view/query_line.h"],
    "daemon/worker/view/": COMMON + ["daemon/worker/io/path_watch.h",
                                     "daemon/worker/display/output.h"],
    "daemon/worker/stage/": STAGE,
    "daemon/worker/control/": CONTROL,
    "daemon/worker/": CONTROL + ["daemon/worker/control/"],
    "preview/": CORE + ["daemon/"],
}


def part_of(path: str) -> str:
    return next((part for part in PARTS if path.startswith(part)), "")


def may_include(path: str, header: str) -> bool:
    part = part_of(path)
    if header.endswith("_internal.h"):
        return posixpath.dirname(header) == posixpath.dirname(path)
    return bool(part) and (part_of(header) == part or header.startswith(tuple(PARTS[part])))


def folder_of(path: str) -> str:
    """The kernels are the inner loops of drawing, and work on its types."""
    return posixpath.dirname(path).replace("/kernels", "/draw") + "/"


def find_faults(root: Path) -> list[str]:
    faults = []
    graph: dict[str, set[str]] = {}
    for top in sorted({part.split("/")[0] for part in PARTS}):
        for file in sorted((root / top).rglob("*.[ch]")):
            path = file.relative_to(root).as_posix()
            for header in re.findall(r'^\s*#\s*include\s*"(.*)"', file.read_text(), re.M):
                header = posixpath.normpath(header)
                if not may_include(path, header):
                    faults.append(f"{path} may not include {header}")
                graph.setdefault(path, set()).add(header)
                if folder_of(header) != folder_of(path):
                    graph.setdefault(folder_of(path), set()).add(folder_of(header))
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as circle:
        faults.append("includes run in a circle: " + " <- ".join(circle.args[1]))
    return faults


if __name__ == "__main__":
    sys.exit("\n".join(find_faults(Path.cwd())) or None)
