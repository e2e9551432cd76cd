"""The daemon's recordings, read by the MCAP project's own library and replayed."""

import json
import re
import signal

import jsonschema
from harness import CLEARWAY, ROOT, run, succeed, until
from mcap.reader import make_reader

SECRET = "correct-horse-battery"


def read(path):
    """The messages by topic, through the file's index, each checked against its own schema."""
    found = {}
    with path.open("rb") as stream:
        reader = make_reader(stream, validate_crcs=True)
        summary = reader.get_summary()
        checkers = {key: jsonschema.Draft202012Validator(json.loads(s.data)) for key, s in summary.schemas.items()}
        for schema, channel, message in reader.iter_messages():
            assert (channel.message_encoding, schema.encoding) == ("json", "jsonschema")
            body = json.loads(message.data, parse_constant=lambda word: 1 / 0)
            checkers[schema.id].validate(body)
            found.setdefault(channel.topic, []).append(body)
        assert summary.statistics.message_count == sum(map(len, found.values()))
    return found


def test_a_live_daemon_leaves_files_that_others_read_and_that_replay_alone(broker, bus, daemon, state_home):
    folder = state_home / "home" / "rover" / "recordings"

    def start():
        noise = {"pose_noise": {"position": 0.002}}
        settings = {"recorder": {"limit_mb": 1}, "mqtt": {"username": "rover"}, "disturbance": noise}
        process = daemon(broker.url, "rover", [0.5, 2, 0], env={"CLEARWAY_MQTT_PASSWORD": SECRET}, **settings)
        bus.ready("rover")
        return process

    rover = start()
    bus.publish("clearway/home/obstacles/post", {"circle": {"center": [3, 2], "radius": 0.2}}, retain=True)
    bus.publish("clearway/home/rover/cmd/goal", {"x": 5.5, "y": 2, "id": "far"})
    bus.state("rover", lambda state: state["x"] > 4.2)
    bus.publish("clearway/home/rover/cmd/estop", "")
    until(lambda: any(b"stop_message" in path.read_bytes() for path in folder.glob("*-incident.mcap")))
    rover.end(signal.SIGKILL)
    cut = run(CLEARWAY, "replay", max(folder.glob("*.mcap")))
    assert cut.returncode == 0
    assert "last whole chunk" in cut.stderr
    count = len(list(folder.glob("*.mcap")))
    rover = start()
    until(lambda: len(list(folder.glob("*.mcap"))) > count)
    assert rover.end(signal.SIGTERM) == 0

    files = {path: read(path) for path in sorted(folder.glob("*.mcap"))}
    assert not any(SECRET.encode() in path.read_bytes() for path in files)
    layout = (ROOT / "deploy/foxglove/layout.json").read_text()
    topics = {topic for messages in files.values() for topic in messages}
    assert set(re.findall(r'"(/\w+)', layout)) <= topics | {"/scan", "/tracks", "/keep_out"}
    assert all({"/map", "/body"} <= messages.keys() for messages in files.values())
    mid_drive = next(path for path, messages in files.items() if messages.get("/plots", [{"v": 0}])[0]["v"] > 0.2)
    assert "goal far" in succeed(CLEARWAY, "replay", mid_drive)
    stopped = next(path for path, messages in files.items() if "estop" in str(messages.get("/clearway/event")))
    assert "incident" in stopped.name
    assert "emergency stop by message" in succeed(CLEARWAY, "replay", stopped)


def test_a_folder_that_cannot_be_written_does_not_keep_the_robot_from_its_goal(broker, bus, daemon, tmp_path):
    (tmp_path / "file").write_text("")
    daemon(broker.url, "rover", [0.5, 2, 0], recorder={"folder": "file/recordings"})
    bus.ready("rover")
    bus.publish("clearway/home/rover/cmd/goal", {"x": 1, "y": 2})
    assert bus.event("rover", "notice", "not recording")["code"] == "not_recording"
    bus.event("rover", "arrived")
