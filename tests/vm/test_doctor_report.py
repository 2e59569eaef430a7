"""`tvcon doctor` on a real kernel's cards."""

import json

RIG = {"display": "none", "cmdline": "ip=192.0.2.7 video=HDMI-A-1:1280x720"}


def test_it_says_that_there_is_no_driver(vm):
    assert "Problem: There is no KMS display driver" in vm.tvcon("doctor", check=False)


def test_its_report_has_the_card_and_nothing_private(vm):
    vm.modprobe("faketv hdmi=1")
    vm.start(config="autologin = secret-name\nlogin = secret-command\nsecret-line\n")
    vm.wait_for(lambda: vm.status()["video_mode"])
    saved = vm.tvcon("doctor", "--json", "--config", "/tmp/tvcon.conf")
    assert "secret" not in saved and "192.0.2.7" not in saved
    report = json.loads(saved)
    card, = report["cards"]
    assert (card["driver"], card["in_use"], report["programs_on_cards"]) == (
        "faketv", True, ["tvcond"])
    assert any(mode.startswith("1280x720@60 74250 ") for mode in card["connectors"][0]["modes"])
    assert "XR24" in card["primary_planes"][0]["formats"]
    assert "video=HDMI-A-1:1280x720" in report["cmdline"] and report["bad_settings"] == 2

    findings = vm.tvcon("doctor", "--config", "/tmp/tvcon.conf", check=False)
    assert findings.count("Problem") == 2 and "no user 'secret-name'" in findings
    assert "showing its console view on HDMI-A-1" in findings
