"""A real Linux kernel under QEMU, with a display, a keyboard and a root shell.

    with Vm("hdmi") as vm:
        vm.start("--mode system", command="bash")
        vm.type("echo $((6 * 7))\\n")
        vm.wait_for_text("42")
        vm.screen().save("tv.png")

The guest sees this machine's /usr read-only and the checkout at /mnt, has tvcond and tvcon on
its PATH, and has no network. `vm.scratch` is its /scratch. From a shell:

    python3 -m tests.vm.rig --display composite --shot tv.png 'tvcond --vt 2 -- top &' 'sleep 3'
"""

import argparse
import json
import shlex
import shutil
import socket
import string
import subprocess
import tempfile
import time
from pathlib import Path

from PIL import Image

from tests.cli.support import BUILD, ROOT
from tests.vm import kernel

PATIENCE = 600  # Seconds. Only a failing test waits this long.
KEYS_QUEUED = 5  # An input device holds 64 events, and a shifted key is 12.

# name: (QEMU's arguments, the guest's modprobe arguments)
DISPLAYS = {
    "bochs": (["-device", "VGA,xres=1280,yres=720"], "bochs"),
    "virtio": (["-device", "virtio-gpu-pci,xres=1920,yres=1080"], "virtio_gpu"),
    "virtio-720p": (["-device", "virtio-gpu-pci,xres=1280,yres=720"], "virtio_gpu"),
    "fbdev": (["-device", "VGA"], ""),
    "composite": ([], "faketv"),
    "composite-scaler": ([], "faketv scaler=1"),
    "hdmi": ([], "faketv hdmi=1"),
    "hdmi-scaler": ([], "faketv hdmi=1 scaler=1"),
    "none": ([], ""),
}
VESA_1024X768 = "vga=0x318"
QUICK_BOOT = ("quiet panic=-1 mitigations=off cryptomgr.notests init_on_alloc=0 no_timer_check "
              "tsc=reliable audit=0 lsm=capability acpi=noirq rodata=off")
START_UDEV = """/usr/lib/systemd/systemd-udevd --daemon &&
udevadm trigger -c add -s input -s drm -s graphics && udevadm settle"""
# Returns when the worker has answered, or at once if a test has stopped it.
CATCH_UP = """read -r children </proc/{monitor}/task/{monitor}/children
for child in $children; do
    read -r _ _ state _ </proc/$child/stat && [ $state = T ] && exit
done
tvcon status"""


def us_keyboard():
    """QEMU's chord for each character."""
    names = ("grave_accent minus equal bracket_left bracket_right backslash semicolon apostrophe "
             "comma dot slash").split() + list(string.digits + string.ascii_lowercase)
    plain = "`-=[]\\;',./" + string.digits + string.ascii_lowercase
    shifted = '~_+{}|:"<>?)!@#$%^&*(' + string.ascii_uppercase
    return {" ": "spc", "\n": "ret", "\t": "tab", "\x1b": "esc", "\b": "backspace",
            **dict(zip(plain, names)),
            **{character: f"shift-{name}" for character, name in zip(shifted, names)}}


CHORDS = us_keyboard()


class Vm:
    """A booted guest. Use it in a `with` block.

    `disk` is an ext4 image for /dev/vda and boot_disk(), which changes only with `keep_writes`.
    `memory` is a file from suspend(), to go on from. With `udev`, udevd runs. `qemu` adds to
    QEMU's arguments. `serial` is a socket to the guest's spare port, /dev/ttyS2.
    """

    chords = CHORDS

    def __init__(self, display="bochs", share=ROOT, cmdline="", disk=None, udev=False, qemu=(),
                 keep_writes=False, memory=None):
        devices, module = DISPLAYS[display]
        self.commands = 0
        self.has_faketv = self.has_usb = False
        self.pid = None
        self.links = []
        self.scratch = Path(tempfile.mkdtemp(prefix="tvcon-rig-"))
        self.scratch.chmod(0o755)
        if display == "fbdev":
            cmdline = f"{VESA_1024X768} {cmdline}"
        if disk:
            (self.scratch / "has-disk").touch()
            devices = [*devices, "-drive", f"file={disk},format=raw,if=virtio,cache=unsafe,"
                                           f"snapshot={'off' if keep_writes else 'on'}"]
        if memory:
            devices = [*devices, "-incoming", f"exec:cat {shlex.quote(str(memory))}"]
        with open(self.scratch / "qemu.log", "w") as log:
            self.qemu = subprocess.Popen(
                [*self._machine(Path(share).resolve(), cmdline), *devices, *qemu],
                stdin=subprocess.DEVNULL, stderr=log)
        try:
            self._connect_all()
            if memory:
                self._resume(module)
            else:
                self._finish_boot(module, disk, udev)
        except BaseException:
            self.__exit__()
            raise

    def _board(self, cmdline):
        """QEMU with a kernel and the two ports, and the folders for /usr, /kernel and /build."""
        # Only the code at the front of a bzImage can set a VESA mode.
        image = kernel.CACHE / ("bzImage" if "vga=" in cmdline else "vmlinux")
        BUILD.mkdir(exist_ok=True)
        return ["qemu-system-x86_64", "-cpu", "max", "-kernel", image, "-initrd", kernel.prepare(),
                "-append", f"console=ttyS0 {QUICK_BOOT} {cmdline}", "-serial", "chardev:shell",
                "-serial", "chardev:serial"], "/usr", kernel.CACHE, BUILD

    def _machine(self, share, cmdline):
        (program, *board), usr, modules, build = self._board(cmdline)
        command = [program, "-nodefaults", "-display", "none", "-no-reboot", "-m", "1024",
                   "-device", "qemu-xhci", "-serial", f"file:{self.scratch}/kernel.log",
                   "-chardev", f"socket,id=shell,path={self.scratch}/shell,server=on",
                   "-chardev", f"socket,id=serial,path={self.scratch}/serial,server=on,wait=off",
                   "-qmp", f"unix:{self.scratch}/qmp,server=on,wait=off", *board]
        exports = [("usr", usr, "on"), ("kernel", modules, "on"), ("build", build, "on"),
                   ("mnt", share, "off"), ("scratch", self.scratch, "off")]
        for tag, path, readonly in exports:
            command += ["-virtfs", f"local,path={path},mount_tag={tag},security_model=none,"
                                   f"multidevs=remap,readonly={readonly}"]
        return command

    def _connect_all(self):
        self.shell = self._connect("shell").makefile("rw")
        self.serial = self._connect("serial")
        self.monitor = self._connect("qmp").makefile("rw")
        self.links += [self.shell, self.monitor]
        self.monitor.readline()
        self.qmp("qmp_capabilities")

    def _finish_boot(self, module, disk, udev):
        self._read_answer()
        if module:
            self.modprobe(module)
        if disk:
            self.modprobe("-a virtio_blk crc32c_generic ext4 autofs4")
        if udev:
            self.sh(START_UDEV)

    def boot_disk(self):
        """Hand process 1 to the disk's init. sh() stays outside it: see /proc/1/root."""
        self.sh("touch /scratch/boot")

    def suspend(self, memory):
        """Stop for good, and save all but the disk. No job of sh()'s may still be running."""
        assert self._ask("detach") == "status 0", "a job still uses the host's folders"
        self.qmp("stop")
        self.qmp("migrate-set-parameters", **{"max-bandwidth": 1 << 40})
        self.qmp("migrate", uri=f"exec:cat >{shlex.quote(str(memory))}")
        self.wait_for(lambda: self.qmp("query-migrate")["status"] in ("completed", "failed"))
        assert (result := self.qmp("query-migrate"))["status"] == "completed", result

    def _resume(self, module):
        self.wait_for(lambda: self.qmp("query-status")["status"] != "inmigrate")
        self.qmp("cont")
        assert self._ask("attach") == "status 0"
        self.has_faketv = module.startswith("faketv")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.qemu.kill()
        self.qemu.wait()
        for link in self.links:
            link.close()
        shutil.rmtree(self.scratch)

    def _connect(self, name):
        link = socket.socket(socket.AF_UNIX)
        link.settimeout(PATIENCE)
        self.links.append(link)
        while link.connect_ex(str(self.scratch / name)) != 0:
            if self.qemu.poll() is not None:
                raise RuntimeError((self.scratch / "qemu.log").read_text())
            time.sleep(0.02)
        return link

    def _read_answer(self):
        answer = self.shell.readline().strip()
        if not answer:
            raise RuntimeError("the guest died\n" + (self.scratch / "kernel.log").read_text())
        return answer

    def _ask(self, request):
        print(request, file=self.shell, flush=True)
        return self._read_answer()

    def qmp(self, command, **arguments):
        """Send a command to QEMU: qmp("device_add", driver="usb-kbd", id="k")."""
        if arguments.get("driver", "").startswith("usb-") and not self.has_usb:
            self.modprobe("-a xhci_pci usbhid hid_generic")
            self.has_usb = True
        print(json.dumps({"execute": command, "arguments": arguments}), file=self.monitor,
              flush=True)
        while True:
            reply = json.loads(self.monitor.readline())
            if "error" in reply:
                raise RuntimeError(reply["error"]["desc"])
            if "return" in reply:
                return reply["return"]

    def sh(self, script, check=True):
        """Run a script as root and return its output. A trailing & leaves a job running."""
        self.commands += 1
        (self.scratch / "command").write_text(script + "\n")
        status = self._ask(f"out{self.commands}")
        output = (self.scratch / f"out{self.commands}").read_text(errors="replace")
        if check and status != "status 0":
            raise RuntimeError(f"{script}: {status}\n{output}{self.messages()}")
        return output

    def modprobe(self, arguments):
        modprobe = "/usr/sbin/modprobe -d /kernel"
        name, _, parameters = arguments.partition(" ")
        if name == "faketv":
            if not self.has_faketv:
                self.sh(f"{modprobe} drm_shmem_helper")
            self.sh(f"/busybox insmod /faketv.ko {parameters}")
            self.has_faketv = True
        else:
            self.sh(f"{modprobe} {arguments}")

    def keys(self, *changes):
        """Move keys by their QEMU names: keys(("shift", True)) leaves Shift held down."""
        self.qmp("input-send-event", events=[
            {"type": "key", "data": {"down": down, "key": {"type": "qcode", "data": name}}}
            for name, down in changes])
        # However slow the guest is, it gets to read these before more come.
        self._ask("yield")

    def press(self, *chords):
        """Press and release keys: press("l", "s", "ret", "ctrl-alt-f2")."""
        for chord in chords:
            names = chord.split("-")
            self.keys(*((name, True) for name in names),
                      *((name, False) for name in reversed(names)))

    def type(self, text):
        """Type ASCII text, on a US keyboard unless `chords` is another."""
        for count, character in enumerate(text):
            # The kernel drops keys that a stalled reader leaves, so let tvcond catch up.
            if self.pid and count % KEYS_QUEUED == KEYS_QUEUED - 1:
                self.sh(CATCH_UP.format(monitor=self.pid), check=False)
            self.press(self.chords[character])

    def screen(self):
        """What the display shows now. Black, and one pixel, while faketv sends no signal."""
        frame = self.scratch / "frame.ppm"
        if not self.has_faketv:
            self.qmp("screendump", filename=str(frame))
        else:
            frame.write_bytes(b"")
            self.sh("/busybox dd if=/sys/kernel/debug/faketv/frame of=/scratch/frame.ppm bs=8M",
                    check=False)
        return Image.open(frame).convert("RGB") if frame.stat().st_size else Image.new(
            "RGB", (1, 1))

    def wait_for(self, condition, explain=lambda: "", patience=PATIENCE / 4):
        """Return the first true value of a function, or wait for a script to succeed."""
        if isinstance(condition, str):
            script = condition
            return self.wait_for(
                lambda: self.sh(f"if {{ {script}\n}} >/dev/null 2>&1; then echo yes; fi"),
                lambda: f"{script}\n{explain()}", patience)
        start = time.monotonic()
        while not (value := condition()):
            waited = time.monotonic() - start
            assert waited < patience, f"timed out\n{explain()}\n{self.messages()}"
            # Looking takes the guest's one processor from what it is waited for.
            time.sleep(min(0.05 + waited / 10, 1))
        return value

    def start(self, flags="", command="bash --norc", config=""):
        """Start tvcond on VT 2 and wait until it answers. Its settings are /tmp/tvcon.conf."""
        (self.scratch / "tvcon.conf").write_text(config)
        tail = f"-- {command}" if command else ""
        self.pid = int(self.sh(f"""/busybox cp /scratch/tvcon.conf /tmp
            tvcond --vt 2 --config /tmp/tvcon.conf {flags} {tail} >/scratch/messages 2>&1 &
            until tvcon status >/dev/null 2>&1; do kill -0 $! || exit; /busybox sleep 0.05; done
            echo $!"""))

    def stop(self):
        """End the tvcond that start() began, if it still runs, and wait until it has gone."""
        if self.pid:
            self.sh(f"""kill {self.pid}
                while read -r _ _ state _ </proc/{self.pid}/stat && [ $state != Z ]; do
                    /busybox sleep 0.02
                done""", check=False)
        self.pid = None

    def messages(self):
        """What that tvcond has written to standard error."""
        path = self.scratch / "messages"
        return path.read_text(errors="replace") if path.exists() else ""

    def tvcon(self, *words, check=True):
        return self.sh(shlex.join(["tvcon", *map(str, words)]), check)

    def status(self):
        return json.loads(self.tvcon("status", "--json"))

    def text(self):
        return self.tvcon("screen")

    def picture(self):
        """The logical frame."""
        self.tvcon("screen", "--as", "png", "-o", "/scratch/picture.png")
        return Image.open(self.scratch / "picture.png").convert("RGB")

    def wait_for_text(self, wanted):
        """Return the screen's text, once it has this."""
        return self.wait_for(lambda: wanted in (text := self.text()) and text, self.text)

    def save(self, name):
        """Keep what the display shows as build/screenshots/NAME.png."""
        (BUILD / "screenshots").mkdir(exist_ok=True)
        self.screen().save(BUILD / f"screenshots/{name}.png")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--display", choices=DISPLAYS, default="bochs")
    parser.add_argument("--share", default=ROOT, help="the folder that the guest sees at /mnt")
    parser.add_argument("--shot", help="save the display as a picture after the commands")
    parser.add_argument("commands", nargs="+", help="shell commands, run in turn")
    options = parser.parse_args()
    with Vm(options.display, options.share) as vm:
        for command in options.commands:
            print(vm.sh(command, check=False), end="")
        if options.shot:
            vm.screen().save(options.shot)


if __name__ == "__main__":
    main()
