"""Boards' real display drivers, unchanged from Debian's ARM kernels, with the package installed.

    with Pi("composite") as vm:
        vm.start("--norm pal")
        vm.screen().save("tv.png")

The kernel is given half of the guest's memory, and a device tree that puts a chip's registers in
the other half. chip.c makes them move, and screen() reads the picture from where the driver has
told the chip to find it. So every check of a mode or a plane, and every buffer, is the real one.
That proves that the driver accepts our requests and is given the right pixels. It says nothing of
the signal that a chip would make of them.
"""

import struct
from typing import NamedTuple

from PIL import Image

from tests.vm.arm import BOARDS, MACHINE, ArmVm
from tests.vm.edid import I1080, P480, P720, P1080, edid
from tests.vm.kernel import HERE, run
from tests.vm.package import NEWEST

FLIP_COUNT = 0x7F000000  # As in chip.c.
GPIO, GPIO_BASE = "&{/pl061@9030000}", 0x09030000
CLOCK = """steady: steady {
    compatible = "fixed-clock"; #clock-cells = <0>; clock-frequency = <216000000>; };"""


def device(compatible, *ranges, interrupt=None, rest=""):
    """A node of the device tree. Each range is an address and a size."""
    cells = " ".join(f"0 {address:#x} 0 {size:#x}" for address, size in ranges)
    return (f'chip@{ranges[0][0]:x} {{ compatible = "{compatible}"; reg = <{cells}>; '
            + (f"interrupts = <0 {interrupt} 1>; " if interrupt else "") + f"{rest} }};")


def bits(word, first, count):
    return word >> first & (1 << count) - 1


class Plane(NamedTuple):
    """Memory that the chip has been told to show. `pixels` is one of Pillow's raw modes."""
    address: int
    pitch: int
    pixels: str
    source: tuple
    shown: tuple
    at: tuple = (0, 0)
    mirrored: bool = False
    upside_down: bool = False
    blends: bool = False  # By each pixel's alpha, by which its colour is already multiplied.


class Board(ArmVm):
    """It has 512 MB and a keyboard. `kernel` is a release of Debian, and 12 gives Linux 6.1."""

    architecture, compiler = "arm64", "aarch64-linux-gnu-gcc"

    def __init__(self, kernel=NEWEST, cmdline=""):
        super().__init__(self.architecture, NEWEST, kernel, display="none",
                         qemu=["-device", "usb-kbd"], cmdline=f"mem=512M iomem=relaxed {cmdline}")

    def _board(self, cmdline):
        command, *folders = super()._board(cmdline)
        tree, source = self.scratch / "board.dtb", self.scratch / "board.dts"
        run(command[0], *MACHINE, "-M", f"dumpdtb={tree}", "-cpu", BOARDS[self.architecture][1],
            "-m", "1024", "-nodefaults", "-display", "none")
        source.write_text(run("dtc", "-q", "-O", "dts", tree).decode()
                          + "/ {\n" + "\n".join([CLOCK, *self.nodes()]) + "\n};")
        run("dtc", "-q", "-o", tree, source)
        return [*command, "-dtb", tree], *folders

    def _finish_boot(self, *arguments):
        super()._finish_boot(*arguments)
        run(self.compiler, "-static", "-O2", "-D_GNU_SOURCE", "-o", self.scratch / "chip",
            HERE / "chip.c")
        self.sh(f"/busybox cp /scratch/chip /tmp && /tmp/chip {self.chip}")
        self.modprobe("-a xhci_pci usbhid hid_generic")
        self.load_driver()
        self.wait_for("[ -e /dev/dri/card0 -a -e /dev/input/event0 ]", self.kernel_log)

    def kernel_log(self):
        return self.sh("/busybox dmesg")

    def read(self, address, size):
        self.qmp("pmemsave", val=address, size=size, filename=str(self.scratch / "memory"))
        return (self.scratch / "memory").read_bytes()

    def words(self, address, count=1):
        return struct.unpack(f"<{count}I", self.read(address, 4 * count))

    def flips(self):
        """How many times the chip has been given something else to show."""
        return self.words(FLIP_COUNT)[0]

    def _draw(self, plane, frame):
        length = plane.pitch * plane.source[1]
        start = plane.address - (length - plane.pitch) * plane.upside_down
        mode, pixels = ("RGBA", "BGRa") if plane.blends else ("RGB", plane.pixels)
        picture = Image.frombuffer(mode, plane.source, self.read(start, length), "raw", pixels,
                                   plane.pitch, -1 if plane.upside_down else 1)
        if plane.mirrored:
            picture = picture.transpose(Image.FLIP_LEFT_RIGHT)
        picture = picture.resize(plane.shown, Image.BICUBIC)
        frame.paste(picture, plane.at, picture if plane.blends else None)

    def screen(self):
        """A scaled plane is blurred."""
        self.qmp("stop")
        try:
            size, planes = self.scanout()
            frame = Image.new("RGB", size or (1, 1))
            for plane in planes:
                self._draw(plane, frame)
            return frame
        finally:
            self.qmp("cont")


class Pi(Board):
    """A Raspberry Pi 0 to 3, with vc4 and 64 MB for buffers. `outputs` may have both its kinds."""

    chip = "vc4"
    HVS, HVS_SIZE, HVS_LISTS = 0x7E400000, 0x6000, 0x2000
    PIXELS = {4: "BGR;16", 7: "BGRX"}
    HOT_PLUG_PIN = 2
    PREMULTIPLIED = 1  # The alpha mode, which is the pixel's own, and the bit below it.

    def __init__(self, outputs="composite", **options):
        self.outputs = outputs
        super().__init__(**options)

    def nodes(self):
        def block(name, address, size=0x100, *more, **options):
            return device(f"brcm,bcm2835-{name}", (address, size), *more, **options)

        yield block("hvs", self.HVS, self.HVS_SIZE, interrupt=203)
        yield block("txp", 0x7E004000, interrupt=204)
        for index, address in enumerate((0x7E206000, 0x7E207000, 0x7E807000)):
            yield block(f"pixelvalve{index}", address, interrupt=200 + index)
        if "composite" in self.outputs:
            yield block("vec", 0x7E806000, 0x1000, rest="clocks = <&steady>;")
        if "hdmi" in self.outputs:
            yield f"""ddc: ddc {{ compatible = "i2c-gpio"; i2c-gpio,scl-output-only;
                sda-gpios = <{GPIO} 0 6>; scl-gpios = <{GPIO} 1 6>; }};"""
            yield block("hdmi", 0x7E902000, 0x600, (0x7E808000, 0x100), rest=f"""ddc = <&ddc>;
                hpd-gpios = <{GPIO} {self.HOT_PLUG_PIN} 1>;
                clock-names = "pixel", "hdmi"; clocks = <&steady &steady>;""")
        yield 'gpu { compatible = "brcm,bcm2835-vc4"; };'

    def load_driver(self):
        self.change_set(edid([P1080, P720, I1080, P480]))
        self.modprobe("-a i2c-gpio drm")
        self.sh("""printf /scratch >/sys/module/firmware_class/parameters/path
            printf HDMI-A-1:tv.edid >/sys/module/drm/parameters/edid_firmware""")
        self.modprobe("vc4")

    def change_set(self, edid_in_hex):
        (self.scratch / "tv.edid").write_bytes(bytes.fromhex(edid_in_hex))

    def plug(self, plugged, at_once=True):
        """Drives the HDMI socket's hot-plug pin, which the kernel looks at every ten seconds."""
        pin, direction = 1 << self.HOT_PLUG_PIN, GPIO_BASE + 0x400
        self.sh(f"""/busybox devmem {direction} 32 $(($(/busybox devmem {direction}) | {pin}))
            /busybox devmem {GPIO_BASE + 4 * pin} 32 {0 if plugged else pin}""")
        if at_once:
            self.sh("echo detect >/sys/class/drm/card0-HDMI-A-1/status")

    def scanout(self):
        """From the compositor's display list."""
        words = self.words(self.HVS, self.HVS_SIZE // 4)
        control, index = words[0x50 // 4], self.HVS_LISTS // 4 + words[0x34 // 4]
        if not bits(control, 31, 1):
            return None, []
        planes = []
        while not bits(words[index], 31, 1):
            if bits(words[index], 24, 6) < 7:  # The driver is midway through writing the list.
                return None, []
            head, place, *rest = words[index:index + bits(words[index], 24, 6)]
            index += 2 + len(rest)
            shown = rest[0] if bits(head, 4, 1) else rest.pop(0)
            source, _, address, _, pitch = rest[:5]
            planes.append(Plane(address, bits(pitch, 0, 16), self.PIXELS[bits(head, 0, 4)],
                                (bits(source, 0, 12), bits(source, 16, 12)),
                                (bits(shown, 0, 12), bits(shown, 16, 12)),
                                (bits(place, 0, 12), bits(place, 12, 12)),
                                bits(head, 16, 1), bits(head, 15, 1),
                                bits(source, 29, 3) == self.PREMULTIPLIED))
        return (bits(control, 12, 12), bits(control, 0, 12)), planes


class Amlogic(Board):
    """An S905 with composite, and the driver meson."""

    chip = "meson"
    VPU, HHI, CANVAS = 0x7D000000, 0x7D100000, 0x7D200000

    def nodes(self):
        yield "canvas: " + device("amlogic,canvas", (self.CANVAS, 0x14))
        yield """socket { compatible = "composite-video-connector";
            port { socket_in: endpoint { remote-endpoint = <&vpu_out>; }; }; };"""
        yield device("amlogic,meson-gxbb-vpu", (self.VPU, 0x100000), (self.HHI, 0x1000),
                     interrupt=202, rest="""reg-names = "vpu", "hhi"; amlogic,canvas = <&canvas>;
            #address-cells = <1>; #size-cells = <0>;
            port@0 { reg = <0>; vpu_out: endpoint { remote-endpoint = <&socket_in>; }; };""")

    def load_driver(self):
        self.modprobe("-a display_connector meson_canvas meson_drm")

    def scanout(self):
        """From the first OSD and its canvas. The scaler then makes fields of that window."""
        def register(number):
            return self.words(self.VPU + 4 * number)[0]

        low, high = self.words(self.CANVAS, 2)
        pitch = (bits(low, 29, 3) | bits(high, 0, 9) << 3) * 8
        form, across, down = self.words(self.VPU + 4 * 0x1A1B, 3)
        size = tuple(bits(word, 16, 13) - bits(word, 0, 13) + 1 for word in (across, down))
        pixels, depth = {4: ("BGR;16", 2), 5: ("BGRX", 4)}[bits(form, 8, 4)]
        if not bits(register(0x1D26), 12, 1):  # VPP_MISC: the OSD is blended in.
            return None, []
        address = bits(low, 0, 29) * 8 + bits(down, 0, 13) * pitch + bits(across, 0, 13) * depth
        return size, [Plane(address, pitch, pixels, size, size)]


class Allwinner(Board):
    """An A10s with composite, and the driver sun4i-drm."""

    chip, architecture, compiler = "sun4i", "armhf", "arm-linux-gnueabihf-gcc"
    BACKEND, TCON, ENCODER, RESETS = 0x7C000000, 0x7C100000, 0x7C200000, 0x7C300000

    def nodes(self):
        def ports(*links):
            return "ports { #address-cells = <1>; #size-cells = <0>;" + "".join(
                f"""port@{port} {{ reg = <{port}>; #address-cells = <1>; #size-cells = <0>;
                    {name}: endpoint@{end} {{ reg = <{end}>; remote-endpoint = <&{peer}>; }}; }};"""
                for port, end, name, peer in links) + "};"

        yield "resets: " + device("allwinner,sun5i-a10s-ccu", (self.RESETS, 0x400),
                                  rest="#reset-cells = <1>; #clock-cells = <1>;")
        yield "backend: " + device(
            "allwinner,sun5i-a13-display-backend", (self.BACKEND, 0x10000), interrupt=201,
            rest="""clocks = <&steady &steady &steady>; clock-names = "ahb", "mod", "ram";
            resets = <&resets 3>;""" + ports((0, 0, "back_in", "front_out"),
                                             (1, 0, "back_out", "tcon_in")))
        yield 'front { status = "disabled";' + ports((1, 0, "front_out", "back_in")) + "};"
        yield device("allwinner,sun5i-a13-tcon", (self.TCON, 0x1000), interrupt=202, rest="""
            clocks = <&steady &steady &steady>; clock-names = "ahb", "tcon-ch0", "tcon-ch1";
            clock-output-names = "tcon-data-clock"; #clock-cells = <0>;
            resets = <&resets 6>; reset-names = "lcd";""" + ports(
                (0, 0, "tcon_in", "back_out"), (1, 1, "tcon_out", "encoder_in")))
        yield device("allwinner,sun4i-a10-tv-encoder", (self.ENCODER, 0x1000), rest="""
            clocks = <&steady>; resets = <&resets 5>;
            port { encoder_in: endpoint { remote-endpoint = <&tcon_out>; }; };""")
        yield """engine { compatible = "allwinner,sun5i-a10s-display-engine";
            allwinner,pipelines = <&backend>; };"""

    def load_driver(self):
        self.modprobe("-a sun4i_backend sun4i_tcon sun4i_tv sun4i_drm")

    def scanout(self):
        """From the backend's four layers."""
        words = self.words(self.BACKEND + 0x800, 0x40)

        def size(word):
            return bits(word, 0, 16) + 1, bits(word, 16, 16) + 1

        if not bits(self.words(self.TCON + 0x90)[0], 31, 1):
            return None, []
        return size(words[2]), [
            Plane((words[0x14 + layer] | bits(words[0x18], 8 * layer, 4) << 32) // 8,
                  words[0x10 + layer] // 8,
                  {5: "BGR;16", 9: "BGRX"}[bits(words[0x28 + layer], 8, 4)],
                  size(words[4 + layer]), size(words[4 + layer]),
                  (bits(words[8 + layer], 0, 16), bits(words[8 + layer], 16, 16)))
            for layer in range(4) if bits(words[0], 8 + layer, 1)]
