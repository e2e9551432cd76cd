"""The daemon on each kind of base. Every base is a stand-in: no real device is used."""

import itertools
import math
import os
import pty
import signal
import subprocess
import time

import bases
import pytest
import yaml
from harness import CLEARWAY, ROOT, run, succeed, until

KINDS = ["two-pin", "hat", "arduino", "twist"]
TROUBLES = {
    "two-pin": [],
    "hat": ["garbled", "silent", "slow", "unplugged"],
    "arduino": ["silent", "garbled", "slow", "unplugged"],
    "twist": ["silent", "garbled", "slow"],
}
REASONS = {"silent": "not at all", "slow": "too slowly", "garbled": "make no sense", "unplugged": "is gone"}
TOPIC = "clearway/home/rover"


class Robot:
    """A base, the config that `init` writes for it, and what systemd would give its daemon."""

    def __init__(self, base, bus, spawn, tree, url):
        self.base, self.bus, self.spawn, self.config = base, bus, spawn, tree.parent / "robot.yaml"
        self.goals = (f"goal-{number}." for number in itertools.count())
        self.env = {
            # The quick compiler alone halves the warm-up.
            "CLEARWAY_JAVA_OPTS": f"-Dclearway.root={tree} -Dpi4j.library.path={tree}/lib -XX:TieredStopAtLevel=1",
            "RUNTIME_DIRECTORY": str(tree.parent),
            "PATH": f"{tree}/usr/bin:{os.environ['PATH']}",
        }
        succeed(CLEARWAY, "init", self.config, "--driver", base.kit, "--broker", url, env=self.env)
        self.config.write_text(base.adapt(self.config.read_text()))

    def start(self):
        self.daemon = self.spawn(CLEARWAY, "run", self.config, env=self.env)
        self.bus.ready("rover")

    def send(self, x, y):
        name = next(self.goals)
        self.bus.publish(f"{TOPIC}/cmd/goal", {"x": x, "y": y, "id": name})
        return name

    def reach(self, x, y):
        self.bus.event("rover", "arrived", self.send(x, y))
        assert math.dist(self.base.pose[:2], (x, y)) < 0.04

    def set_off(self):
        name = self.send(1.8, 0)
        until(lambda: self.base.rates()[0] > 0.1, what="for the wheels to turn")
        return name

    def reset(self):
        def is_released():
            self.bus.publish(f"{TOPIC}/cmd/reset", "")
            return self.bus.state("rover")["mode"] == "idle"

        until(is_released)

    def has_stopped(self, goal):
        """It was stopped, and has not merely arrived."""
        until(self.base.is_off, what="for the motors to stop")
        until(lambda: abs(self.base.rates()[0]) < 0.01)
        assert self.base.pose[0] < 1.7, goal

    def meets(self, trouble):
        goal = self.set_off()
        self.base.trouble = trouble
        assert REASONS[trouble] in self.bus.event("rover", "failed", goal)["reason"]
        if trouble != "slow":
            self.bus.publish(f"{TOPIC}/cmd/reset", "")
            self.bus.event("rover", "refused", "reset: ")
        if self.base.kit.endswith("hat") and trouble in ("silent", "unplugged"):
            self.base.trouble = None  # Until the bus is back, nothing can reach the chip.
        self.has_stopped(goal)
        self.base.trouble = None
        self.reset()


@pytest.fixture(params=KINDS)
def kind(request):
    return request.param


@pytest.fixture
def robot(kind, broker, bus, spawn, tree, tmp_path):
    make = {
        "two-pin": lambda: bases.TwoPin(tree),
        "hat": lambda: bases.Hat(tree),
        "arduino": lambda: bases.Arduino(tmp_path),
        "twist": lambda: bases.Twist(broker.port),
    }
    with make[kind]() as base:
        yield Robot(base.start(), bus, spawn, tree, broker.url)


def test_it_reaches_a_goal_and_is_stopped_by_a_message_by_its_bus_and_by_a_crash(robot, kind, bus):
    robot.start()
    robot.reach(0.2, 0.03)
    goal = robot.set_off()
    bus.publish(f"{TOPIC}/cmd/estop", "")
    robot.has_stopped(goal)
    robot.reset()
    for trouble in TROUBLES[kind][:1]:
        robot.meets(trouble)

    goal = robot.set_off()
    robot.daemon.end()
    assert kind == "twist" or not robot.base.is_off()
    succeed(ROOT / "systemd/stop-motors", env=robot.env)
    robot.has_stopped(goal)


@pytest.mark.thorough
def test_every_other_way_of_stopping_stops_it(robot, kind, bus):
    robot.start()
    for trouble in TROUBLES[kind][1:]:
        robot.meets(trouble)
    robot.reach(-0.2, 0.1)
    goal = robot.set_off()
    bus.publish(f"{TOPIC}/cmd/cancel", "")
    robot.has_stopped(goal)

    goal = robot.set_off()
    robot.daemon.send(signal.SIGSTOP)
    time.sleep(0.5)
    robot.daemon.send(signal.SIGCONT)
    bus.event("rover", "failed", goal)
    robot.has_stopped(goal)
    robot.reset()

    goal = robot.set_off()
    assert robot.daemon.end(signal.SIGTERM) == 0
    robot.has_stopped(goal)
    assert "internal error" not in robot.daemon.output() and "base" not in bus.event("rover", "failed", goal)["reason"]
    assert run(ROOT / "systemd/stop-motors", env=robot.env).stderr == ""


@pytest.mark.thorough
@pytest.mark.parametrize("kind", ["two-pin", "hat"])
def test_the_stop_switch_stops_a_base_on_the_header(robot, tree):
    robot.config.write_text(robot.config.read_text().replace("# estop_pin", "estop_pin"))
    robot.start()
    goal = robot.set_off()
    (tree / "gpio/4").write_text("1")
    robot.has_stopped(goal)


@pytest.mark.thorough
def test_doctor_passes_it_and_calibrate_measures_it(robot, kind):
    found = run(CLEARWAY, "doctor", robot.config, env=robot.env).stdout.splitlines()
    assert len(found) > 3 and [line for line in found if "FAIL" in line and "solve time" not in line] == []

    succeed(CLEARWAY, "calibrate", robot.config, env=robot.env, input="y\ny\ny\n")
    measured = yaml.safe_load(robot.config.with_suffix(".calibration.yaml").read_text())
    assert measured["deadband"] == pytest.approx(robot.base.deadband, abs=0.02)
    assert measured["top_speed"] == pytest.approx(0.6 if kind == "twist" else bases.TOP_SPEED, rel=0.05)
    assert measured["lag"] == pytest.approx(bases.LAG + 0.02, abs=0.03)
    assert robot.base.is_off()


@pytest.mark.thorough
@pytest.mark.parametrize("kind", ["arduino"])
def test_firmware_without_raw_pwm_is_named_and_then_driven_by_its_own_loop(robot):
    robot.base.knows_pwm = False
    assert "motors.command: speed" in run(CLEARWAY, "run", robot.config, env=robot.env).stderr
    robot.config.write_text(robot.config.read_text().replace("# command: speed", "command: speed"))
    robot.start()
    robot.reach(0.4, 0.2)


@pytest.mark.thorough
@pytest.mark.parametrize("kind", ["hat"])
def test_a_hat_that_loses_its_supply_is_set_up_again(robot):
    robot.start()
    robot.base.power_on()
    robot.reach(0.3, 0)
    assert robot.base.registers[bases.Hat.PRESCALE] == 5


@pytest.mark.parametrize(("duties", "order"), [((2000, 800), "ba"), ((800, 2000), "ab")])
def test_the_hook_lowers_a_motors_weaker_input_first(tmp_path, duties, order):
    for name, duty in zip("ab", duties, strict=True):
        (tmp_path / name).mkdir()
        (tmp_path / name / "duty_cycle").write_text(f"{duty}\n")
    (tmp_path / "motors").write_text("pwm-pair a b\n")
    trace = run("sh", "-x", ROOT / "systemd/stop-motors", env={"RUNTIME_DIRECTORY": "."}, cwd=tmp_path).stderr
    assert "".join(line[-1] for line in trace.splitlines() if line.startswith("+ pwm_off")) == order
    assert [(tmp_path / name / "duty_cycle").read_text() for name in "ab"] == ["0\n", "0\n"]


def test_on_a_terminal_init_asks_and_in_a_script_it_does_not(tmp_path):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"99\n6\nn\nlaser\nld19\n=bad\nmouse\n")
    subprocess.run([CLEARWAY, "init"], stdin=terminal, stdout=terminal, cwd=tmp_path, check=True, timeout=120)
    os.close(keyboard)
    os.close(terminal)
    config = yaml.safe_load((tmp_path / "robot.yaml").read_text())
    assert config["motors"]["right"] == {"pins": [22, 23]} and config["robots"][0]["id"] == "mouse"
    summary = succeed(CLEARWAY, "check", tmp_path / "robot.yaml")
    assert "without encoders" in summary and "ld19 on /dev/clearway-lidar" in summary

    (tmp_path / "robot.yaml").unlink()
    succeed(CLEARWAY, "init", cwd=tmp_path)
    assert "driver: tb6612fng" in (tmp_path / "robot.yaml").read_text()
