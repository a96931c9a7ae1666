from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from mecajoints import host, language

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=40, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

# The window tests that `scripts/test` runs without --slow. All the others are slow.
QUICK_IN_WINDOW = (
    "tests/gui/test_harness.py",
    "tests/gui/test_main_job.py",
    "tests/gui/test_newcomer.py",
    "tests/view/test_joints_in_view.py",
)
SLOW = ("tests/packaging/test_wheel.py",)


def pytest_addoption(parser):
    parser.addoption("--ledger", type=Path, help="a list of tests to leave out, to which those that run are added")


def pytest_configure(config):
    if (path := config.getoption("ledger")) and not hasattr(config, "workerinput"):
        config.pluginmanager.register(Ledger(path))


class Ledger:
    """Lets one run take up what another one skipped or left out."""

    def __init__(self, path):
        self.path, self.ran = path, set()

    def pytest_runtest_logreport(self, report):
        if report.when == "call" and not report.skipped:
            self.ran.add(report.nodeid)

    def pytest_sessionfinish(self):
        with self.path.open("a", encoding="utf-8") as file:
            file.writelines(f"{name}\n" for name in sorted(self.ran))


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(config, items):
    if (path := config.getoption("ledger")) and path.exists():
        ran = set(path.read_text(encoding="utf-8").splitlines())
        items[:] = [item for item in items if item.nodeid not in ran]
    for item in items:
        if item.nodeid.startswith(SLOW) or (
            item.get_closest_marker("gui") and not item.nodeid.startswith(QUICK_IN_WINDOW)
        ):
            item.add_marker("slow")


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_make_scheduler(config, log):
    from xdist.scheduler import LoadFileScheduling

    class Scheduling(LoadFileScheduling):
        """A file's tests share their models, so they stay together. Those that take seconds each are dealt singly."""

        def _split_scope(self, nodeid):
            # The tutorial has a larger screen, and so a FreeCAD of its own.
            singly = nodeid.startswith(("tests/gui/", "tests/packaging/")) and "test_tutorial" not in nodeid
            return nodeid if singly else super()._split_scope(nodeid)

    return Scheduling(config, log)


@pytest.fixture(autouse=True)
def _leave_nothing_behind():
    yield
    language.use("en")
    if host.loaded():
        for name in list(host.App.listDocuments()):
            host.App.closeDocument(name)


@pytest.fixture
def document():
    created = host.App.newDocument()
    created.UndoMode = 1
    return created
