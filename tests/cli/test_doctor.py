"""`tvcon doctor`, on saved reports. An owner's report can stand in for one of these."""

import json

import pytest

from tests.cli.support import TVCOND, assert_refused, run, tvcon

HD = ["1920x1080@60 148500 1920 2008 2052 2200 1080 1084 1089 1125 0x5 0x48"]
PAL = ["720x576i@50 13500 720 732 796 864 576 581 587 625 0x1a 0x48"]
HDMI = {"name": "HDMI-A-1", "status": "connected", "modes": HD}
UNPLUGGED = {"name": "HDMI-A-1", "status": "disconnected", "modes": []}
COMPOSITE = {"name": "Composite-1", "status": "unknown", "modes": PAL}
WRITEBACK = {"name": "Writeback-1", "status": "unknown", "modes": []}
ENABLED = {"Id": "tvcon.service", "LoadState": "loaded", "UnitFileState": "enabled",
           "ActiveState": "active"}
STOPPED = {**ENABLED, "ActiveState": "inactive"}


def cards(*connectors):
    return [{"node": "/dev/dri/card0", "driver": "v3d"},
            {"node": "/dev/dri/card1", "driver": "vc4", "connectors": [*connectors, WRITEBACK]}]


def without_daemon(**units):
    return {"daemon": None, "programs_on_cards": [], "systemd": units}


WELL = {
    "root": True, "board": "Raspberry Pi 4 Model B Rev 1.4", "cards": cards(HDMI),
    "config_txt_path": "/boot/firmware/config.txt", "config_txt": ["dtoverlay=vc4-kms-v3d"],
    "settings": {"output": "auto", "resolution": "auto"}, "systemd": {"tvcon": ENABLED},
    "daemon": {"vt": 1, "active": True, "view": "console", "output": "HDMI-A-1",
               "video_mode": "1920x1080@60"},
    "vt_in_front": "tty1", "programs_on_cards": ["tvcond", "systemd-logind"],
}


def judge(tmp_path, changes):
    (tmp_path / "report").write_text(json.dumps({**WELL, **changes}))
    return tvcon("doctor", tmp_path / "report", check=False)


@pytest.mark.parametrize("changes, advice", [
    ({"cards": []}, "dtoverlay=vc4-kms-v3d under [all] in /boot/firmware/config.txt"),
    ({"screen_reader": "BRLTTY", "settings": {"screen-reader": "off"}}, "BRLTTY is installed, but"),
    ({"cards": [], "cmdline": ["nomodeset"]}, "Remove nomodeset"),
    ({"cards": [], "board": ""}, "this board's display driver"),
    ({"cards": [{"node": "/dev/dri/card0", "error": "Permission denied"}]}, "sudo tvcon doctor"),
    ({"cards": cards(UNPLUGGED)}, "check the cable"),
    ({"settings": {"output": "composite"}}, "tvcon enable --composite"),
    ({"settings": {"output": "composite"},
      "config_txt": ["dtoverlay=vc4-kms-v3d,composite", "enable_tvout=1"]}, "under [all]"),
    ({"settings": {"output": "HDMI-A-2"}}, "does not exist"),
    ({"settings": {"output": "hdmi"}, "cards": cards(UNPLUGGED, COMPOSITE)}, "no display on it"),
    ({"settings": {"output": "headless"}}, "headless"),
    ({"settings": {"resolution": "1280x720"}}, "set resolution auto"),
    ({"cards": cards({**HDMI, "modes": []})}, "video=HDMI-A-1:"),
    ({"plymouth": True}, "plymouth quit"),
    ({"programs_on_cards": ["tvcond", "kodi"]}, "program kodi"),
    (without_daemon(tvcon=STOPPED, display_manager={**ENABLED, "Id": "gdm.service"}),
     "sudo tvcon enable"),
    (without_daemon(tvcon=STOPPED, rivals=[{**ENABLED, "Id": "kiosk.service"}]), "kiosk.service"),
    (without_daemon(tvcon={"LoadState": "not-found"}), "not installed"),
    (without_daemon(tvcon={**STOPPED, "UnitFileState": "disabled"}), "sudo tvcon enable"),
    (without_daemon(tvcon={**ENABLED, "ActiveState": "failed"}), "journalctl"),
    (without_daemon(tvcon=STOPPED), "systemctl start tvcon"),
    (without_daemon(), "tvcond --vt 1"),
    ({"daemon": {"vt": 1, "active": True}}, "has no picture"),
    ({"bad_settings": 2}, "Bad settings: 2"),
    ({"mini_uart": True, "settings": {"framing": "7E1"}}, "dtoverlay=disable-bt"),
    ({"mini_uart": True, "settings": {"framing": "8N2"}}, "not 8N2"),
])
def test_each_fault_is_one_problem(tmp_path, changes, advice):
    done = judge(tmp_path, changes)
    problems = [line for line in done.stdout.decode().split("\n") if line.startswith("Problem")]
    assert done.returncode == 1 and len(problems) == 1, problems
    assert advice in problems[0]


@pytest.mark.parametrize("changes, note", [
    ({}, "showing its console view on HDMI-A-1"),
    ({"settings": {"output": "card1-HDMI-A-1", "resolution": "1920x1080"}}, "showing"),
    ({"cards": cards(HDMI, COMPOSITE)}, "set output composite"),
    ({"cards": cards(COMPOSITE)}, "HDMI is off"),
    ({"cards": [], "framebuffers": ["0 BCM2708 FB"]}, "mode that the firmware chose"),
    ({"vt_in_front": "tty3"}, "Ctrl+Alt+F1"),
    ({"daemon": {**WELL["daemon"], "blanked": True}}, "Press a key"),
    ({"cards": cards(HDMI, {**COMPOSITE, "name": "TV-1"})}, "set output TV-1 --save"),
    ({"mini_uart": True, "settings": {"framing": "8n1"}}, "showing"),
    ({"mini_uart": False, "settings": {"framing": "7E1"}}, "showing"),
    ({"config_txt": ["overscan_left=16", "disable_fw_kms_setup=1"]}, "overscan_ lines"),
    ({"config_txt": ["sdtv_mode=2"]}, "ignores sdtv_mode"),
    ({"version": "9.1", "daemon": {**WELL["daemon"], "version": "0.2.0"}}, "0.2.0 is still"),
    ({"daemon_replaced": True}, "installed anew"),
    ({"systemd": {"tvcon": {**ENABLED, "NeedDaemonReload": "yes"}}}, "daemon-reload"),
    ({"autologin": {"on": True}}, "no password"),
    ({"autologin": {"refused": True}}, "in spite of an autologin"),
])
def test_what_may_be_wanted_is_only_a_note(tmp_path, changes, note):
    done = judge(tmp_path, changes)
    assert done.returncode == 0 and note in done.stdout.decode(), done.stdout


def test_a_report_is_only_text(tmp_path):
    odd = {"cards": [1, {"connectors": [[], {"name": "\x1b[2J%n", "modes": 7}]}], "systemd": [],
           "programs_on_cards": [None, "\x1b]0;x\a"], "settings": "no", "daemon": {"vt": 2**40}}
    done = judge(tmp_path, odd)
    assert done.returncode == 1 and b"\x1b" not in done.stdout
    for content, complaint in (("{", "line 1"), ("[]", "not a report")):
        (tmp_path / "report").write_text(content)
        assert_refused(tvcon("doctor", tmp_path / "report", check=False), 1, complaint)


def test_the_daemon_prints_its_settings_without_starting(tmp_path):
    (tmp_path / "conf").write_text("overscan = 4\nnorn = pal\nautologin = nobody-at-all\n")
    done = run(TVCOND, "--dump-config", "--config", tmp_path / "conf", "--baud", "300")
    assert {"overscan = 4", "baud = 300"} <= set(done.stdout.decode().split("\n"))
    assert b"line 2" in done.stderr and b"no user 'nobody-at-all'" in done.stderr
