"""What the programs say to someone who is new to them, or has made a slip."""

import os
import re

import pytest

from tests.cli.support import ROOT, TVCOND, Daemon, run, tvcon


def test_each_commands_help_explains_its_flags_and_gives_an_example():
    commands = re.findall(r"^  ([a-z]+) (.*)", tvcon("--help").stdout.decode(), re.M)
    assert len(commands) > 10
    for name, usage in commands:
        done = tvcon("--socket", "/no/such", name, "--help")
        flags, example = done.stdout.decode().split("\nExample:\n")
        assert f"tvcon {name}" in example and done.stderr == b""
        for flag in re.findall(r"--[a-z][a-z-]*", usage):
            assert re.search(rf"^  {flag}\b.*\n      [^(]", flags, re.M), (name, flag)


def test_the_manual_has_each_flag_that_a_commands_help_has():
    manual = (ROOT / "man/tvcon.1").read_text()
    for name in set(re.findall(r"^  ([a-z]+)", tvcon("--help").stdout.decode(), re.M)) - {"render"}:
        entries = "".join(re.findall(rf"(?ms)^\.It Cm {name} .*?(?=^\.It Cm|^\.Ss)", manual))
        flags = re.findall(r"^  --([a-z-]+)", tvcon(name, "--help").stdout.decode(), re.M)
        assert [flag for flag in flags if f"Fl -{flag}" not in entries and flag != "output"] == []


def test_all_help_fits_our_own_screen():
    usage = tvcon("--help").stdout.decode()
    helps = [usage, run(TVCOND, "--help").stdout.decode()] + [
        tvcon(name, "--help").stdout.decode() for name in re.findall(r"^  ([a-z]+)", usage, re.M)]
    assert len(helps) > 15
    assert [line for text in helps for line in text.splitlines() if len(line) > 64] == []


@pytest.mark.parametrize("key, value, warning", [
    ("autologin", "nobody-at-all", "no user 'nobody-at-all'"),
    ("autologin", "root", ""),
    ("serial", "/dev/ttyNONE0", "no port at /dev/ttyNONE0"),
    ("xkb-layout", "us,zz", "'zz'"),
    ("XKB_MODEL", "pc999", "no 'pc999'"),
    ("xkb-options", "ctrl:nocaps,ctrl:nosuch", "no 'ctrl:nosuch'"),
    ("xkb-layout", "de(nodeadkeys),gb", ""),
])
def test_a_name_that_the_machine_lacks_gets_a_warning(key, value, warning):
    with Daemon() as daemon:
        said = daemon.tvcon("set", key, value, check=False).stderr.decode()
    assert warning in said and said.count("\n") == bool(warning)


@pytest.mark.parametrize("words, warned", [(("tv.JPG",), True), (("tv.txt",), False),
                                           (("tv.jpg", "--as", "text"), False)])
def test_text_under_a_pictures_name_gets_a_warning(tmp_path, words, warned):
    done = tvcon("render", "-o", *words, input="hello", cwd=tmp_path)
    assert (tmp_path / words[0]).read_text().startswith("hello")
    assert (b"end the name in .png" in done.stderr) == warned


def test_make_without_the_libraries_says_what_to_install(tmp_path):
    done = run("make", "-C", ROOT, f"BUILD={tmp_path}", check=False,
               env={"PATH": os.environ["PATH"], "PKG_CONFIG_LIBDIR": str(tmp_path)})
    assert done.returncode != 0
    assert re.search(rb"cannot find .*libdrm.* sudo apt install .*libdrm-dev", done.stderr)


def test_a_flag_that_turns_something_off_says_so():
    assert re.search(rb"  --no-cec\n +do not use", run(TVCOND, "--help").stdout)


def test_the_daemon_warns_of_an_unknown_user_or_layout_as_it_starts():
    with Daemon(config="autologin = nobody-at-all\nxkb-layout = zz\n") as daemon:
        assert "no user 'nobody-at-all'" in daemon.messages() and "'zz'" in daemon.messages()
