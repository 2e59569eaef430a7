"""Input devices for the rig: remote controls, extra keyboards and a beeper.

    infrared = Infrared(vm)            tv = CecTv(vm)
    ...start the daemon...             ...start the daemon...
    infrared.wait_until_open()         tv.wait_until_claimed()
    infrared.press("text", "1", "ok")  tv.press("text", "1", "ok")
"""

import re
import shlex
import struct
from pathlib import Path

EV_SYN, EV_KEY, EV_LED, EV_SND = 0x00, 0x01, 0x11, 0x12
RELEASE, PRESS, REPEAT = 0, 1, 2
EVENT = struct.Struct("16xHHi")

# "leftshift": 42, and so on.
KEYS = {name.lower(): int(code, 0) for name, code in re.findall(
    r"#define KEY_(\w+)\s+(\d\w*)", Path("/usr/include/linux/input-event-codes.h").read_text())}

# Each button's user control code in CEC.
BUTTONS = {
    "ok": 0x00, "up": 0x01, "down": 0x02, "left": 0x03, "right": 0x04, "menu": 0x0B, "back": 0x0D,
    "channelup": 0x30, "channeldown": 0x31, "info": 0x35, "power": 0x40, "pause": 0x46,
    "epg": 0x53, "blue": 0x71, "red": 0x72, "green": 0x73, "yellow": 0x74, "text": 0x76,
    **{str(digit): 0x20 + digit for digit in range(10)},
}

# Runs in the guest: makes a device, prints its sysfs name and a process id, and stays.
MAKE_DEVICE = """
import fcntl, os, struct, sys, time
uinput = os.open("/dev/uinput", os.O_RDWR)
for kind, codes in eval(sys.argv[2]).items():
    fcntl.ioctl(uinput, 0x40045564, kind)
    for code in codes:
        fcntl.ioctl(uinput, {0x01: 0x40045565, 0x11: 0x40045569, 0x12: 0x4004556A}[kind], code)
fcntl.ioctl(uinput, 0x405C5503, struct.pack("4H80sI", 0x19, 1, 1, 1, sys.argv[1].encode(), 0))
fcntl.ioctl(uinput, 0x5501)
name = fcntl.ioctl(uinput, 0x8040552C, bytes(64)).rstrip(bytes(1)).decode()
node = [n for n in os.listdir("/sys/class/input/" + name) if n.startswith("event")][0]
child = os.fork()
if child:
    print("/dev/input/" + node, child)
else:
    time.sleep(1e6)
"""

# Runs in the guest, as the set. It notes each message, says whether it is on by what
# /scratch/power holds, if anything, and like a real one is switched on by Active Source.
FOLLOW_CEC = """
import fcntl, os, struct
tv, heard = os.open("/dev/cec0", os.O_RDWR), open("/scratch/heard", "ab", 0)
fcntl.ioctl(tv, 0x40046109, struct.pack("I", 0x11))
if os.fork():
    os._exit(0)
while True:
    message = fcntl.ioctl(tv, 0xC0386106, bytes(56))
    opcode, power = message[33], open("/scratch/power", "rb").read()
    if opcode == 0x82:
        open("/scratch/power", "wb").write(bytes(1))
    if opcode == 0x8F and power:
        reply = struct.pack("16xI12x3B21x", 3, message[32] >> 4, 0x90, power[0])
        fcntl.ioctl(tv, 0xC0386105, reply)
    heard.write(message[33:32 + message[16]].hex().encode() + b" ")
"""


def wait_until_open(vm, path):
    """Wait until both of the daemon's processes hold an input device."""
    vm.wait_for("[ $(for pid in $(/busybox pidof tvcond); do /busybox ls -l /proc/$pid/fd; done |"
                f" /busybox grep -c '{path}$') = 2 ]")
    vm.status()  # The worker answers once it has finished with the device.


class Device:
    """A uinput device with `codes`, a list for each type of event."""

    def __init__(self, vm, name, codes):
        self.vm = vm
        vm.modprobe("uinput")
        arguments = shlex.join([MAKE_DEVICE, name, repr(codes)])
        self.path, self.pid = vm.sh(f"/usr/bin/python3 -IS -c {arguments}").split()
        self.recording = f"events-{self.pid}"

    def unplug(self):
        self.vm.sh(f"kill {self.pid}")
        self.vm.wait_for(f"[ ! -e {self.path} ]")

    def wait_until_open(self):
        wait_until_open(self.vm, self.path)

    def send(self, *changes):
        """Send pairs of a key's name and PRESS, RELEASE or REPEAT."""
        events = b"".join(EVENT.pack(EV_KEY, KEYS[key], value) + EVENT.pack(EV_SYN, 0, 0)
                          for key, value in changes)
        (self.vm.scratch / "events").write_bytes(events)
        self.vm.sh(f"/busybox dd if=/scratch/events of={self.path} bs={len(events)}")

    def press(self, *keys):
        for key in keys:
            self.send((key, PRESS), (key, RELEASE))

    def record(self):
        """Start keeping the device's events, for recorded()."""
        self.vm.sh(f"exec 3<{self.path}; exec 4>/scratch/{self.recording}; cat <&3 >&4 2>&- &")

    def recorded(self, kind):
        """The (code, value) of each event of one type so far."""
        data = (self.vm.scratch / self.recording).read_bytes()
        return [(code, value) for found, code, value in EVENT.iter_unpack(data) if found == kind]


class Typescript:
    """Starts the daemon with a command that keeps whatever is typed, and waits for the keyboard."""

    def __init__(self, vm, flags="", config=""):
        self.vm, self.file, self.seen = vm, vm.scratch / "typed", 0
        self.file.unlink(missing_ok=True)
        vm.start(flags, "sh -c 'stty raw -echo; exec cat >/scratch/typed'", config)
        vm.wait_for(self.file.exists)
        wait_until_open(vm, "/dev/input/event0")

    def pending(self):
        return self.file.read_bytes()[self.seen:]

    def line(self, *chords):
        """Press keys and then Return, and give all that was typed since the last line."""
        self.vm.press(*chords, "ret")
        self.vm.wait_for(lambda: self.pending().endswith(b"\r"), self.pending)
        typed = self.pending()
        self.seen += len(typed)
        return typed[:-1].decode()


class Infrared(Device):
    """A remote control with BUTTONS, whose digits have a keyboard's codes."""

    def __init__(self, vm):
        super().__init__(vm, "remote", {EV_KEY: [KEYS[name] for name in BUTTONS]})


class Receiver(Device):
    """One of the kernel's own infrared receivers, which starts with no keymap."""

    def __init__(self, vm):
        self.vm = vm
        vm.modprobe("rc-loopback")
        node = vm.sh("cd /sys/devices/virtual/rc/*/input*; echo event*").strip()
        self.path = f"/dev/input/{node}"

    def learn(self, key):
        """Add a key to the keymap, as ir-keytable does."""
        self.vm.sh(f"""/usr/bin/python3 -IS -c 'import fcntl, struct
fcntl.ioctl(0, 0x40084504, struct.pack("2I", 1, {KEYS[key]}))' <{self.path}""")


class CecTv:
    """A TV on the other end of the board's CEC adapter, which is /dev/cec1."""

    PLAYBACK_DEVICE = 4
    ON, STANDBY, SILENT = b"\0", b"\1", b""
    ACTIVE_SOURCE, REQUEST_ACTIVE_SOURCE, GIVE_POWER_STATUS = 0x82, 0x85, 0x8F

    def __init__(self, vm):
        self.vm = vm
        vm.modprobe("vivid num_inputs=1 input_types=3 num_outputs=1 output_types=1 "
                    "node_types=0x101")
        vm.sh("v4l2-ctl -d0 -c hdmi_000_0_is_connected_to=2 && cec-ctl -d0 --tv")
        self.power, self.log = vm.scratch / "power", vm.scratch / "heard"
        self.power.write_bytes(self.ON)
        vm.sh(f"/usr/bin/python3 -IS -c {shlex.quote(FOLLOW_CEC)}")
        self.seen = 0

    def messages(self):
        """The board's messages since forget(), each from its opcode on."""
        return [bytes.fromhex(word) for word in self.log.read_text().split()[self.seen:]]

    def heard(self):
        return [message[0] for message in self.messages()]

    def forget(self):
        self.seen += len(self.heard())

    def wait_for(self, opcode):
        self.vm.wait_for(lambda: opcode in self.heard(), self.heard)

    def pulse_hot_plug(self):
        self.vm.sh("v4l2-ctl -d0 -c hdmi_000_0_is_connected_to=1")
        self.vm.wait_for("cec-ctl -d1 | grep -q 'Mask *: 0x0000'")
        self.vm.sh("v4l2-ctl -d0 -c hdmi_000_0_is_connected_to=2")
        self.wait_until_claimed()

    def wait_until_claimed(self):
        self.vm.wait_for("cec-ctl -d1 | grep -q 'Mask *: 0x0010'")

    def send(self, message):
        """Send the board a message, written as flags of cec-ctl, and give what that prints."""
        return self.vm.sh(f"cec-ctl -s -d0 -t{self.PLAYBACK_DEVICE} {message}")

    def press(self, *buttons):
        for button in buttons:
            self.send(f"--user-control-pressed ui-cmd={BUTTONS[button]} --user-control-released")
