import os

import pytest
from harness import CLEARWAY, ROOT, Listener, Mosquitto, Process, robot, succeed, write_yaml
from playwright.sync_api import sync_playwright


def pytest_runtest_setup(item):
    if item.get_closest_marker("needs_root") and not (os.geteuid() == 0 and os.environ.get("CI")):
        pytest.skip("it installs a package on this machine, so it runs only as root with CI=true")


def pytest_terminal_summary(terminalreporter):
    count = {outcome: len(terminalreporter.stats.get(outcome, [])) for outcome in ("passed", "failed", "error")}
    terminalreporter.write_line(f"system: {count['passed']} passed, {count['failed'] + count['error']} failed")


@pytest.fixture(autouse=True)
def state_home(tmp_path, monkeypatch):
    """Keeps the daemons' recordings out of the user's own folder."""
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    return tmp_path / "state" / "clearway"


@pytest.fixture
def spawn(tmp_path):
    started = []

    def start(*command, env=None):
        started.append(Process(command, tmp_path / f"process-{len(started)}.log", env))
        return started[-1]

    yield start
    for process in started:
        process.end()
        print(f"--- {process.handle.args}\n{process.output()[-3000:]}")


@pytest.fixture
def broker(spawn, tmp_path):
    return Mosquitto(spawn, tmp_path).start()


@pytest.fixture
def bus(broker):
    listener = Listener(broker.port)
    assert listener.subscribed.wait(30)
    yield listener
    listener.close()


@pytest.fixture
def daemon(spawn, tmp_path):
    def start(url, name, pose, env=None, **sections):
        config = write_yaml(
            tmp_path / f"robot-{len(list(tmp_path.glob('robot-*')))}.yaml", [robot(name, pose)], **sections
        )
        return spawn(CLEARWAY, "run", config, "--virtual", "--broker", url, env=env)

    return start


@pytest.fixture
def tree(tmp_path):
    succeed(ROOT / "src/test/standin/make-tree", tmp_path / "pi")
    return tmp_path / "pi"


@pytest.fixture
def page():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=succeed("which", "chromium").strip())
        tab = browser.new_page(viewport={"width": 1200, "height": 800})
        tab.set_default_timeout(30_000)
        errors = []
        tab.on("pageerror", lambda error: errors.append(error))
        yield tab
        browser.close()
        assert errors == []
