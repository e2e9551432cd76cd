// vda-5050-lib's master control for the vehicle acme/rover. It takes commands on stdin and reports on stdout, as lines of JSON.
// The library validates every message in both directions, and drops a state that is not valid.
"use strict";
const readline = require("readline");
const { MasterController, Topic } = require("vda-5050-lib");

const agv = { manufacturer: "acme", serialNumber: "rover" };
const say = (kind, body) => console.log(JSON.stringify({ kind, body }));
const master = new MasterController(
  { interfaceName: "uagv", vdaVersion: "2.0.0", transport: { brokerUrl: process.argv[2], reconnectPeriod: 100 } },
  { targetAgvs: agv },
);

async function main() {
  await master.start();
  for (const topic of [Topic.State, Topic.Visualization, Topic.Connection])
    await master.subscribe(topic, agv, (body) => say(topic, body));
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const order = JSON.parse(line);
    await master.assignOrder(agv, order, {
      onNodeTraversed: (node) => say("node", node.nodeId),
      onActionStateChanged: ({ actionId, actionStatus }) => say("action", [actionId, actionStatus]),
      onOrderProcessed: (error, cancelled, active) => say("end", { error, cancelled, active }),
    });
  }
}
main();
