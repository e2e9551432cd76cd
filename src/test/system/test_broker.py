"""A robot keeps hearing its stop, whatever the broker passes on, refuses or withholds."""

import contextlib
import json
import re
import socket
import threading
import urllib.request

import pytest
from harness import CLEARWAY, Listener, Mosquitto, free_port, is_listening, robot, succeed, until, write_yaml


class Relay:
    """Passes connections on to a broker, and can withhold the broker's side while the sockets stay open."""

    def __init__(self, port):
        self.server, self.port, self.open = socket.create_server(("127.0.0.1", 0)), port, threading.Event()
        self.url = f"tcp://127.0.0.1:{self.server.getsockname()[1]}"
        self.open.set()
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                client, broker = self.server.accept()[0], socket.create_connection(("127.0.0.1", self.port))
                threading.Thread(target=self.copy, args=(client, broker, lambda: None), daemon=True).start()
                threading.Thread(target=self.copy, args=(broker, client, self.open.wait), daemon=True).start()

    @staticmethod
    def copy(source, sink, wait):
        with contextlib.suppress(OSError), source:
            while data := source.recv(65536):
                wait()
                sink.sendall(data)
            sink.shutdown(socket.SHUT_RDWR)


@pytest.fixture
def limited(spawn, tmp_path):
    """Starts a broker with a limit on the size of packets, and returns it with a listener."""
    listeners = []

    def start(size):
        broker = Mosquitto(spawn, tmp_path, f"listener 8883\nallow_anonymous true\nmax_packet_size {size}\n").start()
        listeners.append(Listener(broker.port))
        assert listeners[-1].subscribed.wait(30)
        return broker, listeners[-1]

    yield start
    for listener in listeners:
        listener.close()


def drive_and_stop(bus, topic, name):
    bus.publish(f"{topic}/cmd/goal", {"x": 5.5, "y": 2, "id": "far"})
    bus.state(name, lambda state: state["v"] > 0.1)
    bus.publish(f"{topic}/cmd/estop", "")
    bus.event(name, "estop")
    bus.state(name, lambda state: state["mode"] == "estop" and state["v"] == 0)


def test_odd_topics_are_heard_like_any_other(broker, bus, daemon, spawn):
    site, name, door = "clearway/🏠", "🤖 \uff52over", "obstacles/🚪 door"
    bus.publish(f"{site}/{door}", {"box": {"center": [1.5, 2], "size": [0.2, 0.6]}}, retain=True)
    rover = daemon(broker.url, name, [1, 2, 0], site="🏠")
    port = free_port()
    spawn(CLEARWAY, "dashboard", "--broker", broker.url, "--port", port)
    assert bus.ready(name)["clearance"] == pytest.approx(0.25, abs=0.01)

    bus.publish(f"{site}/{name}/cmd/goal", {"x": 2, "y": 2, "id": "behind"})
    bus.event(name, "arrived", "behind")
    assert min(state["clearance"] for state in bus.bodies(name, "state") if state["x"]) > 0
    assert max(abs(state["y"] - 2) for state in bus.bodies(name, "state") if state["y"]) > 0.4

    until(lambda: is_listening(port))
    local = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with local.open(f"http://127.0.0.1:{port}/stream", timeout=40) as stream:
        assert any("\\ud83d\\udeaa door" in line.decode().lower() or "🚪 door" in line.decode() for line in stream)
    removal = json.dumps({"site": "🏠", "action": "zone", "name": "🚪 door"}).encode()
    headers = {"Content-Type": "application/json", "Origin": f"http://127.0.0.1:{port}"}
    local.open(urllib.request.Request(f"http://127.0.0.1:{port}/command", removal, headers)).close()
    bus.state(name, lambda state: state["clearance"] > 1)

    for topic in (f"{name}/cmd/⚠️", "obstacles/\ufffd", "obstacles/" + "🚪" * 16_000, "👻/trajectory"):
        bus.publish(f"{site}/{topic}", "junk")
    bus.state(name, lambda state: state["refused_messages"] >= 3)
    assert "idle" in succeed(CLEARWAY, "status", "--broker", broker.url)
    drive_and_stop(bus, f"{site}/{name}", name)
    assert "lost the broker" not in rover.output()
    ids = re.findall(r" as (clearway\S*) ", broker.process.output())
    assert len(ids) >= 4 and all(re.fullmatch("[0-9a-z]{23}", each) for each in ids)


def test_a_map_that_the_broker_refuses_is_named_and_the_robot_drives_on(limited, daemon):
    broker, bus = limited(262_144)
    bus.publish("clearway/home/rover/map", '{"old": true}', retain=True)
    boxes = [{"box": {"center": [10 + i % 100 * 0.25, 1 + i // 100 * 0.25], "size": [0.1, 0.1]}} for i in range(8000)]
    rover = daemon(broker.url, "rover", [0.5, 2, 0], world={"bounds": [[0, 0], [40, 25]], "obstacles": boxes})
    assert bus.event("rover", "notice", "could not publish clearway/home/rover/map", 90)["code"] == "not_published"
    assert ("clearway/home/rover/map", b"") in bus.messages
    drive_and_stop(bus, "clearway/home/rover", "rover")
    assert "lost the broker" not in rover.output()
    assert ("clearway/home/rover/status", b"offline") not in bus.messages


def test_an_oversized_trajectory_costs_one_connection_and_no_more(limited, spawn, tmp_path):
    broker, bus = limited(700)
    config = write_yaml(tmp_path / "r.yaml", [robot("rover", [0.5, 2, 0], controller={"horizon": 50})])
    rover = spawn(CLEARWAY, "run", config, "--virtual", "--broker", broker.url)
    bus.ready("rover")
    # At rest the message is small. The first drive finds the limit, and the second keeps to it.
    bus.publish("clearway/home/rover/cmd/goal", {"x": 1, "y": 2})
    bus.event("rover", "failed", "lost the broker")
    bus.ready("rover")
    bus.publish("clearway/home/rover/cmd/goal", {"x": 1, "y": 2})
    bus.event("rover", "notice", "could not publish clearway/home/rover/trajectory")
    bus.publish("clearway/home/rover/cmd/estop", "")
    bus.event("rover", "estop")
    assert rover.output().count("fault: lost the broker") == 1


def test_silence_brakes_and_keeps_the_goal_until_it_lasts(broker, bus, spawn, tmp_path):
    relay = Relay(broker.port)
    with relay.server:
        # With poses over MQTT, their going stale would stop the robot first.
        config = write_yaml(
            tmp_path / "r.yaml", [robot("rover", [0.5, 2, 0])], pose={"source": "wheels", "frame": "map"}
        )
        rover = spawn(CLEARWAY, "run", config, "--virtual", "--broker", relay.url)
        bus.ready("rover")
        bus.publish("clearway/home/rover/pose", {"header": {"frame_id": "odom"}, "x": 0.5, "y": 2, "yaw": 0})
        bus.event("rover", "refused", "'odom', and pose.frame is 'map'")
        bus.publish("clearway/home/rover/cmd/goal", {"x": 5.5, "y": 2, "id": "far"})
        last = bus.state("rover", lambda state: state["v"] > 0.3)
        relay.open.clear()
        held = bus.state("rover", lambda state: state["code"] == "broker_silent" and state["v"] == 0)
        assert held["mode"] == "waiting" and held["x"] < last["x"] + 1.5
        relay.open.set()
        bus.state("rover", lambda state: state["v"] > 0.1)

        relay.open.clear()
        rover.says("failed far: lost the broker")
        relay.open.set()
        bus.event("rover", "failed", "far")
        bus.ready("rover")
        bus.publish("clearway/home/rover/cmd/estop", "")
        bus.event("rover", "estop")
