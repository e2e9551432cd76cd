"""Named places and missions, from the command line, the dashboard and Home Assistant."""

import json
import math

import jsonschema
import pytest
from harness import CLEARWAY, ROOT, free_port, is_listening, run, succeed, until
from playwright.sync_api import expect

PLACES = {'the "bar" <b>': [1.8, 1], "dock": [1, 1, 0]}
BAR = next(iter(PLACES))
HOME_ASSISTANT = "homeassistant==2025.3.4"


def test_places_and_a_drawn_mission(broker, bus, daemon, spawn, page, tmp_path):
    daemon(broker.url, "rover", [1, 1, 0], places=PLACES)
    port = free_port()
    spawn(CLEARWAY, "dashboard", "--broker", broker.url, "--port", port)
    bus.ready("rover")
    assert "arrived" in succeed(CLEARWAY, "goto", "rover", BAR, "--broker", broker.url)
    assert bus.ready("rover")["x"] == pytest.approx(1.8, abs=0.05)
    unknown = run(CLEARWAY, "goto", "rover", "moon", "--broker", broker.url)
    assert unknown.returncode == 1 and "dock" in unknown.stdout

    until(lambda: is_listening(port))
    page.goto(f"http://127.0.0.1:{port}/")
    expect(page.locator("#places button")).to_have_text(sorted(PLACES), timeout=30_000)
    page.get_by_role("button", name="Mission", exact=True).click()
    for point in [2.5, 1.3], [2.3, 2], PLACES[BAR]:
        x, y = page.evaluate("point => view.toScreen(point)", point)
        page.locator("#map").click(position={"x": x, "y": y})
    page.locator("#steps select").nth(1).select_option(label="until resumed")
    page.get_by_role("button", name="Send", exact=True).click()
    waiting = bus.state("rover", lambda state: state["code"] == "at_stop")
    assert math.dist((2.3, 2), (waiting["x"], waiting["y"])) < 0.06
    expect(page.locator("#progress")).to_contain_text("step 2 of 3")
    page.screenshot(path=tmp_path / "mission.png")
    page.get_by_role("button", name="Resume", exact=True).click()
    bus.event("rover", "arrived", "mission-")
    page.get_by_role("button", name="dock", exact=True).click()
    bus.state("rover", lambda state: state.get("place") == "dock")

    for subject, message in ("mission", bus.bodies("rover", "cmd/mission")[0]), ("state", waiting):
        jsonschema.validate(message, json.loads((ROOT / f"docs/schemas/{subject}.schema.json").read_text()))


@pytest.mark.home_assistant
def test_real_home_assistant_shows_sends_and_stops_the_robot(broker, bus, daemon, tmp_path):
    home = ROOT / "target/home-assistant"
    if not any(home.glob("lib/*/site-packages/paho")):
        succeed("python3.13", "-m", "venv", home)
        succeed(home / "bin/pip", "install", "--quiet", "--no-deps", HOME_ASSISTANT)
        # Without its own pins, pip tries years of versions of its Bluetooth libraries.
        pins = next(home.glob("lib/*/site-packages/homeassistant/package_constraints.txt"))
        succeed(home / "bin/pip", "install", "--quiet", "--constraint", pins, HOME_ASSISTANT, "paho-mqtt")
    daemon(broker.url, "rover", [1, 1, 0], places=PLACES, mqtt={"home_assistant": True})
    bus.ready("rover")
    bus.publish("clearway/home/rover/battery", "42")
    script = ROOT / "src/test/system/home_assistant.py"
    seen = json.loads(succeed(home / "bin/python", script, tmp_path / "home", broker.port, free_port(), BAR))

    assert len(seen["idle"]) == 15 and "unavailable" not in seen["idle"].values()
    assert float(seen["idle"]["sensor.rover_battery"]) == 42
    assert seen["driving"]["select.rover_go_to"] == BAR
    assert float(seen["arrived"]["sensor.rover_x"]) == pytest.approx(1.8, abs=0.05)
    assert seen["stopped"]["sensor.rover_mode"] == "estop"
    assert float(seen["stopped"]["sensor.rover_x"]) > 1.1
    assert seen["complaints"] == []
