"""tvcon page: pages made from text, Markdown, feeds and pictures, and written as TTI."""

import io
import json
import os

import pytest
from PIL import Image

from tests.cli.pages import link, t42, triplets, tti
from tests.cli.support import assert_refused, tvcon

RED, GREEN, YELLOW, BLUE, CYAN, WHITE = 1, 2, 3, 4, 6, 7
AWKWARD = "job #3 [a_b] ~/x {y} \\ ^ ` @ £5 Zoë"
DISKS = """\
Filesystem      Size  Used Avail Use% Mounted on
/dev/mmcblk0p2   29G  6.4G   21G  24% /
/dev/mmcblk0p1  510M   67M  444M  14% /boot/firmware
"""


def convert(form, source, *flags, **options):
    if isinstance(source, (str, bytes)):
        return tvcon("page", "--as", form, *flags, input=source, **options)
    return tvcon("page", "--as", form, *flags, source, **options)


def subpages(source, *flags, **options):
    rows = convert("text", source, *flags, **options).stdout.decode().split("\n")
    return [rows[at:at + 25] for at in range(0, len(rows) - 1, 25)]


def body(source, *flags, **options):
    """The rows under the heading of every subpage, without their first cell or the blank ones."""
    return [row[1:] for page in subpages(source, *flags, **options) for row in page[5:23] if row]


def cells(source, *flags):
    return [json.loads(line) for line in convert("json", source, *flags).stdout.splitlines()]


def colour_of(page, word):
    row = next(row for row in page["rows"][1:] if word in "".join(chr(cell[0]) for cell in row))
    return row["".join(chr(cell[0]) for cell in row).index(word)][1]


def rss(*items, title="News"):
    return (f'<?xml version="1.0"?><rss version="2.0"><channel><title>{title}</title>'
            + "".join(f"<item><title>{a}</title><description>{b}</description></item>"
                      for a, b in items) + "</channel></rss>")


def test_a_page_has_a_double_height_heading_and_takes_its_number_and_title(tmp_path):
    [page] = cells("Hello\n", "--number", "345", "--title", "Ours")
    assert page["page"] == "345" and page["rows"][2][4] == [ord("O"), YELLOW, BLUE, "t"]
    (tmp_path / "250-rota.txt").write_text("Hello\n")
    [rows] = subpages(tmp_path / "250-rota.txt")
    assert [rows[0], rows[2].strip(), rows[24].strip()] == ["P250", "rota", "Index"]
    long = " ".join(f"word{n}" for n in range(20))
    assert long in " ".join(" ".join(subpages("x\n", "--title", long)[0][7:23]).split())


@pytest.mark.parametrize("form", ["text", "tti", "t42"])
def test_characters_show_as_typed_here_and_at_level_1_5(form):
    for text in AWKWARD, "Погода ясная, Linux тоже", "Καλημέρα", "at %t+02 or %%%T":
        done = convert(form, text + "\n")
        shown = done if form == "text" else convert("text", done.stdout, "--level", "1.5")
        assert text in shown.stdout.decode() and not done.stderr


def test_what_cannot_be_kept_is_reported():
    assert b"beyond Level 1.5" in convert("tti", "snow ☃\n").stderr
    assert b"controls" in convert("text", "a\x01b" + " and more" * 10).stderr
    done = convert("text", "Un café noir\n".encode("cp1252"))
    assert "café" in done.stdout.decode() and b"Windows-1252" in done.stderr


@pytest.mark.parametrize("data", [
    "Café\r\nthé\r\n".encode("utf-16"), "\ufeffCafé\rthé\r\x1a".encode(),
    "Cafe\u0301\nthé".encode()])
def test_text_is_read_as_people_save_it(data):
    assert body(data) == ["Café", "thé"]


def test_every_word_of_a_long_text_is_on_a_numbered_subpage():
    words = [f"w{n}" * (1 + n % 4) for n in range(3000)]
    text = " ".join(words) + "\n" + "x" * 100 + "\n"
    pages = subpages(text)
    assert [page[23].strip() for page in pages] == [
        f"{n + 1}/{len(pages)}" for n in range(len(pages))]
    rows = body(text)
    assert " ".join(rows[:-3]).split() == words and "".join(rows[-3:]).replace(" ", "") == "x" * 100


def test_wrapped_prose_is_joined_and_a_log_is_not():
    assert body("The hall is closed on Monday while the floor is sanded and\n"
                "then varnished.\n") == [
        "The hall is closed on Monday while the", "floor is sanded and then varnished."]
    log = body("sshd: a session was opened for the user called pi\n"
               "sshd: it was closed again for that same user today\n")
    assert [row for row in log if "sshd" in row] == [log[0], log[2]]


def test_a_wide_table_keeps_its_columns_and_its_head():
    assert body(DISKS)[:4] == ["Filesystem      Size  Used  Avail  Use%", "  Mounted on",
                               "/dev/mmcblk0p2   29G  6.4G    21G   24%", "  /"]
    pages = subpages(DISKS + DISKS.split("\n", 1)[1] * 10)
    assert len(pages) == 3 and all("Filesystem" in page[5] for page in pages)
    assert subpages(("x" * 40 + "\n") * 2)[0][5:7] == ["x" * 40] * 2


def test_colours_come_through_and_other_sequences_do_nothing():
    text = "\x1b[1;31mbad\x1b(B\x1b[m plain \x1b[38;2;0;200;0mgood \x1b[43;30mwarn\x1b[0m\x1b]0;t\a"
    [page] = cells(text + "\x1b[2J\n")
    assert [colour_of(page, word) for word in ("bad", "plain", "good", "warn")] == [
        RED, WHITE, GREEN, YELLOW]
    assert body(text) == ["bad plain good warn"]
    assert body("\x1b[31mThe size of a dump\x1b[m".ljust(999) + "\n") == ["The size of a dump"]


def test_markdown_loses_its_markup_and_keeps_its_words():
    text = ("# Hall\n\nIt is **shut** &amp; <b>dark</b>, <user>.\n\n3. one\n   - two\n\n"
            "| A | Sum |\n|---|--:|\n| x | 5 |\n\n[book](210), [web](http://a.b)\n")
    assert body(text) == ["It is shut & dark, <user>.", "3. one", "   - two", "A  Sum", "x    5",
                          "book 210, web (http://a.b)"]
    assert "OL,24,\x1bAbook" in (written := convert("tti", text).stdout.decode())
    assert "FL,210,8FF,8FF,100,8FF,100" in written
    assert body(text, "--from", "text", "--title", "T")[0] == "# Hall"
    assert body("# a comment\n127.0.0.1 my_own_host\n")[0] == "# a comment"


def test_a_feed_is_an_index_and_a_page_for_each_story():
    feed = rss(("Fish &amp; chips", "&lt;p&gt;One&lt;/p&gt;&lt;ul&gt;&lt;li&gt;caf&amp;eacute;"),
               ("Frost", "a &lt; b&nbsp;c<![CDATA[<script>no</script>]]>"))
    pages = subpages(feed, "--number", "399")
    assert [page[0] for page in pages] == ["P399", "P400", "P401"]
    assert pages[0][5] == " Fish & chips " + "." * 22 + " 400"
    assert body(feed)[2:] == ["Fish & chips", "One", "- café", "Frost", "a < b c"]


def test_atom_has_three_kinds_of_text_and_its_dates_are_local():
    feed = ('\n<?xml version="1.0" encoding="iso-8859-2"?>'
            '<feed xmlns="http://www.w3.org/2005/Atom">'
            '<title>Łódź</title><entry><title>a &lt;b&gt;</title><summary>short</summary>'
            '<updated>2026-01-02T03:04:05+01:00</updated><content type="xhtml"><div><p>x &lt;i&gt;'
            '</p><p>y</p></div></content></entry><entry><summary type="html">&lt;b&gt;z&lt;/b&gt;'
            '</summary></entry></feed>').encode("iso-8859-2")
    assert "Łódź" in subpages(feed)[0][2]
    assert body(feed, env=os.environ | {"TZ": "UTC"})[2:] == [
        "a <b>", "Fri 2 Jan 2026, 02:04", "x <i>", "y", "z"]


def test_nothing_in_a_feed_becomes_a_code_or_a_page():
    feed = rss(("&amp;#13;&amp;#27;A&#x81;x", "\nPN,88800\nOL,1,taken\n" + link("taken")))
    done = convert("json", feed, "--number", "200")
    pages = [json.loads(line) for line in done.stdout.splitlines()]
    assert {page["page"] for page in pages} == {"200", "201"} and b"controls" in done.stderr
    assert {cell[3] for page in pages for row in page["rows"][5:] for cell in row} == {""}


def test_stories_beyond_the_last_page_become_its_subpages():
    done = convert("text", rss(*[(f"head{n}", f"text{n}.") for n in range(5)]), "--number", "897")
    assert all(f"text{n}.".encode() in done.stdout for n in range(5))
    assert done.stdout.count(b"P899") == 4 and b"ran out" in done.stderr


@pytest.mark.parametrize("name, data, reason", [
    ("a", bytes(range(256)) * 3, "not a page"),
    ("a.tti", "Oops.\n", "not a page"),
    ("a", "DE,Front page\nPS,8000\nCT,8,T\nPN,", "not a page"),
    ("a", "<!DOCTYPE html><html>Please log in</html>", "not a page"),
    ("a", " \n", "not a page"),
    ("a", rss(("a", "b"))[:-20], "cut short"),
    ("a", '<!DOCTYPE rss [<!ENTITY e SYSTEM "secret">]><rss>&e;</rss>', "may declare none"),
    ("a", "<rss>" + "<a>" * 200, "limit of 100"),
    ("a.md", ">" * 200 + "x", "limit of 100"),
    ("a", "word " * (1 << 20), "limit of 4 MiB"),
    ("a", "x\n" * 60000, "limit of 3000 subpages"),
], ids=lambda value: str(value[:12]))
def test_refusals(tmp_path, name, data, reason):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    assert_refused(convert("text", tmp_path / name, check=False), 1, reason)


def test_no_text_in_a_folder_becomes_a_page(tmp_path):
    (tmp_path / "a.tti").write_text(tti(100, "only"))
    for name, text in ("200.md", "# Hall\n"), ("notes", "Hello\n"), ("news.rss", rss(("a", "b"))):
        (tmp_path / name).write_text(text)
    assert len(subpages(tmp_path)) == 1


def test_a_picture_becomes_mosaics_of_its_colours_and_shape():
    flag = Image.new("RGB", (300, 100), "red")
    flag.paste("yellow", (100, 0, 200, 100))
    flag.paste("blue", (200, 0, 300, 100))
    flag.save(file := io.BytesIO(), "png")
    page = Image.open(io.BytesIO(convert("png", file.getvalue()).stdout)).convert("RGB")
    assert [page.getpixel((x, 150)) for x in range(35, 380, 30)] == (
        [(255, 0, 0)] * 4 + [(255, 255, 0)] * 4 + [(0, 0, 255)] * 4)
    assert page.getpixel((200, 70)) == page.getpixel((200, 230)) == (0, 0, 0)


@pytest.mark.parametrize("source", [
    tti(200, "\x01\x10\x1b\x7f\x0dAll", subcode=1, links="1A0,899") + tti(200, subcode=2),
    tti(100, "Blue") + triplets(28, 1 << 220 | 4 << 225), "PN,30000\nPS,8200\nRE,4\nOL,1,abc\n",
    t42(123, "On air")], ids=["codes", "colours", "alphabet", "broadcast"])
def test_tti_gives_the_same_pages_again(source, tmp_path):
    tvcon("page", "-o", tmp_path / "out.tti", input=source)
    assert cells(tmp_path / "out.tti", "--level", "2.5") == cells(source, "--level", "2.5")
    assert convert("tti", tmp_path / "out.tti").stdout == (tmp_path / "out.tti").read_bytes()
