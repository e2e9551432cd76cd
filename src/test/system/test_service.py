"""The daemon on a stand-in Pi, with what systemd would give it."""

import os
import signal
import socket

import pytest
from harness import CLEARWAY, ROOT, run, succeed, until


def on(tree):
    return {"CLEARWAY_JAVA_OPTS": f"-Dclearway.root={tree} -Dpi4j.library.path={tree}/lib"}


def duties(tree):
    return [int(file.read_text().split()[0]) for file in tree.glob("sys/class/pwm/pwmchip2/pwm?/duty_cycle")]


@pytest.fixture
def config(broker, tree, tmp_path):
    path = tmp_path / "robot.yaml"
    succeed(CLEARWAY, "init", path, "--driver", "drv8833", "--broker", broker.url)
    path.write_text(path.read_text().replace("# estop_pin", "estop_pin"))
    encoders = [os.open(device, os.O_RDWR) for device in tree.glob("dev/input/by-path/*")]
    yield path
    for encoder in encoders:
        os.close(encoder)


def drive_blind(bus, config, spawn, env):
    """Starts a drive that neither a wheel check nor, for three seconds, a stale pose will stop."""
    text = config.read_text().replace("source: wheels", "source: mqtt\n  timeout: 3")
    config.write_text(text[: text.index("encoders: #")] + text[text.index("estop_pin") :])
    process = spawn(CLEARWAY, "run", config, env=env)
    bus.state("rover", lambda state: state["reason"] == "waiting for poses")
    bus.publish("clearway/home/rover/cmd/goal", {"x": 1.5, "y": 0})

    def sets_off():
        bus.publish("clearway/home/rover/pose", {"x": -1.5, "y": 0, "yaw": 0})
        return bus.bodies("rover", "state")[-1]["mode"] == "driving"

    until(sets_off, what="for the robot to set off")
    bus.state("rover", lambda state: state["v"] > 0.05)
    return process


def test_the_watchdog_is_fed_only_while_the_loop_ticks(bus, config, spawn, tree, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        process = drive_blind(bus, config, spawn, on(tree) | {"NOTIFY_SOCKET": str(tmp_path / "notify")})
        assert min(duties(tree)) > 0
        (tree / "gpio/4").write_text("H")
        bus.event("rover", "fault", "watchdog cut the motors")
        assert duties(tree) == [0, 0] and (tree / "gpio/22").read_text() == "0"

        heard = []
        systemd.settimeout(2)
        with pytest.raises(TimeoutError):
            for _ in range(1000):
                heard.append(systemd.recv(100))
        assert set(heard) == {b"READY=1", b"WATCHDOG=1"}
        assert process.handle.poll() is None


def test_after_sigkill_the_hook_turns_the_motors_off_and_a_restart_waits_for_a_reset(
    bus, config, spawn, tree, tmp_path
):
    service = {"RUNTIME_DIRECTORY": str(tmp_path), "PATH": f"{tree}/usr/bin:{os.environ['PATH']}"}
    drive_blind(bus, config, spawn, on(tree) | service).end()
    assert min(duties(tree)) > 0 and (tree / "gpio/22").read_text() == "1"
    succeed(ROOT / "systemd/stop-motors", env=service)
    assert duties(tree) == [0, 0] and (tree / "gpio/22").read_text() == "0"

    restarted = spawn(CLEARWAY, "run", config, env=on(tree) | service)
    assert "after a crash" in bus.state("rover", lambda state: state["mode"] == "fault")["reason"]
    assert restarted.end(signal.SIGTERM) == 0
    assert not (tmp_path / "running").exists()


@pytest.mark.parametrize("broker_runs", [True, False])
def test_ready_means_that_a_goal_is_heard_and_does_not_need_a_broker(
    broker, bus, config, spawn, tree, tmp_path, broker_runs
):
    if not broker_runs:
        broker.process.end()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(tmp_path / "notify"))
        systemd.settimeout(60)
        # The quick compiler alone halves the warm-up.
        service = {"NOTIFY_SOCKET": str(tmp_path / "notify"), "JAVA_TOOL_OPTIONS": "-XX:TieredStopAtLevel=1"}
        process = spawn(CLEARWAY, "run", config, env=on(tree) | service)
        until(lambda: systemd.recv(100) == b"READY=1")
        if broker_runs:
            bus.publish("clearway/home/rover/cmd/goal", {"x": 1, "y": 0, "id": "first"})
            bus.event("rover", "accepted", "first")
        else:
            process.says("No connection to the broker")


def test_a_stop_ends_the_warm_up(config, spawn, tree, tmp_path):
    process = spawn(CLEARWAY, "run", config, env=on(tree) | {"RUNTIME_DIRECTORY": str(tmp_path)})
    process.says("Warming up")
    assert process.end(signal.SIGTERM) == 0
    assert "runs at" not in process.output() and not (tmp_path / "running").exists()


def test_without_pinctrl_the_hook_complains_once_and_only_after_a_crash(tmp_path):
    (tmp_path / "motors").write_text("gpio 22\ngpio 17\n")
    service = {"RUNTIME_DIRECTORY": str(tmp_path), "PATH": str(tmp_path)}
    assert run(ROOT / "systemd/stop-motors", env=service).stderr == ""
    (tmp_path / "running").touch()
    assert run(ROOT / "systemd/stop-motors", env=service).stderr.splitlines() == [
        "clearway: cannot pull GPIO 22 17 low; install raspi-utils"
    ]


def test_doctor_passes_a_good_board_and_gives_the_fix_for_a_missing_broker(broker, config, tree):
    assert "FAIL" not in succeed(CLEARWAY, "doctor", config, env=on(tree))
    broker.process.end()
    done = run(CLEARWAY, "doctor", config, env=on(tree))
    assert done.returncode == 1 and "apt install mosquitto" in done.stdout


def test_an_emergency_stop_ends_a_calibration_and_ctrl_z_cannot_freeze_it(bus, config, spawn, tree):
    process = spawn(CLEARWAY, "calibrate", config, "--yes", env=on(tree))
    process.says("Turning the left wheel")
    process.send(signal.SIGTSTP)
    bus.publish("clearway/home/all/cmd/estop", "")
    assert process.handle.wait(30) == 1 and "interrupted" in process.output()
    assert duties(tree) == [0, 0]


def test_calibrate_moves_nothing_unasked_and_saves_nothing_when_it_fails(config, tree):
    before = config.read_text()
    assert "not confirmed" in run(CLEARWAY, "calibrate", config, env=on(tree), input="n\n").stderr
    assert duties(tree) == [30000, 30000]
    done = run(CLEARWAY, "calibrate", config, env=on(tree), input="y\n")
    assert done.returncode == 1 and "the left wheel did not move" in done.stderr
    until(lambda: duties(tree) == [0, 0], 1)
    assert config.read_text() == before and not list(config.parent.glob("*calibration*"))
