"""Real programs' pictures, and a screen of each script, on HDMI and composite."""

import io

import pytest
from PIL import Image, ImageChops, ImageStat

from tests.cli.samples import SCRIPTS, photograph
from tests.cli.support import run
from tests.vm.displays import STEADY, fit_card, wait_for_picture

RIG = {"display": "none"}

# name: (faketv's parameters, tvcond's flags, how the frame reaches the display)
OUTPUTS = {
    "hdmi": ("hdmi=1", "--resolution 1280x720", {"raster": (1280, 720), "factor": 2}),
    "composite": ("", "--norm pal --scale integer",
                  {"raster": (720, 576), "factor": 1, "filtered": True}),
}
PLOT = "set terminal sixelgd medium size 640,336; plot sin(x) linewidth 3, cos(x)"


@pytest.fixture(params=OUTPUTS)
def show(vm, request):
    """Runs a command on a cleared console, and returns the frame once the display has it."""
    parameters, flags, how = OUTPUTS[request.param]
    fit_card(vm, parameters)
    vm.sh("/busybox rm -f /tmp/commands; /busybox mkfifo /tmp/commands")
    vm.start(f"{STEADY} {flags}", command="sh -c 'while :; do . /tmp/commands; done'")

    def show_output(name, command):
        (vm.scratch / "step").write_text(f"printf '\\033c'; {command}; printf '{name} done'\n")
        vm.sh("/busybox cat /scratch/step >/tmp/commands")
        vm.wait_for_text(f"{name} done")
        wait_for_picture(vm, **how)
        vm.save(f"{name}-{request.param}")
        return vm.picture()

    yield show_output
    assert vm.messages() == ""


def assert_shows(frame, original):
    """The frame has the picture in its top left, at whatever size."""
    right = frame.crop((0, 0, frame.width, 12)).getbbox()[2]
    bottom = next(y for y in range(frame.height) if frame.getpixel((right - 1, y)) == (0, 0, 0))
    assert right >= 200 and abs(right / bottom - original.width / original.height) < 0.1
    small = [picture.resize((16, 12), Image.BOX)
             for picture in (frame.crop((0, 0, right, bottom)), original)]
    assert max(ImageStat.Stat(ImageChops.difference(*small)).mean) < 6


def test_programs_show_their_pictures(vm, show):
    original = photograph()
    original.save(vm.scratch / "photo.png")
    original.save(vm.scratch / "photo.jpg")
    assert_shows(show("img2sixel", "img2sixel /scratch/photo.png"), original)
    assert_shows(show("chafa", "chafa -f sixel /scratch/photo.png"), original)
    assert_shows(show("show", "tvcon show /scratch/photo.jpg"), original)
    frame = show("gnuplot", f'gnuplot -e "{PLOT}" | tee /scratch/plot.six')
    plot = Image.open(io.BytesIO(run("sixel2png", "-i", vm.scratch / "plot.six").stdout))
    assert frame.crop((0, 0, 640, 336)).tobytes() == plot.convert("RGB").tobytes()


@pytest.mark.parametrize("show", ["composite"], indirect=True)
def test_the_confined_worker_draws_every_script(vm, show):
    for name, text in SCRIPTS.items():
        (vm.scratch / "text").write_text("\ufffd\n" + text * (27 // text.count("\n")))
        frame = show(name, "/busybox cat /scratch/text")
        cells = [frame.crop((x, y, x + 10, y + 12)).tobytes()
                 for y in range(0, 48, 12) for x in range(0, 640, 10)]
        assert cells[0] not in cells[1:] and len(set(cells)) > 30
