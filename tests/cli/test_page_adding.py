"""tvcon page --add: several sources side by side, their owners, and new workers."""

import os
import re
import shutil
import signal
import subprocess

import pytest

from tests.cli.pages import t42, tti
from tests.cli.support import PATIENCE, ROOT, TVCON, Daemon, assert_refused, run, wait_for
from tests.cli.test_monitor import needs_root
from tests.cli.test_page_texts import rss
from tests.cli.test_pages import running
from tests.cli.test_users import logged_in


@pytest.fixture
def daemon():
    with Daemon() as started:
        yield started


def add(daemon, text, *flags):
    return daemon.tvcon("page", "--add", *flags, input=text)


def page(daemon, number):
    """Its text, or None."""
    return None if daemon.tvcon("page", number, check=False).returncode else daemon.text()


def sources(daemon):
    """The pages of each, by its name."""
    lines = daemon.tvcon("page", "--list").stdout.decode().splitlines()[1:]
    return {line[36:]: line.split()[0] for line in lines}


def replace_worker(daemon):
    worker = daemon.status()["worker_pid"]
    os.kill(worker, signal.SIGKILL)
    wait_for(lambda: daemon.tvcon("status", check=False).returncode == 0
             and daemon.status()["worker_pid"] != worker)


def test_each_source_replaces_only_its_own_pages(daemon):
    add(daemon, rss(("a", "first"), ("b", "second")))
    add(daemon, "old", "--title", "Note")
    add(daemon, tti(300, "a page file"))
    add(daemon, b"\x82dump".ljust(1000), "--name", "art")
    add(daemon, "new", "--title", "Note")
    add(daemon, rss(("c", "third")))
    assert daemon.status()["view"] == "console"
    assert sources(daemon) == {"News": "200-201", "Note": "107", "300": "300", "art": "108"}
    assert "new" in page(daemon, "107") and "third" in page(daemon, "201")
    assert not page(daemon, "202") and "Up for" in page(daemon, "101")
    assert re.findall(r"(\w+) \.+ (\d+)", page(daemon, "106")) == [
        ("Note", "107"), ("art", "108"), ("News", "200"), ("300", "300"), ("machine", "100")]
    for word in "Note", "201":
        daemon.tvcon("page", "--remove", word)
    assert list(sources(daemon)) == ["300", "art"]
    assert_refused(daemon.tvcon("page", "--remove", "Note", check=False), 1, "no source")
    daemon.tvcon("page", "--remove", "all")
    assert not page(daemon, "106")


def test_jobs_that_start_together_get_a_page_each(daemon):
    command = f"echo x | {TVCON} --socket {daemon.socket} page --add --title job$n"
    run("sh", "-c", f"for n in 1 2 3 4 5 6; do {command} & done; wait")
    assert sorted(sources(daemon).values()) == ["107", "108", "109", "110", "111", "112"]


def test_the_smaller_source_wins_and_the_built_in_pages_move_aside(daemon, tmp_path):
    (tmp_path / "vbit.conf").write_text("header_template=THEIRS %%#\n")
    (tmp_path / "a.tti").write_text("".join(tti(n, "service %%%%%V") for n in (101, 106, 200)))
    add(daemon, "single", "--number", "200")
    assert b"200 comes from '200'" in daemon.tvcon("page", "--add", tmp_path).stderr
    assert "single" in (text := page(daemon, "200")) and "THEIRS" not in text
    assert re.search(r"THEIRS 101.*\nservice v\d", page(daemon, "101"))
    assert "This machine" in page(daemon, "899") and "Up for" in page(daemon, "898")
    assert re.search(r"System status \.+ 898", page(daemon, "100"))
    add(daemon, "newer", "--number", "200", "--name", "other")
    assert "newer" in page(daemon, "200")
    daemon.tvcon("page", "--remove", "other")
    assert "single" in page(daemon, "200")


def test_a_whole_load_replaces_all_of_its_callers_pages_and_may_be_added_to(daemon):
    add(daemon, "added", "--number", "300")
    daemon.tvcon("page")
    assert "added" in page(daemon, "300")
    assert b"replace '300'" in daemon.tvcon("page", input=tti(200, "whole")).stderr
    add(daemon, "beside", "--number", "150")
    assert "whole" in daemon.text() and "beside" in page(daemon, "150")
    assert not page(daemon, "300") and not page(daemon, "101")
    add(daemon, tti(200, "larger") + tti(201, "larger"))
    assert "whole" in page(daemon, "200") and "larger" in page(daemon, "201")


def test_a_large_refresh_leaves_the_page_that_is_being_read(daemon):
    def edition(name):
        return "".join(tti(200 + n % 600, f"{name} {n}", seconds=999) for n in range(1200))

    add(daemon, edition("old"), "--name", "big")
    assert "old 250" in page(daemon, "450")
    add(daemon, edition("new"), "--name", "big")
    assert "new 250" in daemon.text()


def test_the_number_of_sources_is_limited(daemon):
    command = f"echo x | {TVCON} --socket {daemon.socket} page --add --number $n"
    done = run("sh", "-c", f"for n in $(seq 200 300); do {command}; done", check=False)
    assert_refused(done, 1, "100 added sources")


def test_sources_a_watcher_and_a_broadcast_outlive_the_worker(daemon, tmp_path):
    add(daemon, "stays", "--number", "200")
    (tmp_path / "300.txt").write_text("one")
    with running(daemon, "--add", "--watch", tmp_path / "300.txt") as watcher, \
            running(daemon, "--add", "--name", "air") as live:
        live.stdin.write(t42(400, "before"))
        wait_for(lambda: page(daemon, "300") and "air" in sources(daemon))
        add(daemon, "saves them all", "--number", "201")
        replace_worker(daemon)
        (tmp_path / "300.txt").write_text("two")
        wait_for(lambda: "two" in page(daemon, "300"))
        wait_for(lambda: live.stdin.write(t42(401, "after"))
                 and "after" in (page(daemon, "401") or ""))
        assert "stays" in page(daemon, "200") and "before" in page(daemon, "400")
        assert watcher.poll() is None
        live.stdin.close()
        assert live.wait(PATIENCE) == 0


def test_a_watcher_that_was_replaced_does_not_come_back_with_a_new_worker(daemon, tmp_path):
    (tmp_path / "a.tti").write_text(tti(100, "watched"))
    with running(daemon, "--watch", tmp_path) as watcher:
        daemon.wait_for_text("watched")
        daemon.tvcon("page", input=tti(100, "later"))
        replace_worker(daemon)
        assert watcher.wait(PATIENCE) == 1
    assert "later" in page(daemon, "100")


@needs_root
def test_a_user_cannot_remove_roots_pages_and_takes_their_own_away():
    with logged_in() as machine:
        machine.tvcon("page", input=tti(100, "root's whole"))
        add(machine, "root's own", "--number", "200", "--name", "disks")
        machine.as_user("page", "--add", "--number", "200", "--name", "mine", input="hidden")
        for word in "disks", "200", "100":
            assert_refused(machine.as_user("page", "--remove", word, check=False), 1, "denied")
        machine.as_user("page", "--remove", "all")
        machine.as_user("page", input=tti(100, "private"))
        machine.as_user("page", "--add", "--number", "300", input="private")
        assert "root's own" in page(machine, "200") and "private" in page(machine, "100")
        machine.tvcon("view", "console")
        worker = machine.status()["worker_pid"]
        machine.log_out()
        assert machine.status()["worker_pid"] != worker
        assert "root's whole" in page(machine, "100") and "root's own" in page(machine, "200")
        assert not page(machine, "300")


def test_the_examples_run(daemon, tmp_path):
    shutil.copy(TVCON, tmp_path)
    (tmp_path / "news.rss").write_text(rss(("Frost", "Tonight")))
    environment = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}",
                                "TVCON_SOCKET": str(daemon.socket)}
    examples = ROOT / "examples/pages"
    subprocess.run([examples / "disks"], env=environment, check=True)
    run(examples / "feed", (tmp_path / "news.rss").as_uri(), env=environment)
    daemon.tvcon("page", "--add", examples / "400-family.md")
    for number, text in ("200", "Avail"), ("301", "Tonight"), ("400", "Fish pie"):
        assert text in page(daemon, number)
