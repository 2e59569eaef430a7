"""Makes Teletext files, for the tests and the benchmark."""

NIBBLES = bytes.fromhex("15 02 49 5E 64 73 38 2F D0 C7 8C 9B A1 B6 FD EA")
BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_"
ODD_PARITY = bytes(code | (code.bit_count() + 1) % 2 << 7 for code in range(128)) * 2
REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))
ESCAPED = {code: "\x1b" + chr(0x40 + code) for code in range(0x20)}


def tti(number, *rows, subcode=0, seconds=8, links=""):
    """One subpage, with `rows` from row 1. Characters below a space are attributes."""
    lines = [f"PN,{number}{subcode:02}", f"SC,{subcode:04}", f"CT,{seconds},T", "PS,8000"]
    lines += [f"OL,{y},{row.translate(ESCAPED)}" for y, row in enumerate(rows, 1)]
    return "".join(line + "\r\n" for line in lines + [f"FL,{links}"])


def triplets(packet, bits):
    """The line of a TTI file for designation 0 of a packet, from its 234 bits."""
    return f"OL,{packet},@" + "".join(chr(64 + (bits >> 6 * i & 63)) for i in range(39)) + "\r\n"


def t42(number, *rows, subcode=0):
    """The same as packets. It does not erase, and leaves out a row that is None."""
    def packet(y, nibbles, text):
        address = [number // 100 % 8 | y % 2 << 3, y // 2]
        return (bytes(NIBBLES[nibble] for nibble in address + nibbles)
                + text.ljust(40 - len(nibbles)).encode().translate(ODD_PARITY))

    digits = [number % 10, number // 10 % 10, subcode % 10, subcode // 10, 0, 0, 0, 0]
    return packet(0, digits, "Broadcast") + b"".join(
        packet(y, [], row) for y, row in enumerate(rows, 1) if row is not None)


def link(*rows):
    """The same as a link of the edit.tf editor."""
    codes = "".join(row.ljust(40) for row in ("", *rows)).ljust(1000)
    bits = "".join(f"{ord(code):07b}" for code in codes) + "00"
    return "https://edit.tf/#0:" + "".join(
        BASE64[int(bits[at:at + 6], 2)] for at in range(0, len(bits), 6))


def transport(pid, packets):
    """T42 packets as DVB Teletext, in PES packets that each fill one of the transport stream."""
    units = [b"\x02\x2c\xe7\xe4" + packets[at:at + 42].translate(REVERSED)
             for at in range(0, len(packets), 42)]
    start = b"\0\0\1\xbd\0\xb2\x84\0\x24".ljust(45, b"\xff") + b"\x10"
    return b"".join(bytes([0x47, 0x40 | pid >> 8, pid & 255, 0x10 | count % 16])
                    + (start + unit).ljust(184, b"\xff") for count, unit in enumerate(units))
