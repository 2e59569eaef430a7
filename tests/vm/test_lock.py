"""The lock on Debian, with its PAM and logind."""

import pytest

from tests.vm.console import kernel_console_text, shows_our_picture, switch_by_key
from tests.vm.debian import booted, logged_in, starts_from

SESSION = "$(loginctl show-user ann -p Display --value)"


def wait_until(vm, locked):
    vm.wait_for(lambda: vm.status()["locked"] == locked, vm.text)


def attach_as(vm, name):
    return vm.run_as(name, "timeout 60 script -qec 'tvcon attach' /dev/null </dev/null")


@pytest.mark.everyday
@starts_from(logged_in)
def test_only_the_password_unlocks_it(vm):
    vm.type("echo private$((6*7)); tvcon lock\n")
    assert "private" not in vm.wait_for_text("Locked")
    vm.wait_for(lambda: shows_our_picture(vm))
    vm.save("lock")
    for command in "screen --view console", "paste", "view console", "lend true":
        assert "locked" in vm.run_as("ann", f"tvcon {command}")
    assert "locked" in attach_as(vm, "ann")

    vm.sh(f"kill -KILL {vm.status()['worker_pid']}")
    vm.wait_for("tvcon status")
    assert "private" not in vm.text()
    switch_by_key(vm, 2)
    vm.wait_for(lambda: "tv login:" in kernel_console_text(vm, 2))
    switch_by_key(vm, 1)
    vm.wait_for(lambda: vm.press("shift-pgup") or "Password:" in vm.text())
    vm.type("wrong\n")
    assert "private" not in vm.wait_for_text("Wrong password")
    vm.save("lock-prompt")
    vm.type("sesame\n")
    text = vm.wait_for_text("private42")
    assert "sesame" not in text and "wrong" not in text
    assert "authentication failure" in vm.run("journalctl --sync; journalctl -n 40")


@starts_from(logged_in)
def test_logind_a_key_and_an_idle_time_lock_it(vm):
    vm.run(f"loginctl lock-session {SESSION}")
    wait_until(vm, True)
    vm.wait_for(lambda: vm.run(f"loginctl show-session {SESSION} -p LockedHint --value") == "yes")
    vm.run(f"loginctl unlock-session {SESSION}")
    wait_until(vm, False)

    vm.press("meta_l-l")
    wait_until(vm, True)
    vm.type("sesame\n")
    wait_until(vm, False)

    vm.tvcon("set", "lock-after", "1")
    wait_until(vm, True)
    vm.run(f"loginctl kill-session --signal KILL {SESSION}")
    vm.wait_for_text("tv login:")


@starts_from(booted)
def test_it_needs_a_user_with_a_password(vm):
    assert "nobody is logged in" in vm.tvcon("lock", check=False)
    assert "permission denied" in attach_as(vm, "ann")
    vm.run("tvcon set autologin bob --save; systemctl restart tvcon")
    vm.wait_for_text("$")
    assert "bob has no password" in vm.tvcon("lock", check=False)

    # A logout behind the lock must not let the automatic login open the console.
    vm.run("echo bob:word | chpasswd --crypt-method SHA256; tvcon lock")
    worker = vm.status()["worker_pid"]
    vm.run("pkill -KILL -u bob")
    vm.wait_for(lambda: vm.status()["worker_pid"] != worker)
    assert vm.status()["locked"]


@starts_from(logged_in)
def test_vlock_hides_the_history(vm):
    vm.type("echo private$((6*7)); seq 40; vlock\n")
    vm.wait_for_text("to unlock")
    vm.press("ret")
    vm.wait_for_text("Password:")
    vm.press("shift-pgup", "ctrl-shift-home", "ctrl-shift-l", "ctrl-shift-c", "meta_l-minus")
    assert "private42" not in vm.text() and vm.status()["view"] == "console"
    vm.press("ctrl-u")
    vm.type("sesame\n")
    vm.wait_for_text("ann@tv:~$")
    vm.press("ctrl-shift-l")
    vm.wait_for(lambda: vm.status()["view"] == "log")
