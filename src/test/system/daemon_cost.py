"""daemon_cost.py [SECONDS [OTHER_CLEARWAY]]: what a whole daemon costs: plain, with no recorder, and with a lidar.

Last, the one with the lidar is held to a tenth of a core, and drives through the door and back.
The daemons run side by side, each on a site of its own, so that a machine that drifts slows them all alike.
"""

import collections
import itertools
import os
import re
import signal
import sys
import tempfile
import threading
import time
from pathlib import Path

from harness import CLEARWAY, Listener, Mosquitto, Process, robot, until, write_yaml

WORLD = {"bounds": [[0, 0], [6, 4]], "obstacles": [{"box": {"center": [3, y], "size": [0.2, 1.7]}} for y in (0.9, 3.1)]}
NOISE = {"pose_noise": {"position": 0.003, "yaw": 0.01}, "motor_lag": 0.08}
ENDS = [{"x": 5, "y": 3}, {"x": 1, "y": 1}]
LIDAR = {"lidar": {"driver": "ld19", "device": "/dev/null", "mount": [0, 0, 0]}, "pose": {"source": "lidar"}}
SETTLING_SECONDS = 30


def processor_seconds(process):
    """From the scheduler's own count of each living thread, which is finer than clock ticks."""
    tasks = Path(f"/proc/{process.handle.pid}/task").glob("*/schedstat")
    return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9


def resident_mb(process):
    return int(re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.handle.pid}/status").read_text())[1]) / 1024


def drive(bus, names, seconds):
    """Sends each robot back and forth through the door."""
    sent, end = dict.fromkeys(names, None), time.monotonic() + seconds
    trips = {name: itertools.count() for name in names}
    while time.monotonic() < end:
        for name in names:
            if sent[name] is None or has_ended(bus, name, sent[name]):
                trip = next(trips[name])
                sent[name] = f"{end}-{trip}"
                bus.publish(f"clearway/{name}/{name}/cmd/goal", ENDS[trip % 2] | {"id": sent[name]})
        time.sleep(0.25)
    for name in names:
        bus.publish(f"clearway/{name}/{name}/cmd/cancel", "")
    time.sleep(2)


def starve(bus, name, process):
    """Lets a daemon run on one core, for 2 ms in every 20."""
    done = threading.Event()

    def throttle():
        while not done.is_set():
            process.send(signal.SIGSTOP)
            time.sleep(0.018)
            process.send(signal.SIGCONT)
            time.sleep(0.002)

    for task in Path(f"/proc/{process.handle.pid}/task").iterdir():
        os.sched_setaffinity(int(task.name), {max(os.sched_getaffinity(0))})
    thread, seen, used, began = (
        threading.Thread(target=throttle),
        len(bus.messages),
        processor_seconds(process),
        time.time(),
    )
    thread.start()
    try:
        for trip, end in enumerate(ENDS):
            bus.publish(f"clearway/{name}/{name}/cmd/goal", end | {"id": f"starved-{trip}"})
            until(lambda trip=trip: has_ended(bus, name, f"starved-{trip}"), 300)
    finally:
        done.set()
        thread.join()
    took, bus.messages = time.time() - began, bus.messages[seen:]
    print(f"starved: {100 * (processor_seconds(process) - used) / took:.1f}% of a core for {took:.0f} s;", end=" ")
    print(f"least clearance by its own estimate {1e3 * min(s['clearance'] for s in bus.bodies(name, 'state')):.0f} mm")
    print("events:", dict(collections.Counter(event["code"] for event in bus.bodies(name, "event"))))


def has_ended(bus, name, goal):
    return any(event["id"] == goal and ended(event) for event in bus.bodies(name, "event"))


def ended(event):
    return event["event"] in ("arrived", "failed", "refused")


def measure(label, daemons, folder, activity):
    def used(name):
        return processor_seconds(daemons[name]), sum(path.stat().st_size for path in folder.rglob(f"{name}/*/*.mcap"))

    before, began = {name: used(name) for name in daemons}, time.time()
    activity()
    took = time.time() - began
    for name in daemons:
        seconds, size = (now - then for now, then in zip(used(name), before[name], strict=True))
        hourly = size / took * 3600 / 1e6
        print(f"{name}, {label}: {100 * seconds / took:.2f}% of a core, recording {hourly:.1f} MB an hour")


def main(seconds, other, folder, started):
    def spawn(*command):
        started.append(Process(command, folder / f"{len(started)}.log"))
        return started[-1]

    os.environ["XDG_STATE_HOME"] = str(folder)
    broker = Mosquitto(spawn, folder).start()
    bus = Listener(broker.port)
    kinds = {
        "plain": (CLEARWAY, {}),
        "unrecorded": (CLEARWAY, {"recorder": {"limit_mb": 0}}),
        "lidar": (CLEARWAY, LIDAR),
    }
    daemons = {}
    for name, (program, more) in (kinds | ({"other": (other, {})} if other else {})).items():
        sections = {"site": name, "world": WORLD, "disturbance": NOISE} | more
        config = write_yaml(folder / f"{name}.yaml", [robot(name, [1, 1, 0])], **sections)
        began = time.monotonic()
        daemons[name] = spawn(program, "run", config, "--virtual", "--broker", broker.url)
        bus.ready(name)
        print(f"{name}: ready for a goal after {time.monotonic() - began:.1f} s")
    drive(bus, daemons, SETTLING_SECONDS)
    measure("driving", daemons, folder, lambda: drive(bus, daemons, seconds))
    measure("at rest", daemons, folder, lambda: time.sleep(seconds))
    for name, each in daemons.items():
        fates = [event["event"] for event in bus.bodies(name, "event") if ended(event)]
        print(f"{name}: {fates.count('arrived')} of {len(fates)} goals reached, {resident_mb(each):.0f} MB at most")
    starve(bus, "lidar", daemons["lidar"])
    bus.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        processes = []
        try:
            main(float(sys.argv[1]) if sys.argv[1:] else 120, "".join(sys.argv[2:3]), Path(scratch), processes)
        finally:
            for process in reversed(processes):
                process.end(signal.SIGTERM)
