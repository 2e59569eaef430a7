"""Displays come and go, and the shell and its text outlive them."""

import os

from tests.vm.displays import (DRIVER, PARAMETERS, PLUGGED, fit_card, refusal, remove_card,
                               start_exact, wait_for_picture, wait_for_status)

RIG = {"display": "none"}
MANY = 1000 if os.environ.get("SOAK") else 50
FULL_HD, HD = (1920, 1080), (1280, 720)
MOST_SNAPSHOTS = 10  # They come and go: at most two for each of four views and the stage.

# These wait with the shell's own commands, as starting a program costs far more than a cycle.
CYCLES = f"""
is_lit() {{
    [ -e {DRIVER}/faketv ] && read -r now <{PARAMETERS}/commits && [ $now -gt $before ]
}}
has_card() {{
    for fd in /proc/$worker/fd/*; do [ $fd -ef /dev/dri/card? ] && return; done
}}
for cycle in $(seq $cycles); do
    echo 0 >{PLUGGED}
    while has_card; do :; done
    read -r before <{PARAMETERS}/commits
    echo 1 >{PLUGGED}
    until is_lit; do :; done
    echo faketv >{DRIVER}/unbind
    read -r before <{PARAMETERS}/commits
    echo faketv >{DRIVER}/bind
    until is_lit; do :; done
done"""


def test_it_waits_for_a_display_and_follows_it(vm):
    vm.modprobe("vgem")  # A card that only renders, and that stays for the other tests.
    assert "HDMI-A-1" in refusal(vm, "tvcond --vt 2 --output hmdi -- cat")
    start_exact(vm)
    assert vm.status()["output"] == "none"
    assert vm.messages() == "tvcond: no display is connected; waiting for one\n"

    fit_card(vm, "hdmi=1")
    wait_for_picture(vm, FULL_HD, 3)
    vm.sh(f"echo 0 >{PLUGGED}")
    wait_for_status(vm, output="none")
    vm.type("dark")
    vm.sh(f"echo 1 >{PARAMETERS}/other_tv; echo 1 >{PLUGGED}")
    wait_for_picture(vm, HD, 2)
    wait_for_status(vm, video_mode="1280x720@50")

    # So quickly that only the modes tell.
    vm.sh(f"echo 0 >{PARAMETERS}/other_tv; echo change >/sys/class/drm/card1/uevent")
    wait_for_status(vm, video_mode="1920x1080@60")

    vm.sh("/busybox chvt 3")
    fit_card(vm)
    vm.sh("/busybox chvt 2")
    wait_for_picture(vm, (720, 480), 1, filtered=True)
    assert "ready dark" in vm.text()


def test_a_connector_that_a_flag_names_is_waited_for(vm):
    remove_card(vm)
    start_exact(vm, "--output HDMI-A-1")
    fit_card(vm, "both=1")
    wait_for_status(vm, output="HDMI-A-1")
    vm.sh(f"echo 0 >{PLUGGED}")
    wait_for_status(vm, output="none")


def test_many_cycles_leak_nothing(vm):
    fit_card(vm, "hdmi=1 scaler=1")
    # Each cycle makes the kernel write a line, which the log view would keep.
    start_exact(vm, "--mode system --no-kernel-log")
    status = vm.status()

    def use_after(cycles):
        for done in range(0, cycles, 50):
            vm.sh(f"cycles={min(cycles - done, 50)} worker={status['worker_pid']}{CYCLES}")
        wait_for_picture(vm, FULL_HD, 6)
        assert int(vm.sh(f"ls -l /proc/{status['monitor_pid']}/fd | grep -c snapshot",
                         check=False)) <= MOST_SNAPSHOTS
        return [[int(word) for word in vm.sh(
            f"""cd /proc/{pid}; ls -l fd | grep -vc snapshot; wc -l <maps
            awk '/^(VmSize|RssAnon)/ {{ print $2 }}' status""").split()]
                for pid in (status["monitor_pid"], status["worker_pid"])]

    for before, after in zip(use_after(3), use_after(MANY)):
        assert after[:2] == before[:2], "descriptors and mappings"
        # The heap may once need room for another set of buffers, which it then leaves untouched.
        assert after[2] <= before[2] + 1536 and after[3] <= before[3] + 64, (before, after)
    assert vm.status()["worker_pid"] == status["worker_pid"]
    vm.type("alive")
    vm.wait_for_text("ready alive")
