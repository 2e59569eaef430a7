"""Seeded streams for a 64x30 grid, as a terminal reads them from its pty (lines end in CR LF)."""

from collections.abc import Iterator
from random import Random

COLS, ROWS = 64, 30
CSI = "\x1b["
RESET = f"{CSI}0m"

WORDS = (
    "the of and to in kernel device mount network service socket target timer "
    "display frame buffer console serial signal video colour row cursor ready "
    "0x3f8 115200 /dev/tty1 eth0: [12.345] user@host:~$"
).split()
LATIN = "café naïve Größe señor smörgåsbord Łódź příliš œuvre år fenêtre und the".split()
UNITS = (
    "Journal Service", "Network Manager", "Rule-based Device Manager",
    "D-Bus System Message Bus", "User Login Management", "Local File Systems",
    "OpenBSD Secure Shell server", "Network Time Synchronization",
)


def text(rng: Random, width: int, words: list[str] = WORDS) -> str:
    """Exactly `width` single-width characters of space-separated words."""
    return " ".join(rng.choices(words, k=width // 3 + 1))[:width].ljust(width)


def goto(row: int, col: int = 1) -> str:
    return f"{CSI}{row};{col}H"


def ascii_lines(rng: Random) -> Iterator[str]:
    """Plain scrolling lines; about one in five is long enough to wrap."""
    while True:
        yield text(rng, rng.randint(8, 78)) + "\r\n"


def boot_log(rng: Random) -> Iterator[str]:
    """systemd-style status lines: a coloured tag and a bold unit name."""
    tags = [f"{CSI}0;32m  OK  ", f"{CSI}0;1;31mFAILED", f"{CSI}0;1;38;5;185mDEPEND"]
    while True:
        unit = f"{CSI}0;1;39m{rng.choice(UNITS)}{RESET}"
        tag = rng.choices(tags, weights=[18, 1, 1])[0]
        yield f"         Starting {unit}...\r\n"
        yield f"{CSI}K[{tag}{RESET}] {rng.choice(['Started', 'Finished'])} {unit}.\r\n"


def dense_sgr(rng: Random) -> Iterator[str]:
    """Whole frames with new 256-colour foreground and background in each cell."""
    while True:
        yield goto(1) + "".join(
            f"{CSI}38;5;{rng.randrange(256)};48;5;{rng.randrange(256)}m"
            + chr(rng.randint(0x21, 0x7E))
            for _ in range(COLS * ROWS)
        ) + RESET


def dense_rgb(rng: Random) -> Iterator[str]:
    """The same with random 24-bit colours."""
    while True:
        yield goto(1) + "".join(
            "{}38;2;{};{};{};48;2;{};{};{}m".format(CSI, *rng.randbytes(6))
            + chr(rng.randint(0x21, 0x7E))
            for _ in range(COLS * ROWS)
        ) + RESET


def tui(rng: Random) -> Iterator[str]:
    """top-like full redraws: addressed fields, erase to end of line, no scrolling."""
    yield f"{CSI}?1049h"
    while True:
        frame = [f"{CSI}?25l{goto(1)}{CSI}7m{text(rng, COLS)}{RESET}"]
        for row in range(2, ROWS):
            frame.append(
                f"{goto(row)}{rng.randrange(99999):7} "
                f"{CSI}{rng.randint(31, 36)}m{'|' * rng.randint(0, 16)}{RESET}{CSI}K"
                f"{goto(row, 27)}{CSI}1m{rng.uniform(0, 99):5.1f}%{RESET}"
                f"{goto(row, 35)}{text(rng, rng.randint(5, 28))}"
            )
        frame.append(f"{goto(ROWS)}{CSI}30;46m{text(rng, COLS - 1)}{RESET}{CSI}?25h")
        yield "".join(frame)


def scroll_region(rng: Random) -> Iterator[str]:
    """A pager between a fixed header and footer, scrolling down (LF) and up (RI)."""
    top, bottom = 3, ROWS - 2
    yield f"{goto(1)}header{goto(ROWS)}footer{CSI}{top};{bottom}r"
    while True:
        row, step = (bottom, "\r\n") if rng.random() < 0.75 else (top, "\r\x1bM")
        yield goto(row) + "".join(
            step + text(rng, rng.randint(8, COLS - 1)) for _ in range(rng.randint(1, 40))
        )


def utf8(rng: Random) -> Iterator[str]:
    """Scrolling tables: box drawing (3 bytes) around accented Latin (1-2 bytes)."""
    width = (COLS - 4) // 2
    rule = "─" * width
    while True:
        yield f"┌{rule}┬{rule}┐\r\n"
        for _ in range(rng.randint(2, 10)):
            yield f"│{text(rng, width, LATIN)}│{text(rng, width, LATIN)}│\r\n"
        yield f"└{rule}┴{rule}┘\r\n"


def stream(workload, size: int) -> bytes:
    """At least `size` bytes, ending with a whole line or frame."""
    data = bytearray()
    for piece in workload(Random(workload.__name__)):
        data += piece.encode()
        if len(data) >= size:
            break
    return bytes(data)
