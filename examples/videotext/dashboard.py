#!/usr/bin/env python3
"""The machine's load, memory and disk, in Videotext mode. Q, Esc or the remote's Back ends it."""

import ctypes
import os
import shutil
import sys
import time

# From sys_videotext.h.
MODE_VIDEOTEXT, USE_REMOTE, KEY_DOWN, ESCAPE, BOLD = 3, 2, 1, 27, 0x20
BLACK, BLUE, GREY, RED, GREEN, YELLOW, CYAN, WHITE = 0, 4, 8, 9, 10, 11, 14, 15


class Event(ctypes.Structure):
    _fields_ = [(name, ctypes.c_int32) for name in
                ("type", "key", "text", "modifiers", "col", "row", "reserved0", "reserved1")]


lib = ctypes.CDLL("libvideotext.so.1")
lib.sys_videotext_strerror.restype = ctypes.c_char_p


def check(result: int) -> int:
    if result < 0:
        sys.exit("dashboard: " + lib.sys_videotext_strerror(result).decode())
    return result


def text(col: int, row: int, words: str, fg: int, bg: int = BLACK, styles: int = 0) -> None:
    lib.sys_videotext_text(col, row, words.encode(), fg, bg, styles)


def processor_ticks() -> tuple[int, int]:
    """How long the processors have been busy, and how long there has been."""
    with open("/proc/stat") as file:
        ticks = [int(word) for word in file.readline().split()[1:9]]
    return sum(ticks) - ticks[3] - ticks[4], sum(ticks)


def memory_used() -> float:
    with open("/proc/meminfo") as file:
        sizes = {line.split(":")[0]: int(line.split()[1]) for line in file}
    return 1 - sizes["MemAvailable"] / sizes["MemTotal"]


def colour_of(share: float) -> int:
    return RED if share > 0.9 else YELLOW if share > 0.7 else GREEN


def draw_gauge(row: int, label: str, share: float) -> None:
    """Mosaics have two blocks across a cell, and three down."""
    cells = lib.sys_videotext_cols() - 18
    text(1, row, label, CYAN)
    text(11, row, " " * cells, WHITE, BLUE)
    text(12 + cells, row, f"{share:4.0%}", WHITE)
    for x in range(round(share * cells * 2)):
        for y in range(3):
            lib.sys_videotext_plot(2 * 11 + x, 3 * row + y, colour_of(share))


def draw_graph(top: int, bottom: int, shares: list[float]) -> None:
    right, height = 2 * (lib.sys_videotext_cols() - 1), 3 * (bottom - top + 1)
    text(1, top, "100%", WHITE)
    text(3, bottom, "0%", WHITE)
    for row in range(top, bottom + 1):
        text(5, row, "│", GREY)
    for x, share in zip(range(right - 1, 11, -1), reversed(shares)):
        for y in range(max(round(share * height), 1)):
            lib.sys_videotext_plot(x, 3 * bottom + 2 - y, colour_of(y // 3 * 3 / height))


def draw(loads: list[float]) -> None:
    cols, rows = lib.sys_videotext_cols(), lib.sys_videotext_rows()
    disk = shutil.disk_usage("/")
    lib.sys_videotext_clear(WHITE, BLACK)
    text(0, 0, f" {os.uname().nodename}".ljust(cols), YELLOW, BLUE, BOLD)
    text(cols - 10, 0, time.strftime(" %H:%M:%S "), WHITE, BLUE)
    draw_gauge(2, "Processor", loads[-1])
    draw_gauge(4, "Memory", memory_used())
    draw_gauge(6, "Disk", disk.used / max(disk.total, 1))
    text(1, 8, "Processor, second by second", CYAN)
    draw_graph(10, rows - 3, loads)
    text(1, rows - 1, "Q quits", WHITE)
    check(lib.sys_videotext_present(0))


def run() -> None:
    event, before, due = Event(), (0, 0), 0.0
    loads: list[float] = []
    while not (event.type == KEY_DOWN and event.key in (ord("q"), ESCAPE)):
        if time.monotonic() >= due:
            due, now = time.monotonic() + 1, processor_ticks()
            loads = loads[-1000:] + [(now[0] - before[0]) / max(now[1] - before[1], 1)]
            before = now
        draw(loads)  # After every event, so that it follows a change of size.
        wait = max(round((due - time.monotonic()) * 1000), 0)
        check(lib.sys_videotext_next_event(ctypes.byref(event), wait))


check(lib.sys_videotext_open(USE_REMOTE))
try:
    lib.sys_videotext_set_mode(MODE_VIDEOTEXT)  # Another terminal keeps its size.
    run()
except KeyboardInterrupt:
    pass
finally:
    lib.sys_videotext_close()  # Before Python prints any error.
