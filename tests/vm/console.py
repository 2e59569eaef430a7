"""What the tests of the VT, of login and of systemd ask of a guest on the bochs display."""

from PIL import Image, ImageChops


def shows_our_picture(vm, moving_rows=0):
    """The display has tvcon's Terminal mode frame, doubled.

    The cursor may have blinked, or so many rows may have changed meanwhile.
    """
    screen = vm.screen()
    if screen.size != (1280, 720):
        return False
    frame = vm.picture().resize(screen.size, Image.NEAREST)
    left, top, right, bottom = ImageChops.difference(screen, frame).getbbox() or (0, 0, 0, 0)
    if moving_rows:
        return frame.getbbox() and bottom - top <= 24 * moving_rows
    return frame.getbbox() and right - left <= 20 and bottom - top <= 24


def vt_in_front(vm):
    return vm.sh("/busybox cat /sys/class/tty/tty0/active").strip()


def kernel_console_text(vm, number):
    return vm.sh(f"/busybox cat /dev/vcs{number}")


def switch_by_key(vm, number):
    vm.press(f"ctrl-alt-f{number}")
    vm.wait_for(lambda: vt_in_front(vm) == f"tty{number}")


def ask(vm, name, question):
    """Start a program that asks, and wait until the TV does."""
    vm.run(f"""(systemd-ask-password --no-tty --timeout=0 '{question}' || echo none
        echo ended) >/run/{name} 2>/dev/null &""")
    vm.wait_for(lambda: vm.status()["view"] == "question")


def wait_until_heard(vm, question):
    """systemd's own agent asks too, and takes the VT for a moment as it does so."""
    vm.wait_for(lambda: question in kernel_console_text(vm, 1), lambda: kernel_console_text(vm, 1))
    vm.wait_for(lambda: vm.press("x") or "(hidden)" in vm.text())
    vm.wait_for(lambda: vm.press("ctrl-u") or "(hidden)" not in vm.text())
    return vm.text()


def answer_to(vm, name):
    vm.wait_for(f"/busybox grep ended /proc/1/root/run/{name}")
    return vm.run(f"head -n 1 /run/{name}")


def assert_getty_works(vm, name):
    vm.wait_for_unit("getty@tty1", "active")
    vm.wait_for(lambda: kernel_console_text(vm, 1).rstrip().endswith("tv login:"))
    before = vm.screen()
    vm.type(name)
    vm.wait_for(lambda: f"login: {name}" in kernel_console_text(vm, 1) and vm.screen() != before)
