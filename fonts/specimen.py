"""specimen.py TVCON FOLDER: draw the specimen sheets with `tvcon render`."""

import subprocess
import sys
import unicodedata
from pathlib import Path

FOLDER = Path(__file__).parent
COLUMNS = 96
MARGIN = 12
INDEX_BASE = 0x100000
CELL = (14, 24)  # Of the scalable face.
SCRIPTS = ("Latin", "Greek", "Cyrillic", "Hebrew")
PANGRAM = "Sphinx of black quartz, judge my vow. MW mw @ 0O 1lI| 5S 8B rn m {[(#$%&)]}"
SAMPLES = (
    "Příliš žluťoučký kůň úpěl ďábelské ódy. Zażółć gęślą jaźń. Größe, Åsa, École.",
    "Ξεσκεπάζω την ψυχοφθόρα βδελυγμία. Съешь же ещё этих мягких булок. Ґанок, їжа.",
    "Über über, Škoda škoda. Tiếng Việt rất đẹp. Қазақ әліпбиі.",
)


def span(first: int, last: int) -> str:
    return "".join(map(chr, range(first, last + 1)))


def indices(first: int, last: int) -> str:
    return span(INDEX_BASE + first, INDEX_BASE + last)


def characters() -> list[str]:
    """Those that the sheets name, but for blanks, marks and wide ones."""
    names: list[str] = []
    for path in [*FOLDER.glob("*.txt"), *FOLDER.glob("narrow/*.txt")]:
        for line in path.read_text(encoding="utf-8").splitlines():
            word, *rest = line.split() or [""]
            names += {"glyph": rest, "make": rest[:1]}.get(word, [])
    named = (chr(int(name[2:], 16)) if name.startswith("U+") else name for name in names)
    return sorted(
        each for each in named
        if len(each) == 1 and unicodedata.category(each) not in ("Zs", "Mn", "Cf")
        and unicodedata.east_asian_width(each) != "W" and not "🇦" <= each <= "🇿")


def emoji() -> list[str]:
    lines = (FOLDER / "emoji.txt").read_text(encoding="utf-8").splitlines()
    drawn = "".join("".join(line.split()[1:]) for line in lines if line.startswith("glyph "))
    width = (COLUMNS - MARGIN - 2) // 2
    return [drawn[at:at + width] for at in range(0, len(drawn), width)]


def group_of(character: str) -> str:
    script = unicodedata.name(character, "").split(" ")[0].title()
    if character.isascii():
        return "ASCII"
    if character.isalpha() and script in SCRIPTS:
        return script
    return "Signs" if character < "\u2190" else "Symbols"


def group(name: str) -> str:
    return "".join(each for each in characters() if group_of(each) == name)


def styled(codes: str, text: str) -> str:
    return f"\033[{codes}m{text}\033[m"


def section(title: str, lines: list[str]) -> list[str]:
    titles = [title] + [""] * len(lines)
    return [styled("36", f" {name:<{MARGIN - 1}}") + line for name, line in zip(titles, lines)]


def wrapped(title: str, text: str, gap: str = "") -> list[str]:
    width = (COLUMNS - MARGIN - 2) // (1 + len(gap))
    return section(title, [gap.join(text[at:at + width]) for at in range(0, len(text), width)])


def spaced(title: str, text: str) -> list[str]:
    """For glyphs that fill their cells, and would otherwise run together."""
    return [each for line in wrapped(title, text, " ") for each in (line, "")]


def sheet(caption: str) -> list[str]:
    styles = {"Regular": "0", "Bold": "1", "Italic": "3", "Both": "1;3", "Reverse": "7",
              "Underline": "4"}
    swatches = "".join(styled(f"38;5;{number}", f"█ {number:<3}") for number in range(1, 16))
    return [
        "",
        styled("93", f" {indices(256, 259)}  ") + styled("97", indices(265, 269)),
        styled("93", f" {indices(260, 263)}  ") + caption,
        "",
        *(section(name, [styled(codes, PANGRAM)])[0] for name, codes in styles.items()),
        "",
        *section("Text", list(SAMPLES)),
        "",
        *(line for name in ("ASCII", *SCRIPTS, "Signs")
          for line in [*wrapped(name, group(name)), ""]),
        *spaced("Symbols", group("Symbols")),
        *spaced("Icons", indices(264, 264) + indices(270, 319)),
        *section("Emoji", [*emoji(), ""]),
        *spaced("Boxes", span(0x2500, 0x257F)),
        *spaced("Blocks", span(0x2580, 0x259F) + span(0xE0B0, 0xE0BF)),
        *spaced("Mosaics", indices(129, 191) + indices(385, 447)),
        *spaced("Smooth", span(0x1FB3C, 0x1FB92) + span(0x1FB94, 0x1FBAF)),
        *wrapped("Braille", span(0x2801, 0x28FF)),
        "",
        *section("Colours", [swatches]),
        "",
    ]


def draw(tvcon: str, path: Path, lines: list[str], *flags: str) -> None:
    subprocess.run(
        [tvcon, "render", "--grid", f"{COLUMNS}x{len(lines)}", "--fallback-fonts", "none",
         "--as", "png", "-o", path, *flags],
        input=("\033[?25l" + "\n".join(lines)).encode(), check=True)


def main(tvcon: str, folder: str) -> None:
    lines = sheet("Any size, for televisions")
    draw(tvcon, Path(folder) / "specimen.png", lines,
         "--resolution", f"{COLUMNS * CELL[0]}x{len(lines) * CELL[1]}")
    draw(tvcon, Path(folder) / "specimen-bitmaps.png", sheet("Ten pixels by twelve"))


if __name__ == "__main__":
    main(*sys.argv[1:])
