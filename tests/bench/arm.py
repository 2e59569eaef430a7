"""Counts instructions on ARM kernels, whose clock QEMU moves by a nanosecond for each.

A count says nothing of caches or memory.
"""

import json
from math import inf
from statistics import mean, median

from tests.bench import guest, usage, workloads
from tests.bench.table import VERDICTS, Row, markdown, progress
from tests.cli.support import BUILD, ROOT
from tests.vm import arm
from tests.vm.kernel import run

# name: (the programs' architecture, the kernel's, compiler options, the daemon's environment)
BOARDS = {"ARMv6": ("armel", "armhf", "-march=armv6+fp -mfloat-abi=softfp -marm",
                    "env TVCON_KERNELS=plain "),
          "arm64": ("arm64", "arm64", "", "")}
PACKAGES = ("busybox-static coreutils dash kmod libc-bin udev xkb-data kmscon fonts-dejavu-core "
            "libdrm2 libevdev2 libjansson4 libseccomp2 libutf8proc-dev libjpeg-dev").split()
LINE = "'%s\n'"
# name: (flags, what is written, millions of instructions to stay under on each board)
STEPS = {"One key": ("", "x", (0.1, 0.1)),
         "Scroll a line, whole pixels": ("", LINE, (2, 1)),
         "Scroll a line, whole pixels, no panning": ("--no-hardware-scaling", LINE, None),
         "Scroll a line, fitted": ("--overscan 5 --scale fit", LINE, (8, 4)),
         "Scroll a line, flicker filter": ("--flicker-filter on", LINE, (8, 4))}
STEP_COUNT = 60  # Enough for each buffer's window to go round twice.
KERNEL_LOG_BYTES = 20_000
PEERS = ("kmscon", "kernel")


class CountedVm(arm.ArmBoard):
    def __init__(self, name):
        programs, kernel, options, self.environment = BOARDS[name]
        build = BUILD / f"bench/{programs}"
        run(ROOT / "tools/cross", programs, "make", "-C", ROOT, "-j4", f"BUILD={build}",
            f"CFLAGS=-O2 {options}", *(build / program for program in
                                       ("tvcond", "tvcon", "bench/probe", "bench/vbi")))
        super().__init__(kernel, arm.unpack_kernel(kernel),
                         arm.unpack(programs, PACKAGES), build, udev=True,
                         qemu=["-icount", "shift=0"])

    def command(self, console, flags=""):
        if console != "tvcond":
            return guest.CONSOLES[console]
        return f"{self.environment}tvcond --vt 2 {flags} -- /tmp/job"

    def millions(self):
        """The instructions that all tasks have run."""
        return int(self.sh("/busybox awk '/^cpu0/ { print $8 }' /proc/schedstat")) / 1e6


def count_steps(vm, console, flags, text):
    """Millions of instructions in each step: of the whole machine, and of tvcon's worker."""
    worker = "export WORKER=$(tvcon status | /busybox awk '/^worker_pid/ { print $2 }')"
    with guest.finished_job(vm, vm.command(console, flags), f"step {text} {STEP_COUNT}",
                            worker if console == "tvcond" else "") as columns:
        return [[count / 1e6 for count in column] for column in columns]


def step_rows(vm, board):
    peers = {text: {peer: median(count_steps(vm, peer, "", text)[0]) for peer in PEERS}
             for text in ("x", LINE)}
    for name, (flags, text, targets) in STEPS.items():
        progress(f"{board}: {name}")
        machine, worker = count_steps(vm, "tvcond", flags, text)
        target = targets and targets[list(BOARDS).index(board)]
        met = median(machine) < min(peers[text].values()) and median(worker) < (target or inf)
        yield [f"{board}: {name}", f"{median(worker):.2f}", f"{mean(worker):.2f}",
               f"{target or ''}", f"{median(machine):.3g}",
               *(f"{peers[text][peer]:.3g}" for peer in PEERS), VERDICTS[met]]


def pictures_a_second(vm, flags):
    guest.write_job(vm, "while /busybox cat /tmp/log; do :; done")
    sample = "tvcon status --json; /busybox cat /proc/uptime"
    with guest.running(vm, vm.command("tvcond", flags)):
        vm.wait_for("tvcon screen | /busybox grep .")
        lines = vm.sh(f"/busybox sleep 0.3; {sample}; /busybox sleep 2; {sample}").splitlines()
    frames = json.loads(lines[2])["frames"] - json.loads(lines[0])["frames"]
    return frames / (float(lines[3].split()[0]) - float(lines[1].split()[0]))


def flood_rows(vm, board):
    progress(f"{board}: floods")
    seconds = {}
    for console in ("tvcond", *PEERS):
        log = "short-log" if console == "kernel" else "log"
        with guest.finished_job(vm, vm.command(console), f"flood /tmp/{log} 2") as (times,):
            seconds[console] = min(times)
            if console == "tvcond":
                private = usage.memory(vm, console, "Pss_Anon")
    seconds["kernel"] *= guest.LOG_BYTES / KERNEL_LOG_BYTES
    rates = [pictures_a_second(vm, flags) for flags in ("", "--overscan 5 --scale fit")]
    starts = {console: min(guest.first_picture(vm, vm.command(console), vm.millions)
                           for _ in range(2))
              for console in ("tvcond", *PEERS)}

    def beside_peers(name, values):
        ours, *theirs = (values[console] for console in ("tvcond", *PEERS))
        return Row(f"{board}: {name}", f"{ours:,.0f} M",
                   ", ".join(f"{peer} {values[peer]:,.0f} M" for peer in PEERS),
                   "Beat both", ours < min(theirs))

    return [beside_peers("`cat` of a 1 MB boot log",
                         {console: 1000 * time for console, time in seconds.items()}),
            beside_peers("start to first picture", starts),
            Row(f"{board}: pictures a second in a flood, whole and fitted",
                ", ".join(f"{rate:.0f}" for rate in rates), "", "25", min(rates) >= 25),
            Row(f"{board}: private memory after two logs", f"{private} kB", "", "3 MB",
                private < 3000)]


def vbi_rows(vm, board):
    (seconds, usual, worst), (alone, _, _) = (
        map(float, vm.sh(f"/build/bench/vbi {magazines}").split()) for magazines in (8, 1))
    return [Row(f"{board}: making a frame of Teletext",
                f"{usual / 1e6:.2f} M (worst {worst / 1e6:.2f})", "", "1 M", usual < 1e6),
            Row("Sending 1,000 full subpages, in eight magazines and in one",
                f"{seconds:.0f} s, {alone:.0f} s", "", "", None)]


def counts():
    rows, steps = [], []
    for board in BOARDS:
        progress(f"booting {board}")
        with CountedVm(board) as vm:
            vm.sh("echo 0 >/sys/class/graphics/fbcon/cursor_blink")
            guest.copy_in(vm, "fonts.conf", guest.FONTS.encode())
            for name, size in (("log", guest.LOG_BYTES), ("short-log", KERNEL_LOG_BYTES)):
                guest.copy_in(vm, name, workloads.stream(workloads.boot_log, size))
            steps += step_rows(vm, board)
            rows += flood_rows(vm, board) + (vbi_rows(vm, board) if board == "ARMv6" else [])
    return rows, [markdown(["Millions of instructions", "Worker", "Its mean", "Target",
                            "Machine: tvcon", *PEERS, "Met"], steps)]
