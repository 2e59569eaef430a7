"""What the console costs, in counts that need no stopwatch. `make bench` has the timings."""

from tests.bench import usage, workloads

RIG = {"display": "hdmi"}
SMALL = "--resolution 720x480"
FLASH_PHASES_A_SECOND = 4
DATA_LIMIT_KB = 3 * 1024


def start_with(vm, text):
    vm.start(f"{SMALL} --cursor-blink off", command=f"sh -c \"printf '{text}'; exec cat\"")
    vm.wait_for_text("ready")


def wait_until_still(vm):
    """Any timer or polling that ran each second would keep this from ever returning."""
    vm.wait_for(lambda: usage.watch(vm, 2)[1:] == (0, 0), lambda: str(usage.watch(vm, 2)))


def test_an_idle_console_sleeps_and_a_key_costs_one_commit(vm):
    # A flashing space cannot be seen to flash, and must not keep it awake.
    start_with(vm, r"ready\033[5m \033[m")
    wait_until_still(vm)
    before = usage.commits(vm)
    vm.type("x")
    vm.wait_for_text("ready x")
    vm.wait_for(lambda: usage.commits(vm) > before)
    assert usage.watch(vm, 0.5).commits == 0
    assert usage.commits(vm) == before + 1


def test_flashing_costs_at_most_a_commit_for_each_phase(vm):
    start_with(vm, r"\033[5mready")
    vm.wait_for(lambda: usage.watch(vm, 0.5).commits > 0)
    activity = usage.watch(vm, 2)
    # One phase may begin at the very start, and a commit for an earlier one may be on its way.
    assert 0 < activity.commits <= activity.seconds * FLASH_PHASES_A_SECOND + 2


def test_memory_is_small_and_does_not_grow(vm):
    (vm.scratch / "log").write_bytes(workloads.stream(workloads.boot_log, 300_000))
    script = "cat /scratch/log; echo once; read x; for i in $(seq 10); do cat /scratch/log; done"
    vm.start(SMALL, command=f"sh -c '{script}; echo ten times; exec cat'")
    vm.wait_for_text("once")
    before = usage.memory(vm, "tvcond", "RssAnon")
    vm.type("\n")
    vm.wait_for_text("ten times")
    assert usage.memory(vm, "tvcond", "RssAnon") <= min(before + usage.NOISE_KB, DATA_LIMIT_KB)
