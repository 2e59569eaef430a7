"""The manuals, the sample settings and the completion keep up with the programs."""

import os
import re

import pytest

from tests.cli.support import BUILD, ROOT, TVCOND, Daemon, run, tvcon


def daemon_help():
    return run(TVCOND, "--help").stdout.decode()


def settings():
    return re.findall(r"^  --(?:no-)?([a-z-]+)", daemon_help().split("\nEach ")[1], re.M)


def commands():
    return re.findall(r"^  ([a-z]+) (.*)", tvcon("--help").stdout.decode(), re.M)


@pytest.mark.parametrize("page", sorted((ROOT / "man").iterdir()), ids=lambda page: page.name)
def test_a_manual_is_clean(page):
    assert run("mandoc", "-T", "lint", page).stdout == b""


def test_the_manual_has_every_setting_and_no_others():
    documented = re.findall(r"^\.It Ic ([a-z-]+)", (ROOT / "man/tvcon.conf.5").read_text(), re.M)
    assert len(settings()) > 40
    assert sorted(documented) == sorted(settings())


def test_the_manual_has_every_command_and_its_flags():
    manual = (ROOT / "man/tvcon.1").read_text()
    assert len(commands()) > 10
    for name, usage in commands():
        entries = " ".join(re.findall(rf"^\.It Cm {name} .*", manual, re.M))
        assert entries, name
        for flag in re.findall(r"--([a-z-]+)", usage):
            assert f"Fl -{flag}" in entries


def test_the_daemons_manual_has_its_own_flags():
    manual = (ROOT / "man/tvcond.8").read_text()
    for flag in re.findall(r"--([a-z-]+)", daemon_help().split("\nEach ")[0]):
        assert f" -{flag}" in manual


def test_the_sample_file_shows_every_default():
    lines = re.findall(r"^#([a-z].*)", (ROOT / "systemd/tvcon.conf").read_text(), re.M)
    assert [line.split()[0] for line in lines] == settings()
    with Daemon() as plain, Daemon(config="\n".join(lines)) as sample:
        assert sample.messages() == ""
        assert (sample.tvcon("get").stdout.decode().replace(str(sample.folder), "")
                == plain.tvcon("get").stdout.decode().replace(str(plain.folder), ""))


def test_links_in_the_docs_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = [page.parent / link for page in pages
             for link in re.findall(r"\]\((?!http)([^)#]+)", page.read_text())]
    assert links
    assert [link for link in links if not link.exists()] == []


@pytest.mark.parametrize("line, offered", [
    ("tvcon sc", ["screen"]),
    ("tvcon --socket x mode s", ["system"]),
    ("tvcon mode w", ["wide"]),
    ("tvcon mode wide -- mapf", ["mapfile"]),
    ("tvcon set palette h", ["high-contrast"]),
    ("tvcon render --look a", ["antos"]),
    ("tvcon view t", ["testcard"]),
    ("tvcon screen --as p", ["png"]),
    ("tvcon set overs", ["overscan"]),
    ("tvcon set scale ", ["auto", "integer", "fit", "fill"]),
    ("tvcon set cec ", ["on", "off"]),
    ("tvcon render --dialect t", ["tellymate"]),
    ("tvcon page --nu", ["--number"]),
    ("tvcon page --level 1", ["1", "1.5"]),
    ("tvcon set foreground w", ["white"]),
    ("tvcon enable --composite p", ["pal"]),
    ("tvcon doctor --ch", ["--check"]),
    ("tvcond --prog", ["--progressive"]),
    ("tvcond --mode v", ["videotext"]),
])
def test_completion(line, offered):
    script = """. client/tvcon.bash; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                "_$1" "$1"; echo "${COMPREPLY[@]}" """
    done = run("bash", "-c", script, "bash", *line.split(" "), cwd=ROOT,
               env={"PATH": f"{BUILD}:{os.environ['PATH']}"})
    assert done.stdout.decode().split() == offered
