"""`tvcon enable` and `tvcon disable`, on a system in a folder, with the real systemctl."""

import os
import resource
import subprocess

import pytest

from tests.cli.support import TVCON, assert_refused, run, tvcon

PI3, PI4, PI5 = (f"Raspberry Pi {name} Model B Rev 1.2" for name in "345")
OVERLAY = "dtoverlay=vc4-kms-v3d"
COMPOSITE = OVERLAY + ",composite"
TVOUT = "enable_tvout=1"
CONFIG = f"# Ours\ndtparam=audio=on\n\n{OVERLAY}\narm_boost=1\n\n[cm4]\notg_mode=1\n\n[all]\n"
CMDLINE = "console=tty1 root=PARTUUID=1234abcd-02 rootwait"
PAL_VIDEO = "video=Composite-1:720x576@50ie,tv_mode=PAL"
BOOT = "boot/firmware/"
SETTINGS = "etc/tvcon/tvcon.conf"
UNITS = "usr/lib/systemd/system/"


class System:
    def __init__(self, root, model=PI4, config=CONFIG, cmdline=CMDLINE + "\n", desktop=False):
        self.root = root
        self.write(UNITS + "tvcon.service",
                   "[Service]\nExecStart=/bin/true\n[Install]\nWantedBy=multi-user.target\n")
        for target in ("multi-user", "graphical"):
            self.write(f"{UNITS}{target}.target", "[Unit]\n")
        for folder in ("etc/systemd/system", "var/lib"):
            (root / folder).mkdir(parents=True)
        self.write(SETTINGS, "#norm = auto\n")
        self.write("sys/firmware/devicetree/base/model", model and model + "\0")
        self.write(BOOT + "config.txt", config)
        self.write(BOOT + "cmdline.txt", cmdline)
        self.systemctl("set-default", "graphical.target")
        if desktop:
            self.write(UNITS + "lightdm.service",
                       "[Service]\nExecStart=/bin/true\n[Install]\nAlias=display-manager.service\n")
            self.systemctl("enable", "lightdm")

    def write(self, name, text):
        if text is not None:
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_bytes(text.encode() if isinstance(text, str) else text)

    def read(self, name):
        return (self.root / name).read_bytes().decode()

    def lines(self, name="config.txt"):
        return [line for line in self.read(BOOT + name).splitlines() if line[:1] not in "#"]

    def files(self):
        return {str(path.relative_to(self.root)):
                os.readlink(path) if path.is_symlink() else path.read_bytes()
                for path in self.root.rglob("*") if path.is_symlink() or path.is_file()}

    def systemctl(self, *words):
        return run("systemctl", "--root", self.root, *words, check=False).stdout.decode().strip()

    def tvcon(self, *words, **options):
        return tvcon(*words, "--root", self.root, **options)

    def enable(self, norm="pal", **options):
        return self.tvcon("enable", "--yes", "--composite", norm, **options)

    def there_and_back(self, norm="pal"):
        """Yield once enabled. A second run changes nothing, and disable restores every byte."""
        before = self.files()
        self.enable(norm)
        after = self.files()
        for name, content in before.items():
            if name.endswith((".txt", ".conf")) and after[name] != content:
                assert after[name + ".before-tvcon"] == content
        assert b"nothing to change" in self.enable(norm).stdout and self.files() == after
        yield self
        self.tvcon("disable", "--yes")
        assert self.files() == before
        assert b"nothing to change" in self.tvcon("disable").stdout


def test_somebody_with_a_screen_reader_is_told_what_changes(tmp_path):
    system = System(tmp_path)
    system.write("usr/bin/brltty", "")
    assert b"BRLTTY is installed" in tvcon("enable", "--root", tmp_path, "--yes").stdout


@pytest.mark.parametrize("model, norm, tvout, word", [
    ("Raspberry Pi Model B Plus Rev 1.2", "pal", False, " vc4.tv_norm=PAL"),
    ("Raspberry Pi Zero 2 W Rev 1.0", "pal", False, " vc4.tv_norm=PAL"),
    (PI3, "ntsc", False, ""),
    (PI4, "pal", True, " vc4.tv_norm=PAL"),
    ("Raspberry Pi Compute Module 4 Rev 1.0", "ntsc", True, ""),
    (PI5, "pal", True, " " + PAL_VIDEO),
    (PI5, "ntsc", True, " video=Composite-1:720x480@60ie,tv_mode=NTSC"),
])
def test_each_model_gets_what_it_needs(tmp_path, model, norm, tvout, word):
    for pi in System(tmp_path, model, desktop=True).there_and_back(norm):
        assert pi.lines() == ["dtparam=audio=on", COMPOSITE, "arm_boost=1", "[cm4]", "otg_mode=1",
                              "[all]"] + [TVOUT] * tvout
        assert pi.read(BOOT + "cmdline.txt") == CMDLINE + word + "\n"
        assert pi.systemctl("is-enabled", "tvcon") == "enabled"
        assert pi.systemctl("get-default") == "multi-user.target"


@pytest.mark.parametrize("config, lines", [
    (OVERLAY, [COMPOSITE, TVOUT]),
    ("", [COMPOSITE, TVOUT]),
    (f"#{OVERLAY}\n", [COMPOSITE, TVOUT]),
    (f"\ufeff# Notepad\n{OVERLAY}\n", ["\ufeff# Notepad", COMPOSITE, TVOUT]),
    (f"{OVERLAY},cma-256,noaudio\n", [COMPOSITE + ",cma-256,noaudio", TVOUT]),
    (f"{OVERLAY}:cma-256\n", [OVERLAY + ":composite,cma-256", TVOUT]),
    (f"  {OVERLAY}-pi4 # KMS\n", [f"  {OVERLAY}-pi4,composite # KMS", TVOUT]),
    (f"{OVERLAY},noaudio,composite=off\n", [OVERLAY + ",noaudio,composite", TVOUT]),
    (f"{OVERLAY},composite=1\n{TVOUT}\n", [COMPOSITE + "=1", TVOUT]),
    (f"{OVERLAY}\nenable_tvout=0\nhdmi_enable_4kp60=1\n",
     [COMPOSITE, "enable_tvout=0", "hdmi_enable_4kp60=1", TVOUT, "hdmi_enable_4kp60=0"]),
    (f"[pi3]\n{OVERLAY}\n[PI4]\n{OVERLAY}\n",
     ["[pi3]", OVERLAY, "[PI4]", COMPOSITE, "[all]", TVOUT]),
    (f"[pi400]\n{OVERLAY}\n{TVOUT}\n", ["[pi400]", OVERLAY, TVOUT, "[all]", COMPOSITE, TVOUT]),
    (f"[none]\n[pi4]\ndtoverlay=vc4-fkms-v3d\n[all]\n{OVERLAY}\n",
     ["[none]", "[pi4]", "dtoverlay=vc4-fkms-v3d", "[all]", COMPOSITE, TVOUT]),
    (f"{OVERLAY}\n[gpio4=1]\n{TVOUT}\n", [COMPOSITE, "[gpio4=1]", TVOUT, "[all]", TVOUT]),
    (f"{OVERLAY}\ninclude absent.txt\n", [COMPOSITE, "include absent.txt", TVOUT]),
])
@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_config_txt_as_owners_leave_it(tmp_path, config, lines, end):
    for pi in System(tmp_path, config=config.replace("\n", end)).there_and_back():
        assert pi.lines() == lines
        text = pi.read(BOOT + "config.txt")
        assert text.count("\r\n") == (text.count("\n") if "\n" in config and end != "\n" else 0)


@pytest.mark.parametrize("cmdline, wanted", [
    (CMDLINE, CMDLINE + " vc4.tv_norm=PAL"),
    (CMDLINE + " \r\n\r\n", CMDLINE + " vc4.tv_norm=PAL \r\n\r\n"),
    ("vc4.tv_norm=SECAM " + CMDLINE, "vc4.tv_norm=PAL " + CMDLINE),
    (CMDLINE + " -- single", CMDLINE + " vc4.tv_norm=PAL -- single"),
    (CMDLINE + ' a="b vc4.tv_norm=c"', CMDLINE + ' a="b vc4.tv_norm=c" vc4.tv_norm=PAL'),
    ("video=Composite-1:720x480i,tv_mode=NTSC,margin_left=9 video=DSI-1:d " + CMDLINE,
     f"{PAL_VIDEO},margin_left=9 video=DSI-1:d {CMDLINE} vc4.tv_norm=PAL"),
])
def test_cmdline_txt_as_owners_leave_it(tmp_path, cmdline, wanted):
    for pi in System(tmp_path, cmdline=cmdline).there_and_back():
        assert pi.read(BOOT + "cmdline.txt") == wanted


def test_it_follows_the_files_that_config_txt_names(tmp_path):
    config = f"os_prefix=current/\ncmdline=line.txt\ninclude user.txt\n{TVOUT}\n"
    pi = System(tmp_path, config=config)
    pi.write(BOOT + "user.txt", f"[pi4]\n{OVERLAY}\n[all]\n")
    pi.write(BOOT + "current/line.txt", CMDLINE)
    for _ in pi.there_and_back():
        assert pi.read(BOOT + "config.txt") == config and pi.lines("cmdline.txt") == [CMDLINE]
        assert pi.lines("user.txt") == ["[pi4]", COMPOSITE, "[all]"]
        assert pi.lines("current/line.txt") == [CMDLINE + " vc4.tv_norm=PAL"]


@pytest.mark.parametrize("system, complaint", [
    ({"model": "Raspberry Pi 400 Rev 1.0"}, "no composite output"),
    ({"model": "Raspberry Pi 40 Model B"}, "older than"),
    ({"model": None}, "which model"),
    ({"config": None}, "mount the boot partition"),
    ({"config": "DO NOT EDIT THIS FILE\n"}, "not mounted"),
    ({"config": CONFIG.encode("utf-16")}, "line 1 has the control character 0"),
    ({"config": CONFIG.replace("\n", "\r")}, "line ends"),
    ({"config": f"\ufeff{OVERLAY}\n"}, "byte-order mark"),
    ({"config": "\ndtoverlay=vc4-fkms-v3d\n"}, "line 2: it loads the firmware's old"),
    ({"config": f"[EDID=VSC-TD2220]\n[pi4]\n{OVERLAY}\n"}, "line 3: only the firmware"),
    ({"config": "dtoverlay = vc4-kms-v3d\n"}, "without spaces"),
    ({"config": f"{OVERLAY}, noaudio\n"}, "remove the spaces"),
    ({"config": OVERLAY + ",noaudio" * 9}, "98 characters"),
    ({"config": f"{OVERLAY}\ndtparam=composite=off\n"}, "line 2: it turns composite"),
    ({"config": "include config.txt\n"}, "circle"),
    ({"config": "include ../../etc/tvcon/tvcon.conf\n"}, "on the boot partition"),
    ({"config": "boot_ramdisk=1\n"}, "boot.img"),
    ({"cmdline": None}, "cmdline.txt: it is missing"),
    ({"cmdline": ""}, "no root="),
    ({"cmdline": CMDLINE + "\nquiet\n"}, "more than one line"),
    ({"cmdline": CMDLINE + ' a="b'}, "quotation mark"),
    ({"cmdline": CMDLINE + " vc4.tv_norm=PAL vc4.tv_norm=NTSC"}, "twice"),
    ({"cmdline": CMDLINE + " quiet" * 91}, "600 characters"),
])
def test_what_it_cannot_be_sure_of_is_refused(tmp_path, system, complaint):
    pi = System(tmp_path, **system)
    before = pi.files()
    assert_refused(pi.enable(check=False), 1, complaint, "Nothing was changed")
    assert pi.files() == before


def test_disable_keeps_what_the_owner_has_changed_since(tmp_path):
    pi = System(tmp_path, config=f"{OVERLAY}\n[pi5]\narm_freq=2800\n")
    pi.enable("pal")
    pi.enable("ntsc")
    assert pi.lines("cmdline.txt") == [CMDLINE + " vc4.tv_norm=NTSC"]
    pi.write(BOOT + "cmdline.txt", pi.read(BOOT + "cmdline.txt").replace("1234abcd", "99") + " ")
    pi.write(BOOT + "config.txt",
             pi.read(BOOT + "config.txt").replace(",composite", ",composite,cma-64") + "gpio=4\n")
    pi.tvcon("disable", "--yes")
    assert pi.read(BOOT + "cmdline.txt") == CMDLINE.replace("1234abcd", "99") + "\n "
    assert pi.read(BOOT + "config.txt") == (
        f"{OVERLAY},cma-64\n[pi5]\narm_freq=2800\n[all]\ngpio=4\n")


def test_disable_needs_no_copy_and_no_file_that_enable_left_alone(tmp_path):
    pi = System(tmp_path)
    pi.enable("ntsc")
    (tmp_path / BOOT / "config.txt.before-tvcon").unlink()
    pi.tvcon("disable", "--yes")
    assert pi.read(BOOT + "config.txt") == CONFIG
    pi.write(BOOT + "config.txt", CONFIG + "\x1a")
    for command in ("enable", "disable"):
        pi.tvcon(command, "--yes")
        assert pi.systemctl("is-enabled", "tvcon") == command + "d"


def test_disable_mends_a_card_in_another_computer(tmp_path):
    pi = System(tmp_path)
    pi.enable()
    (tmp_path / "sys/firmware/devicetree/base/model").unlink()
    (tmp_path / BOOT / "config.txt").unlink()
    pi.write(BOOT + "cmdline.txt", "")
    pi.tvcon("disable", "--yes")
    assert (pi.read(BOOT + "config.txt"), pi.lines("cmdline.txt")) == (CONFIG, [CMDLINE])


@pytest.mark.parametrize("system, settings", [
    ({"model": "Libre Computer AML-S905X-CC", "config": None}, "#norm = auto\n"),
    ({"model": None, "config": None}, "NORM: secam # old\r\nblank = 0"),
    ({"config": "# Do not modify this file!\n#\n# It is automatically generated.\n"}, ""),
    ({}, "norm = ntsc\n"),
])
def test_the_norm_is_saved_where_the_kernel_cannot_be_told(tmp_path, system, settings):
    board = System(tmp_path, **system)
    board.write(SETTINGS, settings)
    (tmp_path / SETTINGS).chmod(0o600)
    for _ in board.there_and_back():
        assert (tmp_path / f"{SETTINGS}.before-tvcon").stat().st_mode & 0o777 == 0o600
        for norm in ("ntsc", "pal"):
            board.enable(norm)
            assert [line for line in board.read(SETTINGS).splitlines()
                    if line.lower().startswith("norm")] == [f"norm = {norm}"]
        assert board.systemctl("is-enabled", "tvcon") == "enabled"
        assert not system or board.lines("cmdline.txt") == [CMDLINE]


def test_it_shows_the_changes_and_asks(tmp_path):
    pi = System(tmp_path, desktop=True)
    before = pi.files()
    shown = pi.tvcon("enable", "--composite", "pal", "--dry-run").stdout.decode()
    for line in ("systemctl enable tvcon.service", "systemctl set-default multi-user.target",
                 f"- {OVERLAY}", f"+ {COMPOSITE}", f"+ {TVOUT}", f"+ {CMDLINE} vc4.tv_norm=PAL"):
        assert f"  {line}\n" in shown
    assert "arm_boost" not in shown
    for answers, complaint in (("", "--yes"), ("y\n\n", "stopped"), ("y\nwhat\nNo\n", "stopped")):
        assert_refused(pi.tvcon("enable", input=answers, check=False), 1, complaint)
    assert pi.files() == before
    assert b"desktop stays on" in pi.tvcon("enable", input="n\ny\n").stdout
    pi.tvcon("enable", "--yes", "--keep-desktop")
    assert pi.files().keys() - before.keys() == {
        "etc/systemd/system/multi-user.target.wants/tvcon.service"}
    assert pi.systemctl("get-default") == "graphical.target"


def test_disable_leaves_a_desktop_off_that_the_owner_turned_off(tmp_path):
    pi = System(tmp_path, desktop=True)
    pi.systemctl("set-default", "multi-user.target")
    for _ in pi.there_and_back():
        assert pi.systemctl("get-default") == "multi-user.target"


def test_a_unit_that_cannot_be_enabled_stops_everything(tmp_path):
    pi = System(tmp_path)
    pi.systemctl("mask", "tvcon")
    assert_refused(pi.enable(check=False), 1, "unmask")
    pi.systemctl("unmask", "tvcon")
    pi.write("etc/systemd/system/multi-user.target.wants", "not a folder")
    before = pi.files()
    assert_refused(pi.enable(check=False), 1, "systemctl enable failed", "Nothing was changed")
    assert pi.files() == before
    (tmp_path / UNITS / "tvcon.service").unlink()
    assert_refused(pi.enable(check=False), 1, "not installed")


def test_without_systemd_it_does_the_rest(tmp_path):
    pi = System(tmp_path)
    assert_refused(pi.tvcon("enable", check=False, env={"PATH": "/none"}), 1, "no systemd")
    assert b"no systemd" in pi.enable(env={"PATH": "/none"}).stdout and COMPOSITE in pi.lines()


@pytest.mark.parametrize("room", [0, len(CONFIG), len(CMDLINE) + 400])
def test_a_write_that_fails_takes_the_others_back(tmp_path, room):
    pi = System(tmp_path, cmdline=CMDLINE + " " * 400 * (room > len(CONFIG)))
    before = pi.files()
    done = pi.enable(check=False,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert_refused(done, 1, "File too large", "Nothing was changed")
    assert pi.files() == before


def test_a_file_that_changes_during_the_question_is_left_alone(tmp_path):
    pi = System(tmp_path)
    with subprocess.Popen([TVCON, "enable", "--composite", "pal", "--root", tmp_path],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          stderr=subprocess.PIPE) as asking:
        assert b"[y/N]" in os.read(asking.stdout.fileno(), 4096)
        pi.write(BOOT + "cmdline.txt", "root=/dev/sda2")
        before = pi.files()
        assert b"has just been changed" in asking.communicate(b"y\n")[1]
    assert pi.files() == before
