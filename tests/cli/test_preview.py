"""The desktop preview, under Xvfb with real key presses."""

import ctypes
import os
import subprocess

import pytest
from PIL import Image, ImageGrab

from tests.cli.support import BUILD, PATIENCE, Daemon, assert_refused, run, wait_for

PREVIEW = BUILD / "tvcon-preview"
pytestmark = pytest.mark.skipif(not PREVIEW.exists(), reason="built without SDL2")


@pytest.fixture(scope="module")
def desktop():
    """The name of an X display."""
    with subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1600x1000x24", "-noreset",
                           "-nolisten", "tcp"], stdout=subprocess.PIPE,
                          stderr=subprocess.DEVNULL) as server:
        yield f":{int(server.stdout.readline())}"
        server.terminate()


class Preview(Daemon):
    """Started as a user would start it: it finds its own socket."""

    def __init__(self, desktop, folder, *words):
        self.folder, self.desktop = folder, desktop
        self.environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "DISPLAY": desktop,
                            "XDG_RUNTIME_DIR": str(folder), "SHELL": "/bin/sh", "LANG": "C.UTF-8"}
        with open(folder / "messages", "w") as messages:
            self.process = subprocess.Popen([PREVIEW, *words], env=self.environment,
                                            stdin=subprocess.DEVNULL, stderr=messages)
        try:
            self.socket, = wait_for(lambda: list(folder.glob("*/control")), self.messages)
            wait_for(self._is_up, self.messages)
            self.window = int(self.xdotool("search", "--sync", "--name", "^tvcon$"))
            self.xdotool("windowmove", self.window, 0, 0, "windowfocus", "--sync", self.window)
        except BaseException:
            self.__exit__()
            raise

    def xdotool(self, *words):
        return run("xdotool", *words, env=self.environment).stdout

    def enter(self, line):
        self.xdotool("type", line)
        self.xdotool("key", "Return")

    def wait_until_showing(self, size, factor):
        """The window has the logical frame, enlarged and centred on black."""
        def matches():
            frame = self.picture()
            frame = frame.resize((frame.width * factor, frame.height * factor), Image.NEAREST)
            wanted = Image.new("RGB", size)
            wanted.paste(frame, ((size[0] - frame.width) // 2, (size[1] - frame.height) // 2))
            seen = ImageGrab.grab((0, 0, *size), xdisplay=self.desktop)
            return seen.tobytes() == wanted.tobytes()
        wait_for(matches, self.messages)

    def close_window(self):
        """Send what a window manager sends for the close button."""
        xlib, pointer = ctypes.CDLL("libX11.so.6"), ctypes.c_void_p
        xlib.XOpenDisplay.restype = pointer
        display = pointer(xlib.XOpenDisplay(self.desktop.encode()))
        protocols, delete = (xlib.XInternAtom(display, name, 0)
                             for name in (b"WM_PROTOCOLS", b"WM_DELETE_WINDOW"))
        client_message = 33
        event = (ctypes.c_long * 24)(client_message, 0, 0, 0, self.window, protocols, 32, delete)
        xlib.XSendEvent(display, ctypes.c_ulong(self.window), 0, ctypes.c_long(0), event)
        xlib.XCloseDisplay(display)


def test_runs_the_shell_and_scales_by_whole_pixels(desktop, tmp_path):
    with Preview(desktop, tmp_path, "--cursor", "none") as preview:
        preview.enter(r"printf '\033[44;93m%s\033[m\n' $((6*7))!")
        preview.wait_for_text("42!")
        preview.wait_until_showing((1280, 720), 2)
        preview.tvcon("mode", "system")
        preview.wait_until_showing((1280, 720), 4)
        preview.xdotool("windowsize", preview.window, 1000, 560)
        preview.wait_until_showing((1000, 560), 3)
        preview.enter("exit 3")
        assert preview.process.wait(PATIENCE) == 3


def test_takes_keys_and_text(desktop, tmp_path):
    with Preview(desktop, tmp_path, "--", "sh", "-c", "stty -isig; echo ready; cat") as preview:
        preview.wait_for_text("ready")
        preview.xdotool("key", "A", "ctrl+c", "alt+x", "Up", "shift+Tab", "F5", "KP_Add", "Escape")
        preview.wait_for_text("A^C^[x^[[A^[[Z^[[15~+^[\n")
        run("setxkbmap", "de", env=preview.environment)
        preview.xdotool("key", "odiaeresis", "at", "dead_acute", "e")
        preview.wait_for_text("^[ö@é\n")
        run("setxkbmap", "us", env=preview.environment)
        preview.xdotool("key", "ctrl+shift+l")
        wait_for(lambda: preview.status()["view"] == "log")


def test_ends_when_the_window_closes_and_leaves_nothing(desktop, tmp_path):
    with Preview(desktop, tmp_path) as preview:
        preview.close_window()
        assert preview.process.wait(PATIENCE) == 0
        assert preview.messages() == ""
        assert not list(tmp_path.glob("tvcon-preview-*"))


def test_needs_a_desktop(tmp_path):
    done = run(PREVIEW, check=False, env={"XDG_RUNTIME_DIR": str(tmp_path)})
    assert_refused(done, 1, "cannot open a window", "desktop")


def test_takes_no_vt(tmp_path):
    done = run(PREVIEW, "--vt", "2", check=False, env={"XDG_RUNTIME_DIR": str(tmp_path)})
    assert_refused(done, 2, "use tvcond")
