"""One boot for each file of tests. A file says what it needs, as in RIG = {"display": "hdmi"}.

A test that needs systemd has a guest of its own: see debian.py.
"""

import pytest

from tests.vm.rig import Vm


def pytest_configure(config):
    config.addinivalue_line("markers", "everyday: run for each change, not only for a release")


@pytest.fixture(scope="module")
def machine(request):
    """The file's guest, as earlier tests left it, or the one that starts_from() names."""
    start = getattr(request, "param", lambda: Vm(**getattr(request.module, "RIG", {})))
    with start() as guest:
        yield guest


@pytest.fixture
def vm(machine):
    """The same, and a tvcond that the test starts is stopped after it."""
    yield machine
    machine.stop()
