"""What the tests of the VT and of login both ask of a guest on the bochs display."""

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
