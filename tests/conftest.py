import os

import pytest

from klausurwerk import budget
from klausurwerk.tuning import tune_process

tune_process()
budget.SECONDS = 300  # no test may depend on the machine's speed; those of the limit set their own


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a skipped test is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped in CI: {report.longrepr}"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Each file runs in one process. So do the tests of one mode that share the worked problems, which take long."""
    for item in items:
        mode = getattr(item, "callspec", None) and item.callspec.params.get("mode")
        shares = item.path.stem in ("test_pages", "test_worked_problems") or (
            mode and ("same_effort" in item.name or item.path.parent.name in ("paper", "drawing"))
        )
        own = "desk" if item.path.parent.name == "desk" else item.path.stem  # its files share a scanned exam
        item.add_marker(pytest.mark.xdist_group(f"problems-{mode or 'numeric'}" if shares else own))
