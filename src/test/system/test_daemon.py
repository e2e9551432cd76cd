"""One daemon on simulated hardware, and a real Mosquitto."""

import math
import signal
import time

from harness import CLEARWAY, Listener, Mosquitto, run, succeed, until


def test_it_outlives_a_broker_that_is_absent_killed_and_frozen(spawn, daemon, tmp_path):
    broker = Mosquitto(spawn, tmp_path)
    rover = daemon(broker.url, "rover", [0.5, 2, 0])
    rover.says("No connection to the broker")
    broker.start()
    bus = Listener(broker.port)

    def go(x, name):
        bus.ready("rover")
        goal = f'{{"x": {x}, "y": 2, "id": "{name}"}}'
        succeed("mosquitto_pub", "-h", "127.0.0.1", "-p", broker.port, "-t", "clearway/home/rover/cmd/goal", "-m", goal)

    go(1.5, "first")
    bus.event("rover", "arrived", "first")
    assert math.dist((1.5, 2), [bus.ready("rover")[axis] for axis in "xy"]) < 0.04

    go(5.5, "killed")
    last = bus.state("rover", lambda state: state["v"] > 0.5)
    broker.process.end()
    rover.says("failed killed: lost the broker")
    time.sleep(3)
    broker.start()
    rested = bus.ready("rover")
    assert rested["v"] == 0 and rested["x"] < last["x"] + 0.6

    go(5.5, "frozen")
    last = bus.state("rover", lambda state: state["v"] > 0.5)
    broker.process.send(signal.SIGSTOP)
    rover.says("failed frozen: lost the broker")
    broker.process.send(signal.SIGCONT)
    bus.event("rover", "failed", "frozen")
    assert bus.ready("rover")["x"] < last["x"] + 1

    go(2, "last")
    bus.event("rover", "arrived", "last")
    bus.close()


def test_commands_floods_and_sigterm(broker, bus, daemon):
    bus.publish("clearway/home/rover/cmd/goal", {"x": 5, "y": 2}, retain=True)
    rover = daemon(broker.url, "rover", [0.5, 2, 0], loop={"rate": 100})
    bus.event("rover", "refused", "retained goal")
    assert bus.ready("rover")["x"] == 0.5

    def clearway(*words):
        return run(CLEARWAY, *words, "--broker", broker.url)

    assert clearway("goto", "rover", 1, 2, -0.5).stdout.splitlines() == ["home/rover: accepted", "home/rover: arrived"]
    assert clearway("goto", "rover", 9, 9).returncode == 1
    assert "the broker knows 'rover'" in clearway("goto", "rovr", 1, 1).stderr
    assert clearway("stop").stdout == "home/rover: estop (emergency stop by message)\n"
    assert "send a reset first" in clearway("goto", "rover", 2, 2).stdout
    assert clearway("reset", "rover").returncode == 0
    assert clearway("status").stdout.splitlines()[1].split()[-1] == "idle"

    assert "for 90.0 degrees, write 1.571" in clearway("goto", "rover", 1, 1, 90).stderr
    bus.publish("clearway/home/rover/status", "", retain=True)
    until(lambda: [body for topic, body in bus.messages if topic.endswith("/status")][-2:] == [b"", b"online"])

    twin = daemon(broker.url, "rover", [4, 1, 0])
    assert twin.handle.wait(120) == 2
    assert "already running" in twin.output()
    assert "lost the broker" not in rover.output()

    bus.client.unsubscribe("clearway/#")
    bus.client.subscribe([("clearway/+/+/state", 0), ("clearway/+/+/event", 0), ("clearway/+/+/status", 0)])
    bus.publish("clearway/home/rover/pose", b"x" * 20_000_000)
    for _ in range(500):
        bus.client.publish("clearway/home/rover/cmd/goal", "junk")
    bus.state("rover", lambda state: state["refused_messages"] >= 502)

    time.sleep(1)
    assert clearway("goto", "rover", 5.5, 2, "--no-wait").returncode == 0
    bus.state("rover", lambda state: state["v"] > 0.3)
    assert rover.end(signal.SIGTERM) == 0
    bus.event("rover", "failed", "SIGTERM")
    assert bus.bodies("rover", "state")[-1]["v"] == 0
    assert "offline" in clearway("status").stdout
