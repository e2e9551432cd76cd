"""The overhead-camera script, on pictures rendered through a tilted pinhole camera."""

import math
import sys

import cv2
import numpy as np
import pytest
import yaml
from harness import ROOT, succeed, until
from overhead_camera import Locator, connect, marker_image

CONFIG = yaml.safe_load((ROOT / "deploy/camera/camera.yaml").read_text())
SHEET = 0.18


def render(pose, hidden=None):
    tilt, _ = cv2.Rodrigues(np.array([math.pi + 0.05, 0.08, 0.06]))
    lens = np.array([[660, 0, 640], [0, 660, 360], [0, 0, 1]])
    picture = np.full((1440, 2560), 170, np.uint8)
    markers = [(n, x, y, 0, 0.4 * n) for n, (x, y) in CONFIG["floor"].items() if n != hidden]
    for number, x, y, z, yaw in [*markers, (10, pose[0], pose[1], 0.08, pose[2])]:
        ahead, left = np.array([math.cos(yaw), math.sin(yaw), 0]), np.array([-math.sin(yaw), math.cos(yaw), 0])
        corners = [
            np.array([x, y, z]) + SHEET / 2 * (a * ahead + b * left) for a, b in ((1, 1), (1, -1), (-1, -1), (-1, 1))
        ]
        seen = (np.array(corners) - CONFIG["lens"]) @ tilt.T @ lens.T
        sheet = np.float32([(0, 0), (900, 0), (900, 900), (0, 900)])
        warp = cv2.getPerspectiveTransform(sheet, np.float32(2 * seen[:, :2] / seen[:, 2:]))
        cv2.warpPerspective(
            cv2.blur(marker_image(number), (7, 7)), warp, (2560, 1440), picture, borderMode=cv2.BORDER_TRANSPARENT
        )
    noise = np.random.default_rng(1).normal(0, 4, (720, 1280))
    return np.clip(cv2.resize(picture, (1280, 720), interpolation=cv2.INTER_AREA) + noise, 0, 255).astype(np.uint8)


def assert_near(found, pose):
    assert math.dist((found["x"], found["y"]), pose[:2]) < 0.003
    assert abs(math.remainder(found["yaw"] - pose[2], math.tau)) < 0.02


def test_poses_are_within_three_millimetres_all_over_the_floor():
    for pose in np.random.default_rng(2).uniform((-0.75, -0.55, -3.1), (0.75, 0.55, 3.1), (20, 3)):
        assert_near(Locator(CONFIG).poses(render(pose))["rover"], pose)


def test_a_floor_marker_may_be_hidden_once_it_has_been_seen():
    locator, pose = Locator(CONFIG), (0.5, 0.2, 1)
    assert locator.poses(render(pose, hidden=2)) == {}
    locator.poses(render(pose))
    assert_near(locator.poses(render(pose, hidden=2))["rover"], pose)


def test_a_mirrored_floor_is_refused():
    mirrored = CONFIG | {"floor": {n: (x, -y) for n, (x, y) in CONFIG["floor"].items()}}
    with pytest.raises(ValueError, match="mirrored"):
        Locator(mirrored).poses(render((0, 0, 0)))


def test_the_script_publishes_what_it_sees_in_a_video(broker, bus, tmp_path):
    video = cv2.VideoWriter(str(tmp_path / "floor.avi"), cv2.VideoWriter_fourcc(*"MJPG"), 30, (1280, 720), False)
    picture = render((-0.3, 0.4, -2))
    for _ in range(15):
        video.write(picture)
    video.release()
    (tmp_path / "camera.yaml").write_text(
        yaml.safe_dump(CONFIG | {"broker": broker.url, "camera": str(tmp_path / "floor.avi")})
    )
    succeed(sys.executable, ROOT / "deploy/camera/overhead_camera.py", tmp_path / "camera.yaml")
    assert_near(until(lambda: bus.bodies("rover", "pose"))[-1], (-0.3, 0.4, -2))


@pytest.mark.parametrize("scheme", ["ssl", "mqtts"])
def test_a_secure_address_never_falls_back_to_plain_text(broker, scheme):
    with pytest.raises(OSError):
        connect({"broker": f"{scheme}://127.0.0.1:{broker.port}", "username": "tracker"})
    assert "tracker" not in broker.process.output()
