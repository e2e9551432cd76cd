#!/usr/bin/env python3
"""Publishes robots' poses from an overhead camera and printed ArUco markers."""

import argparse
import json
import math
import os
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

import cv2
import numpy as np
import paho.mqtt.client as mqtt
import yaml

MARKERS = cv2.aruco.getPredefinedDictionary(cv2.aruco.DICT_4X4_50)
# A robot may hide a floor marker for this many frames; after that, the camera may as well have been moved.
MEMORY = 150
PLAIN, SECURE = ("tcp", "mqtt"), ("ssl", "tls", "mqtts")


def marker_image(number: int) -> np.ndarray:
    """A marker with the white border that it needs, and an arrow to its top."""
    page = np.pad(cv2.aruco.generateImageMarker(MARKERS, number, 600), 150, constant_values=255)
    cv2.arrowedLine(page, (450, 60), (450, 10), 128, 5, tipLength=0.4)
    cv2.putText(page, str(number), (490, 55), cv2.FONT_HERSHEY_SIMPLEX, 1.4, 128, 3)
    return page


class Locator:
    """Turns pictures into poses, through the plane that the floor markers span."""

    def __init__(self, config: dict) -> None:
        self.floor = {int(number): (float(x), float(y)) for number, (x, y) in config["floor"].items()}
        self.robots = {int(n): (str(r["id"]), float(r["height"])) for n, r in config["robots"].items()}
        self.lens = np.array(config["lens"], dtype=float).reshape(3)
        if len(self.floor) < 4 or self.floor.keys() & self.robots.keys():
            raise ValueError("give four or more floor markers, and other numbers to the robots")
        if not all(0 <= height < self.lens[2] for _, height in self.robots.values()):
            raise ValueError("a robot's height must be from 0 up to that of the lens")
        settings = cv2.aruco.DetectorParameters()
        settings.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
        self.detector = cv2.aruco.ArucoDetector(MARKERS, settings)
        self.landmarks: dict[int, tuple[np.ndarray, int]] = {}
        self.frames = 0

    def missing(self) -> list[int]:
        """The floor markers that have not been seen lately."""
        return [n for n in self.floor if n not in self.landmarks or self.frames - self.landmarks[n][1] > MEMORY]

    def poses(self, picture: np.ndarray) -> dict[str, dict[str, float]]:
        self.frames += 1
        outlines, numbers, _ = self.detector.detectMarkers(picture)
        numbers = [] if numbers is None else numbers.ravel().tolist()
        # A number that shows twice could be either.
        seen = {n: outline.reshape(4, 2) for n, outline in zip(numbers, outlines, strict=True) if numbers.count(n) == 1}
        self.landmarks |= {n: (seen[n].mean(axis=0), self.frames) for n in self.floor if n in seen}
        known = [n for n in self.floor if n not in self.missing()]
        if len(known) < 4:
            return {}
        to_floor, _ = cv2.findHomography(
            np.array([self.landmarks[n][0] for n in known]), np.array([self.floor[n] for n in known])
        )
        if to_floor is None:
            return {}
        return {name: self.pose(seen[n], height, to_floor) for n, (name, height) in self.robots.items() if n in seen}

    def pose(self, outline: np.ndarray, height: float, to_floor: np.ndarray) -> dict[str, float]:
        shadow = cv2.perspectiveTransform(outline[np.newaxis].astype(float), to_floor)[0]
        corners = self.lens[:2] + (shadow - self.lens[:2]) * (1 - height / self.lens[2])
        ahead = corners[0] + corners[1] - corners[2] - corners[3]
        right = corners[1] + corners[2] - corners[0] - corners[3]
        if right[0] * ahead[1] - right[1] * ahead[0] < 0:
            raise ValueError("the floor markers make a mirrored frame; seen from above, y must be to the left of x")
        x, y = corners.mean(axis=0)
        return {"x": float(x), "y": float(y), "yaw": math.atan2(ahead[1] + right[0], ahead[0] - right[1])}


def level(name: str) -> str:
    """A name as one level of a topic, as Clearway spells it."""
    return "".join(f"%{ord(letter):02X}" if letter in "%/+#" else letter for letter in name)


def connect(config: dict) -> mqtt.Client:
    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    client.on_connect = lambda _client, _data, _flags, reason, _more: print(f"broker: {reason}", file=sys.stderr)
    if "username" in config:
        client.username_pw_set(config["username"], os.environ.get("CLEARWAY_MQTT_PASSWORD"))
    address = urlsplit(url if "://" in (url := str(config["broker"])) else f"//{url}")
    if address.scheme not in ("", *PLAIN, *SECURE) or not address.hostname or address.username:
        raise ValueError("write the broker as tcp://HOST:1883 or ssl://HOST:8883")
    if address.scheme in PLAIN and "ca" in config:
        raise ValueError("a ca is given, but tcp:// would not use it; write ssl://")
    secure = address.scheme in SECURE or "ca" in config
    if secure:
        client.tls_set(config.get("ca"))
    client.connect(address.hostname, address.port or (8883 if secure else 1883))
    client.loop_start()
    return client


def track(config: dict) -> None:
    locator, client = Locator(config), connect(config)
    camera = cv2.VideoCapture(config["camera"])
    if not camera.isOpened():
        raise OSError(f"cannot open the camera {config['camera']!r}")
    camera.set(cv2.CAP_PROP_FRAME_WIDTH, config["resolution"][0])
    camera.set(cv2.CAP_PROP_FRAME_HEIGHT, config["resolution"][1])
    camera.set(cv2.CAP_PROP_BUFFERSIZE, 1)
    said = ""
    while (frame := camera.read())[0]:
        taken = time.time() - config["latency"]
        poses = locator.poses(frame[1])
        for name, pose in poses.items():
            client.publish(f"clearway/{level(str(config['site']))}/{level(name)}/pose", json.dumps(pose | {"t": taken}))
        if (news := f"tracking {sorted(poses)}; floor markers not seen: {locator.missing()}") != said:
            print(said := news, file=sys.stderr)
    client.disconnect()
    client.loop_stop()
    print("the camera gives no more pictures", file=sys.stderr)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("config", type=Path, help="a file like camera.yaml")
    parser.add_argument("--print", type=Path, metavar="FOLDER", help="write the markers there as pictures, and end")
    options = parser.parse_args()
    try:
        config = yaml.safe_load(options.config.read_bytes())
        if options.print:
            options.print.mkdir(parents=True, exist_ok=True)
            for number in [*config["floor"], *config["robots"]]:
                cv2.imwrite(str(options.print / f"marker-{int(number)}.png"), marker_image(int(number)))
        else:
            track(config)
    except KeyboardInterrupt:
        pass
    except (KeyError, TypeError, ValueError, OSError, yaml.YAMLError, cv2.error) as error:
        print(f"{options.config}: {'missing ' if isinstance(error, KeyError) else ''}{error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
