"""Three daemons in processes of their own, of which one is killed and one frozen as they cross."""

import itertools
import math
import signal

from harness import CLEARWAY, FOOTPRINT, run, succeed, until
from shapely import Polygon, affinity

TASKS = {"killed": ([1, 2, 0], (5, 2)), "frozen": ([3, 0.5, 1.57], (3, 3.5)), "sound": ([5, 2, 3.14], (1, 2))}


def least_distance(bus):
    """Replays the simulated trackers' poses, which are exact; a robot that has gone quiet stays where it was."""
    poses = sorted((pose["t"], name, pose) for name in TASKS for pose in bus.bodies(name, "pose"))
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
