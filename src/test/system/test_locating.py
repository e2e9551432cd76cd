"""A robot with nothing but a lidar: mapped by hand from the dashboard, and then driven on its own map."""

import math
import signal

import pytest
import yaml
from harness import CLEARWAY, ROOT, free_port, is_listening, robot, run, succeed, until, write_yaml
from playwright.sync_api import expect
from test_dashboard import drag, on_screen

FLAT = yaml.safe_load((ROOT / "examples/mapping.yaml").read_text())["world"]
SENSES = {"lidar": {"driver": "ld19", "device": "/dev/null", "mount": [0.03, 0, 0]}, "pose": {"source": "lidar"}}
START = [1, 2, 0]


def place(state):
    return [state["x"], state["y"]]


@pytest.fixture
def start(spawn, broker, tmp_path):
    def daemon(world, name="rover", pose=START):
        config = write_yaml(tmp_path / f"{name}.yaml", [robot(name, pose)], world=world, **SENSES)
        return spawn(CLEARWAY, "run", config, "--virtual", "--broker", broker.url)

    return daemon


def test_drive_by_hand_save_the_map_restart_on_it_be_found_and_reach_a_goal(
    start, spawn, broker, bus, page, tmp_path, state_home
):
    mapper, port = start(FLAT), free_port()
    spawn(CLEARWAY, "dashboard", "--broker", broker.url, "--port", port)
    until(lambda: is_listening(port))
    page.goto(f"http://127.0.0.1:{port}/")
    bus.ready("rover")
    expect(page.get_by_role("button", name="Save map")).to_be_visible()
    page.wait_for_function("() => selected().survey")
    first = bus.bodies("rover", "survey")[-1]

    page.keyboard.down("w")
    bus.state("rover", lambda state: state["x"] > 2.2)
    page.keyboard.up("w")
    bus.ready("rover")
    pad = page.locator("#pad").bounding_box()
    page.mouse.move(pad["x"] + pad["width"] / 2, pad["y"] + 4)
    page.mouse.down()
    bus.state("rover", lambda state: state["x"] > 3.8)
    # The hand stays on the pad while the link drops.
    page.context.set_offline(True)
    assert bus.ready("rover")["x"] < 5
    page.mouse.up()
    page.context.set_offline(False)
    until(lambda: bus.bodies("rover", "survey")[-1] != first, what="for the map to grow")

    page.get_by_role("button", name="Save map").click()
    saved = state_home / "home/rover/map-1.yaml"
    expect(page.locator("#events")).to_contain_text(f"saved the map as {saved}")
    mapper.end(signal.SIGTERM)
    succeed(CLEARWAY, "save-map", "rover", tmp_path / "shared.yaml", "--broker", broker.url)
    assert (tmp_path / "shared.pgm").read_bytes() == saved.with_suffix(".pgm").read_bytes()

    start({"map": str(saved)})
    bus.event("rover", "notice", "located at")
    expect(page.get_by_role("button", name="Save map")).to_be_hidden()
    # Told of a wrong place, it refuses it, and searches the whole map for the right one.
    bus.messages.clear()
    refused = run(CLEARWAY, "set-pose", "rover", 6, 2, 2, "--broker", broker.url)
    assert (refused.returncode, "do not fit" in refused.stderr) == (1, True)
    bus.event("rover", "notice", "located at")
    assert math.dist(place(bus.ready("rover")), START[:2]) < 0.05

    bus.messages.clear()
    page.get_by_role("button", name="Set pose").click()
    drag(page, [1.1, 2.1], [2, 2.2])
    bus.event("rover", "notice", "located at")
    page.get_by_role("button", name="Goal", exact=True).click()
    page.mouse.click(*on_screen(page, [3.8, 2]))
    bus.event("rover", "arrived")
    assert math.dist(place(bus.ready("rover")), [3.8, 2]) < 0.1


def test_robots_that_map_on_their_own_never_share_a_fleet(start, bus):
    start(FLAT, "first")
    bus.ready("first")
    start(FLAT, "second", [4, 2, 0])
    assert "another map" in bus.state("second", lambda state: state["mode"] == "fault")["reason"]
    assert bus.ready("first")
