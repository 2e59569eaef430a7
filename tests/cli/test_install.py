"""make install and make uninstall, into a folder."""

import os
import re

from tests.cli.support import BUILD, ROOT, run, tvcon


def make(target, root, *variables):
    environment = {key: value for key, value in os.environ.items() if not key.startswith("MAKE")}
    as_built = [f"--old-file={BUILD}/{name}" for name in
                ("tvcond", "tvcon-worker", "tvcon", "tvcon-preview", "tvcon-preview-worker")]
    run("make", "-C", ROOT, *as_built, f"BUILD={BUILD}", target, f"DESTDIR={root}", *variables,
        env=environment)


def files_in(root):
    return {str(path.relative_to(root)) for path in root.rglob("*") if path.is_file()}


def test_everything_goes_under_the_prefix_and_comes_out_again(tmp_path):
    root = tmp_path / "a root"
    make("install", root, "PREFIX=/opt/tv")
    assert files_in(root) >= {
        "etc/tvcon/tvcon.conf", "opt/tv/bin/tvcon", "opt/tv/sbin/tvcond",
        "opt/tv/lib/sysusers.d/tvcon.conf", "opt/tv/lib/tmpfiles.d/tvcon.conf",
        "opt/tv/share/man/man1/tvcon.1", "opt/tv/share/man/man5/tvcon.conf.5",
        "opt/tv/share/man/man8/tvcond.8", "opt/tv/share/bash-completion/completions/tvcon",
    }
    units = root / "opt/tv/lib/systemd/system"
    unit = (units / "tvcon.service").read_text()
    assert "ExecStart=/opt/tv/sbin/tvcond " in unit and "@SBINDIR@" not in unit
    texts = "".join((units / name).read_text() for name in files_in(units))
    assert "@SBINDIR@" not in texts
    named = set(re.findall(r"\btvcon-\w+\.(?:service|path|timer)", texts))
    assert "tvcon-login.service" in named and named <= files_in(units)
    assert not re.search("@[A-Z]+@", texts)
    assert {path.name.removesuffix(".in") for path in ROOT.glob("systemd/tvcon-*")} <= (
        files_in(units))
    assert run(root / "opt/tv/bin/tvcon", "render", input="hi", cwd="/").stdout.startswith(b"hi\n")
    daemon = (root / "opt/tv/sbin/tvcond", "--output=headless", "--config=/dev/null",
              f"--socket={tmp_path}/s", "--", "true")
    run(*daemon)
    (root / "opt/tv/libexec/tvcon/tvcon-worker").rename(root / "opt/tv/sbin/tvcon-worker")
    run(*daemon)
    (root / "opt/tv/sbin/tvcon-worker").rename(root / "opt/tv/libexec/tvcon/tvcon-worker")

    make("uninstall", root, "PREFIX=/opt/tv")
    assert files_in(root) == set()


def test_edited_settings_are_kept(tmp_path):
    settings = tmp_path / "etc/tvcon/tvcon.conf"
    settings.parent.mkdir(parents=True)
    settings.write_text("mode = system\n")
    make("install", tmp_path)
    make("uninstall", tmp_path)
    assert files_in(tmp_path) == {"etc/tvcon/tvcon.conf"}
    assert settings.read_text() == "mode = system\n"


def test_the_package_has_the_programs_version():
    version = tvcon("--version").stdout.decode().split()[1]
    assert (ROOT / "debian/changelog").read_text().startswith(f"tvcon ({version})")
