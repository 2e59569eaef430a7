"""Makes the EDID of a television, in hex, for faketv's parameter of that name."""

import struct

UNSAID, OVER, UNDER, EITHER = range(4)
# CTA-861's numbers.
P480, P720, I1080, P1080 = 2, 4, 5, 16
# The clock in 10 kHz; pixels, then a field's lines, shown and blank; and where the syncs come.
TIMINGS = {P720: (7425, 1280, 370, 720, 30, 110, 40, 5),
           P1080: (14850, 1920, 280, 1080, 45, 88, 44, 4),
           I1080: (7425, 1920, 280, 540, 22, 88, 44, 2)}


def detailed_timing(number):
    clock, width, across, height, down, porch, sync, lines_porch = TIMINGS[number]
    return struct.pack("<H9B6xB", clock,
                       width & 255, across & 255, width >> 8 << 4 | across >> 8,
                       height & 255, down, height >> 8 << 4,
                       porch, sync, lines_porch << 4 | 5, 0x9E if number == I1080 else 0x1E)


def block(data):
    data = data.ljust(127, b"\0")
    return data + bytes([-sum(data) & 255])


def edid(formats=(P1080, P720, P480), preferred=UNSAID, it=UNSAID, ce=UNSAID):
    """The first format is the preferred one. The rest are the video capability block's fields."""
    header = b"\0" + b"\xff" * 6 + b"\0" + bytes.fromhex("52c3 0100 00000000 0110 0103 80502d780a")
    unused = b"\0\0\0\x10".ljust(18, b"\0")
    base = header.ljust(38, b"\0") + b"\1" * 16 + detailed_timing(formats[0]) + 3 * unused + b"\1"
    data = bytes([0x40 | len(formats), *formats]) + bytes.fromhex("65 030c00 1000")
    if preferred or it or ce:
        data += bytes([0xE2, 0, preferred << 4 | it << 2 | ce])
    return (block(base) + block(bytes([2, 3, 4 + len(data), 0]) + data)).hex()
