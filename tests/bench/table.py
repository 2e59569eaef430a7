"""The benchmark's results, as Markdown."""

import sys
from typing import NamedTuple


class Row(NamedTuple):
    """A line of the main table."""

    measure: str
    ours: str
    peers: str = ""


def markdown(heading, rows):
    lines = ["| " + " | ".join(cells) + " |" for cells in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def progress(text):
    print(f"  BENCH {text}", file=sys.stderr, flush=True)
