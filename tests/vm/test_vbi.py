"""Teletext in the blanking lines, read field by field from the Pi's real driver by libzvbi."""

import json
import subprocess

import pytest

from tests.cli.pages import t42, transport, tti
from tests.cli.support import ROOT, run, tvcon
from tests.vm.boards import Pi
from tests.vm.displays import WHOLE, start_sample, wait_for_picture, wait_for_status

FIELDS = "/tmp/fields"  # See chip.c.
PAL = (720, 576)
ON = "--norm pal --vbi"
FULL_4_3, FULL_16_9 = 8, 7
SERVICE = "".join(
    tti(number, *(f"{chr(1 + y % 7)}{number}.{turn} Zoë £{y}\x12{'f/5'[y % 3] * y}"
                  for y in range(1, 4 + (number + turn) % 20)),
        subcode=turn, seconds=1, links="101,102,103,104")
    for number in (100, 101, 102, 150, 200, 345, 346, 888) for turn in range(1, 2 + number % 3))


@pytest.fixture(scope="module")
def machine():
    with Pi("composite") as guest:
        yield guest


@pytest.fixture(scope="module")
def tv_set(machine):
    run("cc", "-O2", "-o", machine.scratch / "tv_set", ROOT / "tests/vm/tv_set.c", "-lzvbi")


def listen(vm):
    vm.sh(f": >{FIELDS}")


def heard(vm, key):
    """What the set has had since listen(). Its packets are then in packets.t42."""
    vm.sh(f"/busybox dd if={FIELDS} of=/scratch/fields bs=1M count=74")
    with open(vm.scratch / "fields") as fields:
        lines = subprocess.check_output([vm.scratch / "tv_set", vm.scratch / "packets.t42"],
                                        stdin=fields).splitlines()
    return [item for item in map(json.loads, lines) if key in item]


def wait_for_frames(vm, count):
    first = vm.flips()
    vm.wait_for(lambda: vm.sh("/busybox sleep 0.3") or vm.flips() >= first + count)


def cells(page):
    """Rows 1 to 23. libzvbi makes up the labels in row 24 of a page that has none."""
    return page["page"], str([[cell[:3] for cell in row] for row in page["rows"][1:24]])


def text_of(page):
    return "".join(chr(cell[0]) for row in page["rows"] for cell in row)


def picture_part(vm):
    """Without the blanking lines, or the signal on line 23."""
    picture = vm.screen().crop((0, 32, 720, 608))
    picture.paste(0, (0, 0, 720, 1))
    return picture


def test_every_subpage_arrives_while_the_console_is_in_use(vm, tv_set):
    vm.start(f"{ON} {WHOLE} --cursor-blink off", "dash")
    (vm.scratch / "pages.tti").write_text(SERVICE)
    wanted = tvcon("page", vm.scratch / "pages.tti", "--as", "json").stdout.splitlines()
    vm.tvcon("page", "--background", "/scratch/pages.tti")
    wait_for_status(vm, vbi=True, video_mode="720x610i@50", picture="640x360+40+140")
    wait_for_frames(vm, 10)
    listen(vm)
    vm.type("for i in $(seq 8); do seq 8; done; echo $((6*7))nd\n")
    vm.wait_for_text("42nd")
    wait_for_frames(vm, 100)
    pages = heard(vm, "page")
    assert set(map(cells, pages)) == {cells(json.loads(line)) for line in wanted}
    assert {page["red"] for page in pages} == {"101"}
    wait_for_picture(vm, PAL, 1, read=lambda: picture_part(vm), filtered=True)
    vm.save("vbi")

    times = [item["utc"] for item in heard(vm, "utc")]
    assert len(set(times)) > 2 and abs(times[-1] - int(vm.sh("/busybox date +%s"))) < 60
    assert vm.messages() == ""


def test_the_built_in_pages_and_the_shape_are_sent_however_the_picture_is_drawn(vm, tv_set):
    start_sample(vm, f"{ON} --rotate 180 --flicker-filter off --mode system --scale fill "
                     "--overscan 0")
    for aspect, signal in (("4:3", FULL_4_3), ("16:9", FULL_16_9)):
        vm.tvcon("set", "aspect", aspect)
        wait_for_frames(vm, 5)
        listen(vm)
        wait_for_frames(vm, 50)
        assert {item["wss"] for item in heard(vm, "wss")} == {signal}
    pages = {page["page"]: text_of(page) for page in heard(vm, "page")}
    assert "Linux" in pages["101"] and "tvcon page ~/pages" in pages["104"]


@pytest.mark.parametrize("wrap", [bytes, lambda packets: transport(300, packets)],
                         ids=["t42", "dvb"])
def test_a_piped_broadcast_passes_through_at_the_pace_of_the_air(vm, tv_set, wrap):
    start_sample(vm, ON)
    wait_for_status(vm, vbi=True)
    sent = b"".join(t42(120 + count % 8 * 100 + count // 8, *[f"{count}"] * 22)
                    for count in range(240 if wrap is bytes else 24))
    (vm.scratch / "stream").write_bytes(wrap(sent))
    listen(vm)
    vm.sh("/busybox cat /scratch/stream | tvcon page --background")
    packets = {sent[at:at + 42] for at in range(0, len(sent), 42)}

    def all_have_come():
        wait_for_frames(vm, 50)
        # The daemon's own pass over the pages comes after, and has a clock in its headers.
        pages, got = heard(vm, "page"), (vm.scratch / "packets.t42").read_bytes()
        return packets <= {got[at:at + 42] for at in range(0, len(got), 42)} and pages

    for page in vm.wait_for(all_have_come):
        count = int(page["page"][0]) - 1 + 8 * (int(page["page"][1:]) - 20)
        if "Broadcast" in text_of(page):
            assert text_of(page)[40:23 * 40].split() == [f"{count}"] * 22


@pytest.mark.parametrize("stop, start", [
    ("tvcon set blank 1", "tvcon set blank never"),
    ("/busybox chvt 3", "/busybox chvt 2"),
    ("tvcon lend -- /busybox sleep 600 & echo $! >/tmp/lent", "kill $(/busybox cat /tmp/lent)"),
    ("tvcon set vbi off; tvcon set overscan 0", "tvcon set vbi on"),
], ids=["blank", "vt", "lend", "off"])
def test_it_stops_cleanly_and_starts_again(vm, tv_set, stop, start):
    start_sample(vm, ON)
    wait_for_status(vm, vbi=True)
    vm.sh(stop)
    wait_for_status(vm, vbi=False)
    vm.wait_for(lambda: vm.scanout()[0] != (720, 610))
    listen(vm)
    vm.sh("/busybox sleep 0.5")
    assert heard(vm, "wss") == []
    vm.sh(start)
    wait_for_frames(vm, 50)
    assert any("Welcome" in text_of(page) for page in heard(vm, "page"))


def test_the_menu_turns_it_on_for_a_trial(vm):
    start_sample(vm, "--norm pal")
    vm.press("alt-f1", "down", "ret", *["down"] * 5)
    vm.wait_for_text("TEXT button")
    vm.save("vbi-menu")
    vm.press("ret")
    vm.wait_for_text("Going back")
    wait_for_status(vm, vbi=True)
    vm.press("ret")
    wait_for_status(vm, vbi=False, video_mode="720x576i@50")
    vm.tvcon("set", "norm", "ntsc")
    vm.press("ret")
    vm.wait_for_text("No Teletext: it needs 625")
