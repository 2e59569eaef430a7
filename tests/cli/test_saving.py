"""The file of -o is replaced whole or not at all."""

import os
import resource
import signal

import pytest

from tests.cli.support import assert_refused, tvcon

PAGES = "".join(f"PN,{number}01\nOL,1,Page {number}\n" for number in range(100, 130))


def with_room(size):
    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
    return limit


@pytest.mark.parametrize("words", ["render --as json", "render --as png", "page --as json",
                                   "page --as text", "page --as png", "page --as t42"])
@pytest.mark.parametrize("old", [None, "alone", "linked"])
def test_a_write_that_fails_near_its_end_leaves_what_was_there(tmp_path, words, old):
    (tmp_path / "in.tti").write_text(PAGES)
    whole = tvcon(*words.split(), "in.tti", cwd=tmp_path).stdout
    if old:
        (tmp_path / "out").write_text("old")
    if old == "linked":
        os.link(tmp_path / "out", tmp_path / "other")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    done = tvcon(*words.split(), "-o", "out", "in.tti", cwd=tmp_path, check=False,
                 preexec_fn=with_room(len(whole) * 9 // 10))
    assert_refused(done, 1, "cannot write out", "File too large")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_the_file_keeps_its_mode_and_its_other_names(tmp_path):
    file, link, other = (tmp_path / name for name in ("file", "link", "other"))
    file.write_text("old " * 99)
    file.chmod(0o640)
    link.symlink_to(file)
    tvcon("render", "-o", link, input="one")
    assert link.is_symlink() and file.read_text().strip() == "one"
    os.link(file, other)
    tvcon("render", "-o", file, input="2")
    assert other.read_text().strip() == "2" and file.stat().st_mode & 0o777 == 0o640


def test_a_new_file_follows_the_umask_and_needs_its_folder(tmp_path):
    tvcon("render", "-o", tmp_path / "new", input="x", umask=0o077)
    assert (tmp_path / "new").stat().st_mode & 0o777 == 0o600
    assert_refused(tvcon("render", "-o", tmp_path / "no/new", check=False), 1, "No such file")


def test_a_device_is_written_and_not_replaced():
    assert tvcon("render", "-o", "/dev/stdout", input="x").stdout.strip() == b"x"
    assert_refused(tvcon("render", "-o", "/dev/full", check=False), 1, "No space")
