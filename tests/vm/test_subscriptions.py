"""The unit that fetches, with this machine's curl, git and svn, against servers in the guest."""

import re
import shutil
import tarfile

from tests.cli.pages import tti
from tests.cli.support import run
from tests.cli.test_page_texts import rss
from tests.vm.debian import booted, starts_from

# Each program notes who runs it, and what it may write to.
WRAPPER = """#!/bin/sh
echo "$(id -un) $(grep Seccomp: /proc/self/status | cut -f2) $(test -w /srv || echo ro)" \\
    >>"${{STATE_DIRECTORY:-/tmp}}/.runs"
export GIT_EXEC_PATH=/usr/local/bin
exec /opt/host/ld-linux-x86-64.so.2 --library-path /opt/host /opt/host/{} "$@"
"""


def lend_programs(root):
    (root / "usr/local/bin").mkdir(parents=True)
    (root / "opt/host").mkdir(parents=True)
    helper = run("git", "--exec-path").stdout.decode().strip() + "/git-remote-http"
    for path in *map(shutil.which, ["curl", "git", "svn", "svnserve", "busybox"]), helper:
        name = path.split("/")[-1]
        for file in path, *re.findall(r"(/\S+) \(", run("ldd", path, check=False).stdout.decode()):
            shutil.copy(file, root / "opt/host")
        (root / "usr/local/bin" / name).write_text(WRAPPER.format(name))
        (root / "usr/local/bin" / name).chmod(0o755)


def publish(folder):
    (work := folder / "work").mkdir(parents=True)
    (folder / "news.rss").write_text(rss(("Frost", "Tonight")))
    (work / "a.tti").write_text(tti(400, "From Subversion"))
    run("svnadmin", "create", folder / "repo")
    run("svn", "import", "-m", "x", work, f"file://{folder}/repo")
    (work / "a.tti").write_text(tti(300, "From git"))
    for words in ["init"], ["add", "."], ["commit", "-m", "x"], ["update-server-info"]:
        run("git", "-C", work, "-c", "user.name=t", "-c", "user.email=t@example.org", *words)


@starts_from(booted)
def test_subscriptions_are_fetched_without_privileges_and_come_back_with_tvcon(vm, tmp_path):
    def shows(number, text):
        vm.wait_for(lambda: text in vm.run(f"tvcon page {number}; tvcon screen", check=False),
                    lambda: vm.run("journalctl -n 40"))

    lend_programs(tmp_path)
    publish(tmp_path / "srv/www")
    with tarfile.open(vm.scratch / "more.tar", "w") as archive:
        for name in "usr/local/bin", "opt/host", "srv/www":
            archive.add(tmp_path / name, name)
    vm.sh("/busybox chroot /proc/1/root tar -x -C / </scratch/more.tar")
    vm.run("""chmod 777 /srv
        systemd-run -u web /opt/host/busybox httpd -f -p 127.0.0.1:80 -h /srv/www
        systemd-run -u svn svnserve -d --foreground --listen-host 127.0.0.1 -r /srv/www""")
    vm.wait_for(lambda: vm.run("grep -c ' 0A ' /proc/net/tcp", check=False) == "2")
    vm.run("""tvcon page --subscribe http://127.0.0.1/news.rss --name news
        tvcon page --subscribe http://127.0.0.1/work/.git --name git
        tvcon page --subscribe svn://127.0.0.1/repo --name svn""")
    assert set(vm.run("cat /var/lib/tvcon-fetch/.runs").split("\n")) == {"tvcon-fetch 2 ro"}
    assert vm.run("systemctl is-enabled tvcon-fetch.timer; systemctl is-active tvcon-fetch.timer"
                  ).split() == ["enabled", "active"]

    vm.run("systemctl stop web svn tvcon; systemctl start tvcon")
    for number, text in (201, "Tonight"), (300, "From git"), (400, "From Sub"), (106, "stale"):
        shows(number, text)
    vm.save("subscriptions")
    vm.run("for name in news git svn; do tvcon page --unsubscribe $name; done")
    assert "only the built-in" in vm.run("tvcon page --list; ls /var/lib/tvcon-fetch")
    assert vm.run("systemctl is-enabled tvcon-fetch.timer", check=False) == "disabled"
