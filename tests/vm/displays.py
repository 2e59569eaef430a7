"""For tests of what is scanned out: what it should be, and the means to change faketv."""

import math

from PIL import Image, ImageChops, ImageFilter

DRIVER = "/sys/bus/platform/drivers/faketv"
PARAMETERS = "/sys/module/faketv/parameters"
PLUGGED = "/sys/kernel/debug/faketv/plugged"
STEADY = "--cursor-blink off"
WHOLE = "--scale integer"  # The frame itself is then on the display, and not its text set anew.
FLICKER_FILTER = ImageFilter.Kernel((3, 3), [0, 1, 0, 0, 2, 0, 0, 1, 0], scale=4)

# Every colour, and text with each style. It echoes what is typed.
SAMPLE = r"""sh -c 'for i in $(seq 0 255); do printf "\033[48;5;%dm " $i; done
    printf "\033[m\n\033[1mbold \033[3mitalic \033[4munder \033[9;7mstruck\033[m\n"
    printf "The quick brown fox\nready "; exec cat'"""


def start_sample(vm, flags="", config=""):
    vm.start(f"{STEADY} {flags}", SAMPLE, config)
    vm.wait_for_text("ready")


def start_exact(vm, flags="", config=""):
    """The display then has the logical frame, scaled, and never its text set anew."""
    start_sample(vm, f"--look antos {flags}", config)


def remove_card(vm):
    vm.sh(f"""[ -e /sys/module/faketv ] || exit 0
        echo faketv >{DRIVER}/unbind
        until /busybox rmmod faketv 2>/dev/null; do /busybox sleep 0.02; done""")


def fit_card(vm, parameters=""):
    """Put in a faketv with these parameters, in place of any that is there."""
    remove_card(vm)
    vm.modprobe(f"faketv {parameters}")


def counter(vm, name):
    return int(vm.sh(f"read -r value <{PARAMETERS}/{name}; echo $value"))


def kernel_state(vm):
    """The kernel's own account of the planes, the mode and the connectors."""
    return vm.sh("/busybox cat /sys/kernel/debug/dri/faketv/state")


def card_state(vm):
    """What that leaves out, as in {"filter": "0", "norm": "PAL"}."""
    words = vm.sh("/busybox cat /sys/kernel/debug/faketv/state").split()
    return dict(word.split("=") for word in words)


def stretched(picture, size):
    """Each pixel is the mean of the area that it covers."""
    for axis in (0, 1):
        fine, reduction = list(picture.size), [1, 1]
        fine[axis] = math.lcm(picture.size[axis], size[axis])
        reduction[axis] = fine[axis] // size[axis]
        picture = picture.resize(fine, Image.NEAREST).reduce(tuple(reduction))
    return picture


def as_rgb565(picture):
    """The top bits of each channel: readers widen them in different ways."""
    return picture.point([level & mask for mask in (0xF8, 0xFC, 0xF8) for level in range(256)])


def expected(picture, raster, size, shift=(0, 0), filtered=False):
    whole = Image.new("RGB", raster)
    corner = [(raster[axis] - size[axis]) // 2 + shift[axis] for axis in (0, 1)]
    whole.paste(stretched(picture, size), corner)
    return whole.filter(FLICKER_FILTER) if filtered else whole


def wait_for_picture(vm, raster, factor=None, fitted=None, read=None, reduce=None, turn=None,
                     **how):
    """Wait until the display shows the logical frame, times `factor` or `fitted` to a size.

    `turn` is what is done to it first, such as Image.ROTATE_90.
    """
    seen = {}

    def matches():
        picture = vm.picture() if turn is None else vm.picture().transpose(turn)
        across, down = factor if isinstance(factor, tuple) else (factor, factor)
        size = fitted or (picture.width * across, picture.height * down)
        pair = [(read or vm.screen)(), expected(picture, raster, size, **how)]
        seen["size"] = pair[0].size
        if pair[0].size != raster:
            return False
        difference = ImageChops.difference(*(map(reduce, pair) if reduce else pair))
        seen["worst"] = max(high for _, high in difference.getextrema())
        seen["where"] = difference.getbbox()
        # Fitting rounds more than once. Whole factors are exact.
        return seen["worst"] <= (3 if fitted else 0)

    vm.wait_for(matches, lambda: f"{seen}\n{vm.tvcon('status')}")


def wait_for_status(vm, **wanted):
    vm.wait_for(lambda: wanted.items() <= vm.status().items(), lambda: vm.tvcon("status"))


def refusal(vm, command):
    """The one line that a failing command prints."""
    *lines, status = vm.sh(f"{command}; echo $?").splitlines()
    assert status in ("1", "2") and len(lines) == 1, lines
    return lines[0]
