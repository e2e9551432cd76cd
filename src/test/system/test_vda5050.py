"""A virtual robot under the master control of npm's vda-5050-lib."""

import itertools
import json
import os
import shutil
import subprocess
import threading

import pytest
from harness import ROOT, succeed, until

VDA = {"manufacturer": "acme", "serial": "rover", "map_id": "map", "actions": ["lift"]}
LIFT = {"actionId": "up", "actionType": "lift", "blockingType": "HARD", "actionParameters": [{"key": "to", "value": 2}]}


class Master:
    def __init__(self, port):
        folder = ROOT / "target/vda-master"
        shutil.copytree(ROOT / "src/test/system/master", folder, dirs_exist_ok=True)
        succeed("npm", "install", "--prefix", folder, "--prefer-offline", "--no-audit", "--no-fund")
        self.heard = []
        self.process = subprocess.Popen(
            ["node", os.fspath(folder / "master.js"), f"mqtt://127.0.0.1:{port}"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        threading.Thread(target=self.listen, daemon=True).start()

    def listen(self):
        for line in self.process.stdout:
            self.heard.append(json.loads(line))

    def assign(self, message):
        print(json.dumps(message), file=self.process.stdin, flush=True)

    def all(self, kind):
        return [item["body"] for item in list(self.heard) if item["kind"] == kind]

    def next(self, kind, condition=lambda body: True):
        seen = len(self.all(kind))
        return until(lambda: next(filter(condition, self.all(kind)[seen:]), None), what=f"for a {kind}")


@pytest.fixture
def master(broker):
    control = Master(broker.port)
    yield control
    control.process.kill()
    control.process.wait()


def order(update, places, base, first=0, name="o"):
    """Nodes along y = 1, by id and x. The first `base` are released."""
    nodes = [
        {
            "nodeId": node,
            "sequenceId": first + 2 * i,
            "released": i < base,
            "actions": [LIFT] if node == "D" else [],
            "nodePosition": {"x": x, "y": 1, "mapId": "map", "allowedDeviationXy": 0.1},
        }
        for i, (node, x) in enumerate(places.items())
    ]
    edges = [
        {
            "edgeId": start["nodeId"] + end["nodeId"],
            "sequenceId": start["sequenceId"] + 1,
            "released": end["released"],
            "startNodeId": start["nodeId"],
            "endNodeId": end["nodeId"],
            "actions": [],
        }
        | ({"maxSpeed": 0.25} if end["nodeId"] == "D" else {})
        for start, end in itertools.pairwise(nodes)
    ]
    return {"orderId": name, "orderUpdateId": update, "nodes": nodes, "edges": edges}


def bad_orders():
    def changed(change):
        message = order(0, {"A": 1, "B": 2}, 2, name="bad")
        change(message)
        return message

    yield "validationError", "not valid JSON", "{"
    yield "validationError", "count up", changed(lambda o: o["edges"][0].update(sequenceId=7))
    yield "orderError", "cellar", changed(lambda o: o["nodes"][1]["nodePosition"].update(mapId="cellar"))
    yield "orderError", "fly", changed(lambda o: o["nodes"][1].update(actions=[LIFT | {"actionType": "fly"}]))
    yield "noRouteError", "does not fit", changed(lambda o: o["nodes"][1]["nodePosition"].update(x=60))


def test_an_order_through_an_update_a_slow_edge_an_action_and_a_broker_restart(broker, bus, daemon, master):
    robot = daemon(broker.url, "rover", [1, 1, 0], vda5050=VDA)
    bus.ready("rover")
    bus.publish("clearway/home/rover/battery", {"percent": 42, "charging": True})
    master.next("state", lambda state: state["batteryState"] == {"batteryCharge": 42, "charging": True})

    for error, words, message in bad_orders():
        bus.publish("uagv/v2/acme/rover/order", message)
        state = master.next("state", lambda state, words=words: words in json.dumps(state["errors"]))
        assert (state["errors"][-1]["errorType"], state["errors"][-1]["errorLevel"]) == (error, "WARNING")
        assert (state["orderId"], state["nodeStates"], state["driving"]) == ("", [], False)

    master.assign(order(0, {"A": 1, "B": 3, "C": 3.7}, 2))
    master.next("state", lambda state: state["driving"])
    master.assign(order(1, {"B": 3, "C": 3.7, "D": 4.2, "E": 5.7}, 4, first=2))
    request = until(lambda: bus.bodies("rover", "action"))[0]
    assert request == {"command": "start", "id": "up", "type": "lift", "blocking": "HARD", "parameters": {"to": 2}}
    speeds = [(seen["agvPosition"]["x"], seen["velocity"]["vx"]) for seen in master.all("visualization")]
    assert min(speed for x, speed in speeds if 2.7 < x < 3.2) > 0.2
    assert 0.15 < max(speed for x, speed in speeds if x > 3.7) <= 0.25
    waiting = master.next("state")
    assert (waiting["lastNodeId"], waiting["driving"], waiting["errors"]) == ("D", False, [])

    bus.publish("clearway/home/rover/action_result", {"id": "up", "status": "finished"})
    master.next("state", lambda state: state["driving"])
    broker.process.end()
    robot.says("lost the broker")
    broker.start()
    until(lambda: {"cancelled": False, "active": False} in master.all("end"), what="for the order's end")
    assert master.all("node") == list("ABCDE")
    assert master.all("action")[-1] == ["up", "FINISHED"]
    assert master.next("state")["agvPosition"]["x"] == pytest.approx(5.7, abs=0.05)

    assert master.all("connection")[-1]["connectionState"] == "ONLINE"
    robot.end()
    until(lambda: master.all("connection")[-1]["connectionState"] == "CONNECTIONBROKEN")
