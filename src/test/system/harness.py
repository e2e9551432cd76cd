"""Processes, brokers and listeners for the system tests. Everything listens on loopback, and ends with its test."""

import json
import os
import signal
import socket
import subprocess
import threading
import time
from pathlib import Path

import paho.mqtt.client as mqtt
import yaml

ROOT = Path(__file__).resolve().parents[3]
CLEARWAY = ROOT / "clearway"
FOOTPRINT = [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
LIMITS = {"speed": 0.6, "accel": 0.8, "turn_rate": 1.5, "turn_accel": 4}


def until(condition, seconds=40, what=""):
    """Waits for a condition and returns its value. The time is a bound on a hang, not a measure of speed."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting {what}"
        time.sleep(0.02)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def run(*command, env=None, **options):
    options = {"stdin": subprocess.DEVNULL} | options if "input" not in options else options
    environment = os.environ | (env or {})
    return subprocess.run(
        list(map(str, command)), capture_output=True, text=True, timeout=600, env=environment, **options
    )


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def robot(name, start, **more):
    return {"id": name, "footprint": FOOTPRINT, "limits": LIMITS, "start": start, **more}


def write_yaml(path, robots, **sections):
    path.write_text(yaml.safe_dump({"format": 1, "world": {"bounds": [[0, 0], [6, 4]]}, "robots": robots} | sections))
    return path


class Process:
    def __init__(self, command, log, env=None):
        self.log = log
        with log.open("a") as out:
            self.handle = subprocess.Popen(
                list(map(str, command)), stdin=subprocess.DEVNULL, stdout=out, stderr=out, env=os.environ | (env or {})
            )

    def output(self):
        return self.log.read_text()

    def says(self, text):
        return until(lambda: text in self.output(), what=f"for {text!r} in {self.log}")

    def send(self, number):
        self.handle.send_signal(number)

    def end(self, number=signal.SIGKILL):
        self.handle.send_signal(number)
        return self.handle.wait(60)


class Mosquitto:
    def __init__(self, spawn, folder, settings=None):
        self.spawn, self.port, self.config = spawn, free_port(), folder / "mosquitto.conf"
        self.url = f"tcp://127.0.0.1:{self.port}"
        settings = settings or "listener 8883\nallow_anonymous true\nset_tcp_nodelay true\n"
        # As root it would otherwise become a user that cannot read the test's files.
        self.config.write_text(settings.replace("listener 8883", f"listener {self.port} 127.0.0.1") + "user root\n")

    def start(self):
        self.process = self.spawn("mosquitto", "-c", self.config)
        until(lambda: is_listening(self.port))
        return self


class Listener:
    """Hears everything on a broker, through restarts."""

    def __init__(self, port):
        self.messages, self.subscribed = [], threading.Event()
        self.client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
        self.client.reconnect_delay_set(0.1, 0.1)
        self.client.on_connect = lambda client, *_: client.subscribe([("clearway/#", 0), ("homeassistant/#", 0)])
        self.client.on_subscribe = lambda *_: self.subscribed.set()
        self.client.on_message = lambda _client, _data, message: self.messages.append((message.topic, message.payload))
        self.client.connect_async("127.0.0.1", port)
        self.client.loop_start()

    def close(self):
        self.client.disconnect()
        self.client.loop_stop()

    def publish(self, topic, payload, retain=False):
        assert self.subscribed.wait(30)
        self.client.publish(
            topic, json.dumps(payload) if isinstance(payload, dict) else payload, 1, retain
        ).wait_for_publish(30)

    def bodies(self, name, subject):
        return [
            json.loads(body) for topic, body in list(self.messages) if topic.endswith(f"/{name}/{subject}") and body
        ]

    def state(self, name, condition=lambda state: True, seconds=40):
        """Waits for a new state that meets a condition."""
        seen = len(self.messages)

        def match():
            nonlocal seen
            fresh, seen = self.messages[seen:], len(self.messages)
            states = (json.loads(body) for topic, body in fresh if topic.endswith(f"/{name}/state"))
            return next((state for state in states if condition(state)), None)

        return until(match, seconds, f"for a state of {name}")

    def ready(self, name):
        return self.state(name, lambda state: state["mode"] == "idle" and state["reason"][:9] in ("", "last goal"))

    def event(self, name, kind, text="", seconds=40):
        def match():
            events = self.bodies(name, "event")
            return next((e for e in events if e["event"] == kind and text in e["id"] + " " + e["reason"]), None)

        return until(match, seconds, f"for {name} to be {kind} with {text!r}")
