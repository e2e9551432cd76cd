"""The dashboard in headless Chromium, against a running demo."""

import http.client
import json
import math
import re
import signal
import socket
import threading
import time
from pathlib import Path

import pytest
from harness import CLEARWAY, FOOTPRINT, free_port, is_listening, robot, succeed, until, write_yaml
from playwright.sync_api import expect

MARKUP = '<img src=x onerror="window.hacked=1"></b>&amp;'
expect.set_options(timeout=30_000)


def on_screen(page, point):
    box = page.locator("#map").bounding_box()
    x, y = page.evaluate("point => view.toScreen(point)", point)
    return box["x"] + x, box["y"] + y


def drag(page, start, end):
    page.mouse.move(*on_screen(page, start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, end), steps=3)
    page.mouse.up()


def test_a_person_commands_the_demo(spawn, broker, bus, page, tmp_path):
    robots = [robot("rover", [1, 1, 0], goal=[1, 1]), robot(MARKUP, [1, 3, 0], goal=[1, 3])]
    port = free_port()
    demo = spawn(
        CLEARWAY, "demo", write_yaml(tmp_path / "s.yaml", robots), "--broker", broker.url, "--port", port, "--keep-open"
    )
    demo.says("Still running")
    outside = []
    page.on(
        "request", lambda request: request.url.startswith(f"http://127.0.0.1:{port}/") or outside.append(request.url)
    )
    page.goto(f"http://127.0.0.1:{port}/")
    rover = page.locator(".robot", has_text="rover")

    expect(page.locator(".robot .name")).to_have_text([MARKUP, "rover"])
    expect(page.locator("#events")).to_contain_text(f"{MARKUP} arrived")
    assert page.evaluate("window.hacked") is None

    rover.click()
    page.mouse.click(*on_screen(page, [2.5, 1.5]))
    bus.event("rover", "arrived", "goal-1")
    assert math.dist((2.5, 1.5), [bus.ready("rover")[axis] for axis in "xy"]) < 0.05
    drag(page, [3, 1.5], [3, 2.2])
    bus.event("rover", "arrived", "goal-2")
    assert bus.ready("rover")["yaw"] == pytest.approx(math.pi / 2, abs=0.07)

    page.get_by_role("button", name="Keep-out", exact=True).click()
    drag(page, [4, 1], [5, 2])
    page.get_by_role("button", name="Goal", exact=True).click()
    expect(page.locator("#zones li")).to_have_count(1)
    page.mouse.click(*on_screen(page, [4.5, 1.5]))
    expect(page.locator("#events")).to_contain_text("waiting for obstacle")
    bus.publish("clearway/demo/rover/cmd/cancel", "")
    bus.event("rover", "cancelled")
    page.get_by_role("button", name=re.compile("Remove zone")).click()
    expect(page.locator("#zones li")).to_have_count(0)

    page.locator("#goal-form [name=x]").focus()
    for key in ["5", ",", "5", "Tab", "1", "Enter"]:
        page.keyboard.press(key)
    bus.state("rover", lambda state: abs(state["v"]) > 0.2)
    page.get_by_role("button", name="Stop all").click()
    assert bus.state("rover", lambda state: state["mode"] == "estop" and state["v"] == 0)["x"] < 5.3
    expect(page.locator(".badge")).to_have_text(["estop", "estop"])
    page.get_by_role("button", name="Reset all").click()
    expect(page.locator(".badge")).to_have_text(["idle", "idle"])

    broker.process.end()
    expect(page.get_by_role("alert")).to_contain_text("No connection to the broker")
    expect(page.locator(".robot.lost")).to_have_count(2)
    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.get_by_role("button", name="Stop all")).to_be_in_viewport(ratio=1)
    page.set_viewport_size({"width": 1200, "height": 800})
    broker.start()
    expect(page.locator("#link")).to_have_text("Live")
    bus.ready("rover")
    page.mouse.click(*on_screen(page, [2, 1]))
    bus.state("rover", lambda state: math.dist((2, 1), (state["x"], state["y"])) < 0.05)

    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.keyboard.press("Escape")
    bus.state("rover", lambda state: state["mode"] == "estop")
    assert outside == []
    assert demo.end(signal.SIGTERM) == 0


def serve(spawn, broker, env=None):
    port = free_port()
    process = spawn(CLEARWAY, "dashboard", "--broker", broker.url, "--port", port, "--allow-host", "pi.local", env=env)
    until(lambda: is_listening(port))
    return process, port


def test_strangers_are_refused_and_a_token_opens_the_page(spawn, broker, bus, page):
    token = "0123456789abcdef"
    _, port = serve(spawn, broker, {"CLEARWAY_DASHBOARD_TOKEN": token})

    def status(body='{"site": "s", "action": "reset", "robot": "all"}', path="/command", **changes):
        connection = http.client.HTTPConnection("127.0.0.1", port)
        headers = {"Content-Type": "application/json", "Authorization": f"Bearer {token}"} | changes
        connection.request("POST" if body else "GET", path, body, headers)
        return connection.getresponse().status

    assert status(Origin="http://evil.example") == 403
    assert status(Host="evil.example", Origin="http://evil.example") == 403
    assert status(Authorization="Bearer wrong") == status(None, "/stream", Authorization="") == 401
    assert status(**{"Content-Type": "text/plain"}) == 415
    assert status('{"site": "s", "action": "trajectory", "robot": "r"}') == 400
    assert status(None, "/../simplelogger.properties") == 404
    assert bus.messages == []
    until(lambda: status(Host="pi.local", Origin="http://pi.local") == 200)
    assert until(lambda: bus.messages) == [("clearway/s/all/cmd/reset", b"{}")]

    bus.publish("clearway/s/gone/status", "offline", retain=True)
    for subject in ("state", "trajectory", "info", "map", "route", "event"):
        bus.publish(
            f"clearway/s/gone/{subject}", {"poses": [[1]], "claims": [None], "footprint": 3, "x": "a", "mode": {}}
        )
    page.goto(f"http://127.0.0.1:{port}/")
    page.get_by_label("needs its token").fill(token)
    page.keyboard.press("Enter")
    expect(page.locator(".robot.lost .badge")).to_have_text("offline")


def test_the_map_that_a_dead_robot_left_gives_way_to_a_live_one(spawn, broker, bus, daemon, page):
    _, port = serve(spawn, broker)
    daemon(broker.url, "rover", [1, 1, 0])
    page.goto(f"http://127.0.0.1:{port}/")
    expect(page.locator(".badge")).to_have_text(["idle"])
    bus.publish("clearway/home/old/map", {"bounds": [[0, 0], [50, 50]], "obstacles": []}, retain=True)
    bus.publish("clearway/home/old/status", "offline", retain=True)
    expect(page.locator(".badge")).to_have_text(["offline", "idle"])
    page.locator(".robot", has_text="old").click()
    expect(page.locator("#selected-name")).to_have_text("old")
    assert page.evaluate("view.backdropOf.map.bounds") == [[0, 0], [6, 4]]


def test_a_touch_screen_starts_with_the_tool_that_sends_nothing(spawn, broker, page):
    _, port = serve(spawn, broker)
    phone = page.context.browser.new_page(has_touch=True, is_mobile=True)
    phone.goto(f"http://127.0.0.1:{port}/")
    expect(phone.get_by_role("button", name="Pan")).to_have_attribute("aria-pressed", "true")


def test_a_replay_is_one_file_with_a_time_slider(page, tmp_path):
    scenario = write_yaml(tmp_path / "s.yaml", [robot("</script><b>", [1, 1, 0], goal=[4, 3])])
    succeed(CLEARWAY, "sim", scenario, "--html", tmp_path / "run.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.locator(".robot .name")).to_have_text("</script><b>")
    expect(page.locator("#chart-speed")).to_have_attribute("aria-label", "Speed: 0.00 m/s")
    before = page.locator("#map").screenshot()
    page.get_by_label("Time").fill("75")
    expect(page.locator("#clock")).to_have_text("3.0 s")
    expect(page.locator("#chart-speed")).to_have_attribute("aria-label", re.compile(r"0\.(5\d|60) m/s"))
    assert page.locator("#map").screenshot() != before
    assert len(requests) == 1


def publish_fleet(bus, stop):
    """32 robots on a circle, ten times a second each, with messages of a real robot's size."""
    bus.client.unsubscribe("clearway/#")
    bus.publish("clearway/load/r0/map", {"bounds": [[-6, -6], [6, 6]], "obstacles": []})
    for index in range(32):
        bus.publish(f"clearway/load/r{index}/info", {"footprint": [{"points": FOOTPRINT, "radius": 0}]})
    began = time.monotonic()
    for tick in range(100_000):
        if stop.wait(max(0, began + tick / 10 - time.monotonic())):
            return
        for index in range(32):
            angles = [index * math.tau / 32 + (tick + ahead) / 100 for ahead in range(13)]
            poses = [[round(5 * math.cos(a), 4), round(5 * math.sin(a), 4), a + math.pi / 2] for a in angles]
            claims = [
                {"kind": "held", "radius": 0.2, "points": [p[:2] for p in poses[i : i + 5]]} for i in range(0, 12, 2)
            ]
            state = dict(zip(("x", "y", "yaw"), poses[0], strict=True)) | {"mode": "driving", "v": 0.5, "step_us": tick}
            bus.client.publish(
                f"clearway/load/r{index}/state", json.dumps(state | {"clearance": 0.5, "t": time.time()})
            )
            bus.client.publish(
                f"clearway/load/r{index}/trajectory",
                json.dumps({"poses": poses, "claims": claims, "schedule": poses * 3}),
            )


@pytest.fixture
def crowded(spawn, broker, bus, page):
    """The page on 32 robots, beside a browser that has asked for the stream and never reads it."""
    process, port = serve(spawn, broker)
    page.goto(f"http://127.0.0.1:{port}/")
    expect(page.locator("#link")).to_have_text("Live")
    stop = threading.Event()
    publisher = threading.Thread(target=publish_fleet, args=(bus, stop))
    publisher.start()
    with socket.socket() as stalled:
        stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        stalled.connect(("127.0.0.1", port))
        stalled.sendall(b"GET /stream HTTP/1.1\r\nHost: localhost\r\n\r\n")
        yield process
    stop.set()
    publisher.join()


def test_a_stalled_browser_does_not_hold_up_another(crowded, page):
    # 150 ticks are about 10 MB, more than the kernel buffers for the stalled one.
    until(lambda: page.evaluate("site().robots.get('r31')?.state.step_us > 150"))
    expect(page.locator(".badge[data-mode=driving]")).to_have_count(32)


@pytest.mark.benchmark
def test_frame_rate_and_memory_with_32_robots(crowded, page):
    measure = """async () => {
        const ages = []; let frames = 0, longest = 0, last = performance.now();
        for (const end = last + 20000; last < end; frames++) {
            await new Promise(requestAnimationFrame);
            longest = Math.max(longest, performance.now() - last); last = performance.now();
            ages.push(Date.now() - 1000 * site().robots.get('r31').state.t);
        }
        const [rate, worst, age] = [frames / 20, longest, Math.max(...ages)].map(Math.round);
        return `${rate} frames/s, longest frame ${worst} ms, oldest state ${age} ms`;
    }"""
    expect(page.locator(".badge[data-mode=driving]")).to_have_count(32)
    for _ in range(6):
        result = page.evaluate(measure)
        memory = re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{crowded.handle.pid}/status").read_text())
        print(f"{result}; server {int(memory[1]) // 1024} MB")
