"""Subscriptions, against servers on the loopback interface."""

import http.server
import os
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from functools import partial

import pytest

from tests.cli.pages import tti
from tests.cli.support import Daemon, assert_refused, run, wait_for
from tests.cli.test_page_adding import page, sources
from tests.cli.test_page_sources import make_zip
from tests.cli.test_page_texts import rss
from tests.cli.test_users import public_folder

DIRECT = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}


class Files(http.server.SimpleHTTPRequestHandler):
    """While there is a file named `cut`, it sends half of what it has promised."""

    def copyfile(self, source, output):
        data = source.read()
        output.write(data[:len(data) // 2] if os.path.exists(f"{self.directory}/cut") else data)

    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    files = partial(Files, directory=folder)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


class Subscriber(Daemon):
    def __init__(self, home):
        self.home = home
        super().__init__()

    def page(self, *words, **options):
        return self.tvcon("page", *words, env=DIRECT | {"TVCON_SUBSCRIPTIONS": str(self.home)},
                          **options)


@pytest.fixture
def tv():
    with public_folder() as home, Subscriber(home) as started:
        yield started


def test_a_feed_is_refreshed_and_is_there_after_a_restart_without_its_server(tv, tmp_path):
    (tmp_path / "news.rss").write_text(rss(("Frost", "Tonight")))
    with serving(tmp_path) as server:
        tv.page("--subscribe", f"{server}/news.rss", "--name", "news")
        assert "Tonight" in page(tv, "201")
        (tmp_path / "news.rss").write_text(rss(("Thaw", "Tomorrow")))
        tv.page("--refresh")
        assert "Tomorrow" in tv.text()
    stored = tv.home / ".state/news/pages"
    assert stored.stat().st_uid != 0
    os.utime(stored, (time.time() - 3 * 3600,) * 2)
    with Subscriber(tv.home) as rebooted:
        assert_refused(rebooted.page("--refresh", check=False), 1, "news: curl")
        assert "Tomorrow" in page(rebooted, "201") and "3 hours old" in page(rebooted, "101")
        assert "3 hours old, stale" in page(rebooted, "106")
        assert b"pages are 3 hours old\n    curl" in rebooted.page("--services").stdout
        rebooted.page("--unsubscribe", "news")
        assert not page(rebooted, "201") and not stored.exists()


@pytest.mark.parametrize("name, good", [("s.zip", make_zip({"a.tti": tti(201, "kept")})),
                                        ("n.rss", rss(("a", "kept")).encode())], ids=["zip", "rss"])
def test_a_failed_or_partial_download_keeps_the_old_pages(tv, tmp_path, name, good):
    def fails():
        assert tv.page("--refresh", check=False).returncode == 1
        assert "kept" in page(tv, "201") and "refresh failed" in "".join(sources(tv))

    (tmp_path / name).write_bytes(good)
    with serving(tmp_path) as server:
        tv.page("--subscribe", f"{server}/{name}")
        (tmp_path / "cut").touch()
        fails()
        (tmp_path / "cut").unlink()
        for bad in good[:60], b"<html>Log in to this network</html>", b"Try later.\n", b"":
            (tmp_path / name).write_bytes(bad)
            fails()
        (tmp_path / name).write_bytes(good)
        tv.page("--refresh")
    assert "failed" not in "".join(sources(tv))


def test_a_service_in_git_is_followed_but_its_links_are_not(tv, tmp_path):
    def publish(text):
        (work / "a.tti").write_text(tti(300, text))
        for words in (["add", "."], ["commit", "--amend" if text == "two" else "-q", "-m", text],
                      ["update-server-info"]):
            run("git", "-C", work, "-c", "user.name=t", "-c", "user.email=t@example.org", *words)

    run("git", "init", work := tmp_path / "work")
    (tv.home / ".outside.tti").write_text(tti(400, "outside"))
    (work / "link.tti").symlink_to(tv.home / ".outside.tti")
    (work / "vbit.conf").write_text("header_template=OURS %%#\n")
    publish("one")
    with serving(tmp_path) as server:
        tv.page("--subscribe", f"{server}/work/.git", "--name", "ours")
        assert "OURS 300" in page(tv, "300") and not page(tv, "400")
        publish("two")
        tv.page("--refresh")
    assert "two" in page(tv, "300")


def test_a_service_in_subversion_is_followed(tv, tmp_path):
    def listens():
        with socket.socket() as caller:
            return caller.connect_ex(("127.0.0.1", port)) == 0

    def publish(number):
        (tmp_path / "page").write_text(tti(number, "from svn"))
        run("svn", "import", "-m", "x", tmp_path / "page", f"file://{tmp_path}/repo/{number}.tti")

    run("svnadmin", "create", tmp_path / "repo")
    publish(300)
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]
    with subprocess.Popen(["svnserve", "-d", "--foreground", "--listen-host", "127.0.0.1",
                           "--listen-port", str(port), "-r", tmp_path]) as server:
        try:
            wait_for(listens)
            tv.page("--subscribe", f"svn://127.0.0.1:{port}/repo", "--name", "ours")
            publish(301)
            tv.page("--refresh")
        finally:
            server.terminate()
    assert sources(tv) == {"ours": "300-301"}


def test_the_public_services_are_listed_and_other_words_are_refused(tv):
    assert b"teefax" in tv.page("--services").stdout
    for address in "nosuch", "file:///nothing", "git+ext::true", "-x":
        assert_refused(tv.page(f"--subscribe={address}", check=False), 2, "no service")
    assert_refused(tv.page("--subscribe", tv.home, "--name", "../x", check=False), 2, "--name")
    assert not list(tv.home.iterdir())


def test_a_link_in_place_of_a_subscriptions_folder_is_not_followed(tv, tmp_path):
    (tmp_path / "fault").write_text("private")
    (tv.home / "news").write_text("subscribe = /nowhere\n")
    (tv.home / ".state").mkdir()
    (tv.home / ".state/news").symlink_to(tmp_path)
    listed = tv.page("--services").stdout
    assert b"no pages yet" in listed and b"private" not in listed
