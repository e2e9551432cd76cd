"""Daemons in processes of their own: killed, frozen, of two releases, and behind a broker that misbehaves."""

import itertools
import math
import os
import signal
import socket
import threading
from contextlib import suppress

import pytest
from harness import CLEARWAY, FOOTPRINT, ROOT, robot, run, succeed, until, write_yaml
from shapely import Polygon, affinity

TASKS = {"killed": ([1, 2, 0], (5, 2)), "frozen": ([3, 0.5, 1.57], (3, 3.5)), "sound": ([5, 2, 3.14], (1, 2))}
RELEASED_COMMIT = "3481430"


def least_distance(bus, names=TASKS):
    """Replays the simulated trackers' poses, which are exact; a robot that has gone quiet stays where it was."""
    poses = sorted((pose["t"], name, pose) for name in names for pose in bus.bodies(name, "pose"))
    bodies, least = {}, math.inf
    for _, name, pose in poses:
        turned = affinity.rotate(Polygon(FOOTPRINT), pose["yaw"], (0, 0), use_radians=True)
        bodies[name] = affinity.translate(turned, pose["x"], pose["y"])
        least = min([least, *(a.distance(b) for a, b in itertools.combinations(bodies.values(), 2))])
    return least


def test_nothing_touches_when_one_robot_is_killed_and_one_is_frozen(broker, bus, daemon):
    processes = {name: daemon(broker.url, name, start) for name, (start, _) in TASKS.items()}
    for name in TASKS:
        bus.ready(name)
    for name, (_, (x, y)) in TASKS.items():
        bus.publish(f"clearway/home/{name}/cmd/goal", {"x": x, "y": y})

    bus.state("frozen", lambda state: state["y"] > 1.1 and state["v"] > 0.1)
    processes["frozen"].send(signal.SIGSTOP)
    processes["killed"].end()
    assert 1 < bus.bodies("killed", "state")[-1]["x"] < 4.9
    bus.state("sound", lambda state: "does not answer" in state["reason"])

    def outcome():
        return [event for event in bus.bodies("sound", "event") if event["event"] in ("arrived", "failed")]

    ending = until(outcome, 120)[0]
    assert ending["event"] == "arrived" or "(offline)" in ending["reason"]

    processes["frozen"].send(signal.SIGCONT)
    assert "hung" in bus.state("frozen", lambda state: state["mode"] == "fault" and state["v"] == 0)["reason"]
    assert 0 < least_distance(bus) < math.inf

    wreck = bus.bodies("killed", "state")[-1]
    bus.publish("clearway/home/sound/cmd/goal", {"x": wreck["x"], "y": wreck["y"], "id": "there"})
    bus.state("sound", lambda state: "'killed' (offline)" in state["reason"])
    succeed(CLEARWAY, "clear", "killed", "--broker", broker.url)
    bus.event("sound", "arrived", "there")


def test_a_robot_that_died_with_the_broker_can_be_declared_offline(broker, bus, daemon):
    gone = daemon(broker.url, "gone", [3, 2, 0])
    bus.ready("gone")
    until(lambda: any(message["claims"] for message in bus.bodies("gone", "trajectory")))
    gone.end()
    until(lambda: ("clearway/home/gone/status", b"offline") in bus.messages)
    # What a broker restores from its disk after a power cut.
    bus.publish("clearway/home/gone/status", "online", retain=True)

    daemon(broker.url, "sound", [1, 2, 0])
    bus.state("sound", lambda state: "--keep-claim" in state["reason"])
    assert "is alive" in run(CLEARWAY, "clear", "sound", "--broker", broker.url).stderr
    succeed(CLEARWAY, "clear", "gone", "--keep-claim", "--broker", broker.url)
    succeed(CLEARWAY, "goto", "sound", 5, 2, "--broker", broker.url)
    assert min(math.dist((3, 2), (pose["x"], pose["y"])) for pose in bus.bodies("sound", "pose")) > 0.24


@pytest.fixture
def released(tmp_path):
    """The launcher of release 0.1.0: the one that CLEARWAY_RELEASED names, or one built from its commit."""
    if "CLEARWAY_RELEASED" in os.environ:
        return os.environ["CLEARWAY_RELEASED"]
    succeed("git", "-C", ROOT, "archive", "--prefix=released/", "-o", tmp_path / "released.tar", RELEASED_COMMIT)
    succeed("tar", "-C", tmp_path, "-xf", tmp_path / "released.tar")
    succeed(tmp_path / "released/clearway", "--version")
    return tmp_path / "released/clearway"


@pytest.mark.thorough
def test_released_and_new_robots_cross_untouched(released, broker, bus, spawn, tmp_path):
    ways = {
        "a-old": ([1, 2, 0], (5, 2)),
        "b-new": ([5, 2, 3.14], (1, 2)),
        "c-new": ([3, 0.5, 1.57], (3, 3.5)),
        "d-old": ([3, 3.5, -1.57], (3, 0.5)),
    }
    for name, (start, _) in ways.items():
        config = write_yaml(tmp_path / f"{name}.yaml", [robot(name, start)])
        spawn(released if name.endswith("old") else CLEARWAY, "run", config, "--virtual", "--broker", broker.url)
        bus.ready(name)
    for name, (_, (x, y)) in ways.items():
        bus.publish(f"clearway/home/{name}/cmd/goal", {"x": x, "y": y})
    for name in ways:
        bus.event(name, "arrived", seconds=120)
        assert ("zone" in bus.bodies(name, "trajectory")[-1]) == name.endswith("new")
        assert not [event for event in bus.bodies(name, "event") if event["event"] == "refused"]
    assert 0 < least_distance(bus, ways) < math.inf


def read_packet(stream):
    packet, length = stream.read(1), 0
    for shift in range(0, 28, 7):
        packet += stream.read(1)
        if len(packet) < 2:
            return b""
        length |= (packet[-1] & 127) << shift
        if packet[-1] < 128:
            break
    return packet + stream.read(length)


def relay(source, target, delay_statuses):
    """Passes on MQTT packets. If asked, replayed statuses come late: after the robot's next live marker."""
    held, retained_publish = [], 0x31
    with suppress(OSError), source.makefile("rb") as stream:
        while packet := read_packet(stream):
            replayed = packet[0] & 0xF1 == retained_publish
            if delay_statuses and replayed and b"/status" in packet:
                held.append(packet)
                continue
            target.sendall(packet)
            while held and b"/sync" in packet and not replayed:
                target.sendall(held.pop())
        target.shutdown(socket.SHUT_RDWR)


def test_a_broker_that_replays_out_of_order_is_refused(broker, bus, daemon):
    def serve():
        with suppress(OSError):
            while True:
                client, upstream = server.accept()[0], socket.create_connection(("127.0.0.1", broker.port))
                for ends in ((client, upstream, False), (upstream, client, True)):
                    threading.Thread(target=relay, args=ends, daemon=True).start()

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, daemon=True).start()
        daemon(f"tcp://127.0.0.1:{server.getsockname()[1]}", "rover", [1, 2, 0])
        assert "out of order" in bus.state("rover", lambda state: state["mode"] == "fault")["reason"]
        server.shutdown(socket.SHUT_RDWR)
