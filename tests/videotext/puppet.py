"""A program that uses libvideotext as a test tells it to, over the socket in its arguments."""

import ctypes
import os
import signal
import socket
import sys
import time

signal.signal(signal.SIGINT, signal.SIG_DFL)
lib = ctypes.CDLL(sys.argv[1])
lib.sys_videotext_cells.restype = ctypes.c_void_p


def events(last_key):
    """Type, key, text, modifiers, column and row of each, up to that key's release."""
    event, found = (ctypes.c_int32 * 8)(), []
    while not found or found[-1][:2] != (3, last_key):
        if lib.sys_videotext_next_event(event, -1) == 1:
            found.append(tuple(event[:6]))
    return found


def next_event(timeout=-1):
    event = (ctypes.c_int32 * 8)()
    return lib.sys_videotext_next_event(event, timeout), *event[:6]


def timed_frames(count):
    start = time.monotonic()
    for _ in range(count):
        lib.sys_videotext_present(1)
    return time.monotonic() - start


names = {
    "os": os, "ctypes": ctypes, "libc": ctypes.CDLL(None), "events": events,
    "timed_frames": timed_frames,
    "bitmap": lambda *rows: (ctypes.c_uint16 * 12)(*rows),
    "fill": lambda cells: ctypes.memmove(lib.sys_videotext_cells(), cells, len(cells)),
    **{name: getattr(lib, f"sys_videotext_{name}") for name in (
        "set_mode define_glyph set_colour get_colour open close features cols rows clear put text "
        "plot present key_held fd").split()},
    "next_event": next_event,
}
with socket.socket(socket.AF_UNIX) as link:
    link.connect(sys.argv[2])
    for line in link.makefile(encoding="utf-8"):
        link.sendall(f"{eval(line, names)!r}\n".encode())
