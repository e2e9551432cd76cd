"""The daemon with a lidar on a pseudo-terminal or behind the broker, and slow zones on the dashboard."""

import contextlib
import functools
import json
import math
import os
import struct
import threading
import time
import tty

import bases
import jsonschema
import pytest
from harness import CLEARWAY, ROOT, free_port, robot, run, succeed, until, write_yaml
from playwright.sync_api import expect
from test_dashboard import drag, on_screen

TOPIC = "clearway/home/rover"
QUICK_START = {"CLEARWAY_JAVA_OPTS": "-XX:TieredStopAtLevel=1"}


def fits(kind, message):
    jsonschema.validate(message, json.loads((ROOT / f"docs/schemas/{kind}.schema.json").read_text()))
    return message


def wall(angle):
    """Walls 1 m ahead, 0.6 m to the left, and 1.5 m behind and to the right."""
    x, y = math.cos(angle), math.sin(angle)
    return min((1 if x > 0 else 1.5) / max(abs(x), 1e-9), (0.6 if y > 0 else 1.5) / max(abs(y), 1e-9))


def ld19_packet(index):
    """The lidar is turned a quarter to the left on its mount, and turns clockwise."""
    degrees = [(12 * index + beam) * 0.75 % 360 for beam in range(12)]
    packet = struct.pack("<BBHH", 0x54, 0x2C, 3600, round(100 * degrees[0]))
    packet += b"".join(struct.pack("<HB", round(1000 * wall(math.radians(90 - angle))), 200) for angle in degrees)
    packet += struct.pack("<HH", round(100 * degrees[-1]), 0)
    crc = functools.reduce(lambda rest, bit: (rest << 1 ^ 0x4D * (rest >> 7 ^ int(bit))) & 0xFF, bits(packet), 0)
    return packet + bytes([crc])


def bits(data):
    return "".join(f"{byte:08b}" for byte in data)


@contextlib.contextmanager
def repeating(period, action):
    done = threading.Event()

    def repeat():
        began, count = time.monotonic(), 0
        while not done.wait(began + count * period - time.monotonic()):
            action(count)
            count += 1

    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@contextlib.contextmanager
def ld19(device):
    wire, far_end = os.openpty()
    tty.setraw(far_end)
    os.set_blocking(wire, False)
    device.symlink_to(os.ttyname(far_end))
    tenths = [b"".join(ld19_packet(4 * tenth + i) for i in range(4)) for tenth in range(10)]

    def send(count):
        with contextlib.suppress(BlockingIOError):
            os.write(wire, tenths[count % 10])

    try:
        with repeating(0.01, send):
            yield
    finally:
        device.unlink()
        os.close(wire)
        os.close(far_end)


def ros_bridge(bus):
    ranges = [round(wall(math.radians(degree + 90)), 3) for degree in range(-180, 180)]
    scan = fits("scan", {"angle_min": -math.pi, "angle_increment": math.radians(1), "ranges": ranges})
    return repeating(0.1, lambda _: bus.client.publish(f"{TOPIC}/scan", json.dumps(scan)))


@pytest.mark.parametrize("driver", ["ld19", pytest.param("mqtt", marks=pytest.mark.thorough)])
def test_a_robot_sees_the_room_and_holds_while_its_lidar_is_gone(driver, broker, bus, spawn, tmp_path):
    config, device = tmp_path / "robot.yaml", tmp_path / "lidar"
    succeed(CLEARWAY, "init", config, "--driver", "twist", "--lidar", driver, "--broker", broker.url)
    text = config.read_text().replace("/dev/clearway-lidar", str(device))
    config.write_text(text.replace("mount: [0, 0, 0]", "mount: [0, 0, 1.5708]"))

    def lidar():
        return ld19(device) if driver == "ld19" else ros_bridge(bus)

    def sees_the_walls():
        count = len(bus.bodies("rover", "sight"))
        points = fits("sight", until(lambda: bus.bodies("rover", "sight")[count:])[-1])["points"]
        return len(points) > 300 and all(abs(math.hypot(x, y) - wall(math.atan2(y, x))) < 0.01 for x, y in points)

    with bases.Twist(broker.port) as base:
        base.start()
        with lidar():
            report = run(CLEARWAY, "doctor", config, env=QUICK_START).stdout
            assert "ok    lidar rate" in report and "0.60 m from the axle, on the left" in report, report
            spawn(CLEARWAY, "run", config, env=QUICK_START)
            bus.ready("rover")
            assert sees_the_walls()
        bus.state("rover", lambda state: "lidar" in state["reason"])
        if driver == "ld19":
            assert bus.event("rover", "notice", "was unplugged")["code"] == "lidar_port"
        with lidar():
            bus.ready("rover")
            assert sees_the_walls()


def test_a_slow_zone_drawn_on_the_dashboard_slows_the_robot(spawn, broker, bus, page, tmp_path):
    lidar = {"mount": [0, 0, 0], "fov": 6.2832, "beams": 180, "range": [0.1, 8], "rate": 10, "noise": 0.005}
    scenario = write_yaml(tmp_path / "s.yaml", [robot("rover", [1, 1, 0], goal=[1, 1], lidar=lidar)])
    port = free_port()
    demo = spawn(CLEARWAY, "demo", scenario, "--broker", broker.url, "--port", port, "--keep-open", env=QUICK_START)
    demo.says("Still running")
    page.goto(f"http://127.0.0.1:{port}/")
    until(lambda: page.evaluate("selected()?.sight?.points.length") == 180)

    page.get_by_role("button", name="Slow", exact=True).click()
    page.locator("#slow-speed").fill("0,2")
    drag(page, [2, 0.1], [2.2, 3.9])
    expect(page.locator("#slows li")).to_contain_text("0.2 m/s")
    fits("slow-zone", next(json.loads(body) for topic, body in bus.messages if "/all/slow/" in topic))
    page.get_by_role("button", name="Goal", exact=True).click()
    page.mouse.click(*on_screen(page, [2.6, 1]))
    bus.event("rover", "arrived", "goal-1")
    states = [state for state in bus.bodies("rover", "state") if state["x"] is not None]
    assert 0.15 < max(state["v"] for state in states if 1.9 < state["x"] < 2.3) <= 0.2
    assert max(state["v"] for state in states) > 0.3

    page.get_by_role("button", name="Remove slow").click()
    expect(page.locator("#slows li")).to_have_count(0)
    page.mouse.click(*on_screen(page, [1, 1]))
    bus.state("rover", lambda state: 1.9 < state["x"] < 2.3 and abs(state["v"]) > 0.25)
