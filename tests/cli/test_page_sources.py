"""tvcon page: archives, stray files, and broadcasts in pipes and transport streams."""

import bz2
import gzip
import io
import lzma
import resource
import subprocess
import tarfile
import zipfile

import pytest

from tests.cli.pages import link, t42, transport, tti
from tests.cli.support import PATIENCE, TVCON, assert_refused, run, tvcon

# Not in the order of their names.
FILES = {"./s/p10.tti": tti(200, "second").encode(), "s/p9.tti": tti(200, "first").encode(),
         "s/vbit.conf": b"header_template=OURS %%#\n", "s/caf\u00e9.t42": t42(100, "index"),
         "s/.git/p.tti": tti(300, "hidden").encode(), "__MACOSX/s/p9.tti": b"\0",
         "s/README.md": link("quoted").encode(), "s/notes": b"Nothing here.\n"}
SHOWN = ["P100    Broadcast", "index", "P200    OURS 200", "first", "P200    OURS 200", "second"]


def make_tar(files, mode="w"):
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode=mode) as archive:
        for name, data in files.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return out.getvalue()


def make_zip(files):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return out.getvalue()


def as_text(*words, **options):
    return tvcon("page", "--as", "text", *words, **options)


def lines(done):
    return [line for line in done.stdout.decode().split("\n") if line]


@pytest.mark.parametrize("archive", [make_zip(FILES), make_tar(FILES), make_tar(FILES, "w:gz"),
                                     make_tar(FILES, "w:xz")], ids=["zip", "tar", "tgz", "txz"])
def test_an_archive_is_read_as_its_folder_would_be(tmp_path, archive):
    (tmp_path / "service").write_bytes(archive)
    for done in as_text(tmp_path / "service"), as_text(input=archive):
        assert lines(done) == SHOWN
        assert [b"README.md" in done.stderr, done.stderr.count(b"\n")] == [True, 2]
    assert_refused(as_text(input=archive[:150] if archive[1] != 47 else archive[:550], check=False),
                   1, "cannot unpack")


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_folder_may_hold_compressed_files_but_no_archive(tmp_path, module):
    (tmp_path / "a.z").write_bytes(module.compress(t42(100, "packed")))
    (tmp_path / "copy").write_bytes(module.compress(make_tar(FILES)))
    (tmp_path / "make.py").write_text(f'PAGE = """\n{tti(200, "quoted")}"""\n')
    done = as_text(tmp_path)
    assert lines(done) == ["P100    Broadcast", "packed"]
    assert b"copy is an archive" in done.stderr and b"make.py is not a page" in done.stderr


def test_an_archive_keeps_to_the_limits():
    many = make_zip({"many.tti": "PN,100\nOL,1,x\n" * 70000})
    assert_refused(as_text(input=many, check=False), 1, "limit of 64 MiB")
    header = tarfile.TarInfo(".zeros")
    header.size = 2 << 30
    bomb = gzip.compress(header.tobuf()) + gzip.compress(bytes(16 << 20)) * 128
    assert_refused(as_text(input=bomb, check=False), 1, "limit of 1024 MiB")


def test_a_pid_chooses_among_services():
    stream = transport(100, t42(100, *["one"] * 5)) + transport(0x42C, t42(100, "two"))
    first, second = as_text(input=stream), as_text("--pid", "0x42C", input=stream)
    assert (lines(first)[1], lines(second)[1]) == ("one", "two")
    assert b"--pid 1068" in first.stderr and second.stderr == b""
    missing = as_text("--pid", "5", input=stream, check=False)
    assert missing.returncode == 1
    assert b"--pid 100" in missing.stderr and b"no Teletext on PID 5" in missing.stderr


@pytest.mark.parametrize("wrap", [bytes, lambda packets: transport(100, packets)])
def test_a_broadcast_is_printed_as_it_comes_until_the_subpage_that_was_asked_for(wrap):
    def start(*words):
        return subprocess.Popen([TVCON, "page", "--as", "text", *words], bufsize=0,
                                stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    pages = wrap(t42(100, *["one"] * 5) + t42(101, "two"))
    with start() as page:
        page.stdin.write(pages)
        assert [page.stdout.readline() for _ in range(27)][1::25] == [b"one\n", b"two\n"]
    with start("--subpage", "2") as page:
        page.stdin.write(pages)
        assert page.wait(PATIENCE) == 0
        assert page.stdout.read().startswith(b"P101")


def test_a_hard_link_in_an_archive_is_its_file_under_its_own_name():
    out = io.BytesIO(make_tar({"s/P100.tti.bak": tti(100, "linked").encode(),
                               "s/200.bin": b"\x82dump".ljust(1000)}))
    with tarfile.open(fileobj=out, mode="a") as archive:
        for name, target in ("s/P100.tti", "s/P100.tti.bak"), ("s/300.bin", "s/200.bin"):
            entry = tarfile.TarInfo(name)
            entry.type, entry.linkname = tarfile.LNKTYPE, target
            archive.addfile(entry)
    assert lines(as_text(input=out.getvalue())) == [" dump", " dump", "P100", "linked"]
    assert lines(as_text("--number", "300", input=out.getvalue())) == [" dump"]


def test_a_7z_is_read_from_a_file_or_a_pipe(tmp_path):
    (tmp_path / "a.tti").write_text(tti(100, "seven"))
    run("bsdtar", "--format", "7zip", "-cf", "s.7z", "a.tti", cwd=tmp_path)
    for done in as_text(tmp_path / "s.7z"), as_text(input=(tmp_path / "s.7z").read_bytes()):
        assert lines(done) == ["P100", "seven"]


def test_a_recording_may_have_more_states_than_a_service_could_hold(tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (24 << 20,) * 2)

    rounds = [b"".join(t42(n, f"state {k}") for n in range(100, 500)) for k in range(2)]
    (tmp_path / "long.t42").write_bytes(b"".join(rounds) * 85)
    one = as_text("--number", "100", tmp_path / "long.t42", preexec_fn=cap)
    assert lines(one)[1::2] == ["state 0", "state 1"] * 85
    assert lines(as_text("--subpage", "68000", tmp_path / "long.t42"))[1] == "state 1"


@pytest.mark.parametrize("name, fields, number", [
    ("234_02.vtx", [0x34, 2, 0, 0, 1, 0], "234"), ("234_02.vtx", [1, 2, 0x34, 0, 4, 0], "234"),
    ("201_02.vtx", [1, 2, 0, 2, 1, 0], "201"), ("800_02.vtx", [1, 8, 0, 0, 4, 0], "800")])
def test_both_kinds_of_vtx_give_their_number_and_their_alphabet(tmp_path, name, fields, number):
    page = b"VTXV4" + bytes(fields) + b"\0" + (b"\x15" * 8).ljust(40) + b"Gr}~e".ljust(920)
    (tmp_path / name).write_bytes(page)
    assert lines(as_text(tmp_path)) == [f"P{number}", "Gr\u00fc\u00dfe"]
    assert_refused(as_text(input=page[:900], check=False), 1, "cut short")
