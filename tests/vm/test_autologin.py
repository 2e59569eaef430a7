"""Who gets a shell without a password, beside a real systemd's units."""

from tests.vm.debian import booted, starts_from

DROP_IN = "/etc/systemd/system/getty@tty1.service.d/autologin.conf"


def restart_with(vm, options):
    vm.run(f"""mkdir -p $(dirname {DROP_IN})
        printf '%s\\n' '[Service]' ExecStart= "ExecStart=-/sbin/agetty {options} %I" >{DROP_IN}
        systemctl reset-failed; systemctl restart tvcon""")


def assert_prompts(vm, why):
    vm.wait_for_text("No automatic login")  # The last session may still be on the screen.
    text = vm.wait_for_text("tv login:")
    status = vm.status()
    assert text.startswith("No automatic login") and "automatic login)" not in text
    assert not status["autologin"] and why in status["autologin_refused"]


@starts_from(booted, each_release=True)
def test_only_a_plain_autologin_is_followed(vm):
    restart_with(vm, "--autologin root --login-program /usr/bin/top")
    assert_prompts(vm, "another program")
    vm.save("autologin-refused")
    restart_with(vm, "-o '-p -- ann' --autologin ann")
    assert_prompts(vm, "other options")

    restart_with(vm, "--autologin ann --noclear")
    vm.wait_for_text("ann@tv:~$")
    assert (vm.status()["autologin"], vm.status()["autologin_from"]) == ("ann", DROP_IN)
    vm.run("systemctl mask getty@tty1")
    vm.press("ctrl-d")
    assert_prompts(vm, "masks")


@starts_from(booted)
def test_the_login_setting_leads_its_session_on_the_first_console_only(vm):
    vm.run("tvcon set login 'login -f ann' --save; systemctl restart tvcon")
    vm.wait_for_text("ann@tv:~$")
    vm.run("systemctl start tvcon@tty3")
    assert "ann" not in vm.wait_for_text("tv login:", vt=3)
