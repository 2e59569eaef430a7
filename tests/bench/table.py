"""The benchmark's results, as Markdown."""

import sys
from typing import NamedTuple

VERDICTS = {True: "yes", False: "**no**", None: ""}


class Row(NamedTuple):
    """A line of the main table."""

    measure: str
    ours: str
    peers: str
    target: str
    met: bool | None  # None where the line has no target.

    def cells(self):
        return [*self[:-1], VERDICTS[self.met]]


def markdown(heading, rows):
    lines = ["| " + " | ".join(cells) + " |" for cells in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def progress(text):
    print(f"  BENCH {text}", file=sys.stderr, flush=True)
