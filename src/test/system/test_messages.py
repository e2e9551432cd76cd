"""Real messages against their schemas, and against the files that name their fields."""

import json
import re
import tomllib

import jsonschema
import pytest
from harness import CLEARWAY, ROOT, free_port, is_listening, robot, run, succeed, until, write_yaml

SCHEMAS = {file.name.split(".")[0]: json.loads(file.read_text()) for file in (ROOT / "docs/schemas").glob("*.json")}


def test_every_message_of_a_demo_fits_its_schema(broker, bus, spawn, tmp_path):
    crate = {"box": {"center": [3, 0.5], "size": [0.3, 0.3]}, "appears": 1}
    world = {"bounds": [[0, 0], [6, 4]], "obstacles": [crate, {"circle": {"center": [5, 3], "radius": 0.2}}]}
    robots = [robot("a", [1, 2, 0], goal=[3, 2]), robot("b", [3, 2, 3], goal=[1, 2, 0])]
    scenario = write_yaml(tmp_path / "s.yaml", robots, world=world, network={"delay": [0.01, 0.05], "loss": 0.1})
    demo = spawn(CLEARWAY, "demo", scenario, "--broker", broker.url, "--port", 0)
    bus.event("a", "accepted")
    bus.publish("clearway/demo/a/cmd/goal", {"x": 3, "y": 2, "yaw": 0, "id": "mine"})
    assert demo.handle.wait(180) == 0

    validators = {kind: jsonschema.Draft202012Validator(schema) for kind, schema in SCHEMAS.items()}
    seen = set()
    for topic, payload in bus.messages:
        kind = "obstacle" if "/obstacles/" in topic else topic.split("/")[-1]
        if payload:
            validators[kind].validate(payload.decode() if SCHEMAS[kind]["type"] == "string" else json.loads(payload))
            seen.add(kind)
    not_in_a_plain_demo = {"mission", "battery", "scan", "sight", "slow-zone", "drive", "survey"}
    assert seen == SCHEMAS.keys() - not_in_a_plain_demo
    assert "no robot has been seen" in run(CLEARWAY, "status", "--broker", broker.url).stderr


def test_every_field_that_an_integration_names_is_in_a_real_message(broker, bus, daemon):
    daemon(broker.url, "rover", [1, 2, 0], mqtt={"home_assistant": True})
    bus.ready("rover")
    bus.publish("clearway/home/rover/battery", "80")
    bus.publish("clearway/home/rover/cmd/goal", {"x": 5, "y": 2})
    state = bus.state("rover", lambda state: {"battery", "mission"} <= state.keys())
    discovery = [json.loads(body) for topic, body in bus.messages if topic.startswith("homeassistant/") and body]
    sensors = [entity for entity in discovery if "state_topic" in entity]
    assert len(sensors) == 10 and len({entity["unique_id"] for entity in discovery}) == 14
    assert {re.search(r"value_json\.(\w+)", sensor["value_template"])[1] for sensor in sensors} <= state.keys()
    assert {sensor["state_topic"] for sensor in sensors} == {"clearway/home/rover/state"}
    assert all((entity["availability_topic"], b"online") in bus.messages for entity in discovery)
    bus.publish(next(entity["command_topic"] for entity in discovery if "command_topic" in entity), "PRESS")
    real = {"state": state, "event": bus.event("rover", "estop")}

    stored = {}
    for source in tomllib.loads((ROOT / "deploy/grafana/telegraf.conf").read_text())["inputs"]["mqtt_consumer"]:
        message = real[source["topics"][0].split("/")[-1]]
        assert {*source["fieldinclude"], source.get("json_time_key", "t")} <= message.keys()
        assert {key for key in source["fieldinclude"] if isinstance(message[key], str)} == set(
            source["json_string_fields"]
        )
        stored[source["name_override"]] = {*source["fieldinclude"], *source["topic_parsing"][0]["tags"].split("/")}

    panels = json.loads((ROOT / "deploy/grafana/dashboard.json").read_text())["panels"]
    assert len(panels) == 8
    for query in (target["query"] for panel in panels for target in panel["targets"]):
        measurement = re.search(r'FROM "(\w+)"', query)[1]
        assert set(re.findall(r'"(\w+)"', query)) - {measurement} <= stored[measurement], query


@pytest.mark.node_red
def test_the_flow_patrols_and_stops_in_real_node_red(broker, bus, spawn, tmp_path):
    succeed("npm", "install", "--prefix", tmp_path, "--no-audit", "--no-fund", "node-red@4.0")
    flow = (ROOT / "deploy/node-red/flow.json").read_text().replace('"1883"', f'"{broker.port}"')
    (tmp_path / "flow.json").write_text(flow)
    port = free_port()
    (tmp_path / "settings.js").write_text(f'module.exports = {{uiHost: "127.0.0.1", uiPort: {port}}};')
    spawn(CLEARWAY, "run", ROOT / "firmware-config/robots/l298n.yaml", "--virtual", "--broker", broker.url)
    red = spawn(tmp_path / "node_modules/.bin/node-red", "--userDir", tmp_path, tmp_path / "flow.json")
    red.says("Connected to broker")
    until(lambda: is_listening(port))
    bus.ready("rover")

    def press(button):
        succeed(
            "curl", "--silent", "--fail", "--noproxy", "*", "-X", "POST", f"http://127.0.0.1:{port}/inject/{button}"
        )

    press("start-patrol")
    bus.event("rover", "arrived", "patrol-1")
    press("stop-all")
    bus.event("rover", "estop")
    red.says("rover: estop")
    press("reset-all")
    bus.event("rover", "reset")
