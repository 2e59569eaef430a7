"""Counts instructions on ARM kernels, whose clock QEMU moves by a nanosecond for each.

A count says nothing of caches or memory.
"""

import json
from statistics import mean, median

from tests.bench import guest, usage, workloads
from tests.bench.table import Row, markdown, progress
from tests.cli.support import BUILD, ROOT
from tests.vm import arm, boards, package
from tests.vm.kernel import run

# name: (the programs' architecture, the kernel's, compiler options, the daemon's environment)
BOARDS = {"ARMv6": ("armel", "armhf", "-march=armv6+fp -mfloat-abi=softfp -marm",
                    "env TVCON_KERNELS=plain "),
          "arm64": ("arm64", "arm64", "", "")}
PACKAGES = ("busybox-static coreutils dash kmod libc-bin udev xkb-data kmscon fonts-dejavu-core "
            "libdrm2 libevdev2 libjansson4 libseccomp2 libutf8proc-dev libjpeg-dev "
            "libfreetype6 libgif7 libwebpdemux2 libmd4c0 libexpat1").split()
PROGRAMS = "tvcond tvcon-worker tvcon bench/probe bench/vbi bench/animation".split()
LINE = "'%s\n'"
# name: (flags, what is written)
STEPS = {"One key": ("", "x"),
         "Scroll a line": ("", LINE),
         "Scroll a line, with overscan": ("--overscan 5", LINE),
         "Scroll a line, with the flicker filter": ("--flicker-filter on", LINE),
         "Scroll a line, where the plane cannot": ("--no-hardware-scaling", LINE),
         "Scroll a line, with `scale = fit`": ("--overscan 5 --scale fit", LINE)}
COMPOSITE_STEPS = {"One key": ("--norm pal", "x"), "Scroll a line, NTSC": ("--norm ntsc", LINE),
                   "Scroll a line, PAL": ("--norm pal", LINE)}
STEP_COUNT = 60  # Enough for each buffer's window to go round twice.
KERNEL_LOG_BYTES = 20_000
PEERS = ("kmscon", "kernel")


class Counted(arm.ArmVm):
    """The programs of `board`, from the build folder. Its clock counts instructions."""

    board = "ARMv6"

    def __init__(self, architecture, _release=None, kernel=package.HOST, qemu=(), **options):
        programs, _, flags, self.environment = BOARDS[self.board]
        build = BUILD / f"bench/{programs}"
        run(ROOT / "tools/cross", programs, "make", "-C", ROOT, "-j4", f"BUILD={build}",
            f"CFLAGS=-O2 {flags}", *(build / name for name in PROGRAMS))
        arm.ArmBoard.__init__(self, architecture, arm.unpack_kernel(architecture, kernel),
                              package.unpack(programs, PACKAGES), build,
                              qemu=[*qemu, "-icount", "shift=0"], **options)

    _finish_boot = arm.ArmBoard._finish_boot

    def command(self, console, flags=""):
        if console != "tvcond":
            return guest.CONSOLES[console]
        return f"{self.environment}tvcond --vt 2 {flags} -- /tmp/job"

    def millions(self):
        """The instructions that all tasks have run."""
        return int(self.sh("/busybox awk '/^cpu0/ { print $8 }' /proc/schedstat")) / 1e6


class CountedVm(Counted):
    """With a plain display at 720p."""

    def __init__(self, board):
        self.board = board
        super().__init__(BOARDS[board][1], udev=True)


class CountedPi(boards.Pi, Counted):
    """With the Raspberry Pi's own driver on composite."""

    def __init__(self, board):
        self.board = board
        super().__init__("composite")


def count_steps(vm, console, flags, text):
    """Millions of instructions in each step: of the whole machine, and of tvcon's worker."""
    worker = "export WORKER=$(tvcon status | /busybox awk '/^worker_pid/ { print $2 }')"
    with guest.finished_job(vm, vm.command(console, flags), f"step {text} {STEP_COUNT}",
                            worker if console == "tvcond" else "") as columns:
        return [[count / 1e6 for count in column] for column in columns]


def step_rows(vm, board):
    peers = {text: {peer: median(count_steps(vm, peer, "", text)[0]) for peer in PEERS}
             for text in ("x", LINE)}
    for name, (flags, text) in STEPS.items():
        progress(f"{board}: {name}")
        machine, worker = count_steps(vm, "tvcond", flags, text)
        yield [f"{board}: {name}", f"{median(worker):.2f}", f"{mean(worker):.2f}",
               f"{median(machine):.3g}", *(f"{peers[text][peer]:.3g}" for peer in PEERS)]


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
    rates = [pictures_a_second(vm, flags) for flags in ("", "--overscan 5")]
    starts = {console: min(guest.first_picture(vm, vm.command(console), vm.millions)
                           for _ in range(2))
              for console in ("tvcond", *PEERS)}

    def beside_peers(name, values):
        return Row(f"{board}: {name}", f"{values['tvcond']:,.0f} M",
                   ", ".join(f"{peer} {values[peer]:,.0f} M" for peer in PEERS))

    return [beside_peers("`cat` of a 1 MB boot log",
                         {console: 1000 * time for console, time in seconds.items()}),
            beside_peers("start to first picture", starts),
            Row(f"{board}: pictures a second in a flood, without and with overscan",
                ", ".join(f"{rate:.0f}" for rate in rates)),
            Row(f"{board}: private memory after two logs", f"{private} kB")]


def vbi_rows(vm, board):
    (seconds, usual, worst), (alone, _, _) = (
        map(float, vm.sh(f"/build/bench/vbi {magazines}").split()) for magazines in (8, 1))
    return [Row(f"{board}: making a frame of Teletext",
                f"{usual / 1e6:.2f} M (worst {worst / 1e6:.2f})"),
            Row("Sending 1,000 full subpages, in eight magazines and in one",
                f"{seconds:.0f} s, {alone:.0f} s")]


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
    return rows, [markdown(["Millions of instructions, at 720p", "Worker", "Its mean",
                            "Machine: tvcon", *PEERS], steps)]


def composite():
    steps = []
    for board in BOARDS:
        progress(f"booting a Pi for {board}")
        with CountedPi(board) as vm:
            for name, (flags, text) in COMPOSITE_STEPS.items():
                _, worker = count_steps(vm, "tvcond", flags, text)
                steps.append([f"{board}: {name}", f"{median(worker):.2f}", f"{mean(worker):.2f}"])
    return [], [markdown(["Millions of instructions, on composite", "Worker", "Its mean"], steps)]
