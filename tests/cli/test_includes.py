"""The check that keeps the tree in layers finds each kind of fault."""

import sys

import pytest

from tests.cli.support import ROOT, run


@pytest.mark.parametrize("includes, complaint", [
    ({"daemon/monitor/a.c": "daemon/common/a.h", "parser/a.c": "renderer/a.h"}, ""),
    ({"renderer/a.c": "parser/a.h"}, "renderer/a.c may not include parser/a.h"),
    ({"daemon/monitor/a.c": "daemon/worker/io/link.h"}, "may not include"),
    ({"daemon/worker/io/a.c": "daemon/monitor/a.h"}, "may not include"),
    ({"daemon/worker/a.c": "daemon/worker/../monitor/a.h"}, "may not include"),
    ({"daemon/worker/view/a.c": "daemon/worker/stage/stage.h"}, "may not include"),
    ({"daemon/worker/control/a.c": "daemon/worker/stage/state.h"}, "may not include"),
    ({"settings/a.c": "parser/a.h"}, "may not include"),
    ({"daemon/common/a.h": "renderer/a.h"}, "may not include"),
    ({"parser/a.c": "renderer/screen/grid_internal.h"}, "may not include"),
    ({"daemon/stray/a.c": "base/a.h"}, "may not include"),
    ({"base/a.h": "base/b.h", "base/b.h": "base/a.h"}, "circle"),
    ({"parser/a/a.c": "parser/b/b.h", "parser/b/b.c": "parser/a/a.h"}, "circle"),
])
def test_an_include(tmp_path, includes, complaint):
    for path, header in includes.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f'#include "{header}"\n')
    done = run(sys.executable, ROOT / "tools/check_includes.py", cwd=tmp_path, check=False)
    assert done.returncode == (1 if complaint else 0)
    assert complaint in done.stderr.decode()
