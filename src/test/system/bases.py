"""Stand-ins for bases, written from the devices' documents. None of them has been compared with a real device."""

import contextlib
import json
import math
import os
import select
import socket
import struct
import threading
import time
import tty

import paho.mqtt.client as mqtt
from harness import ROOT

TRACK, TOP_SPEED, LAG, TICKS_PER_METRE = 0.15, 0.55, 0.08, 6000
STEP = 0.004


class StandIn(contextlib.ExitStack):
    """Two wheels that follow `power`. `trouble` is None, "silent", "slow", "garbled" or "unplugged"."""

    deadband = 0.12

    def __init__(self):
        super().__init__()
        self.power, self.speeds, self.travel, self.pose = [0, 0], [0, 0], [0, 0], [0, 0, 0]
        self.trouble, self.running = None, True

    def repeat(self, work):
        def loop():
            while self.running:
                work()

        thread = threading.Thread(target=loop)
        thread.start()
        self.callback(thread.join)
        self.callback(setattr, self, "running", False)

    def start(self):
        self.now = time.monotonic()
        self.repeat(self.step)
        return self

    def step(self):
        time.sleep(STEP)
        before, self.now = self.now, time.monotonic()
        seconds = self.now - before
        for side, power in enumerate(self.power):
            aim = math.copysign(TOP_SPEED * max(0, abs(power) - self.deadband) / (1 - self.deadband), power)
            self.speeds[side] += (aim - self.speeds[side]) * (1 - math.exp(-seconds / LAG))
            self.travel[side] += self.speeds[side] * seconds
        x, y, yaw = self.pose
        speed, turn = self.rates()
        self.pose = [x + seconds * speed * math.cos(yaw), y + seconds * speed * math.sin(yaw), yaw + seconds * turn]
        self.serve()

    def rates(self):
        return sum(self.speeds) / 2, (self.speeds[1] - self.speeds[0]) / TRACK

    def ticks(self):
        return [round(TICKS_PER_METRE * travel) for travel in self.travel]

    def is_off(self):
        return not any(self.power)

    def adapt(self, config):
        return config


class OnHeader(StandIn):
    """Its encoders speak as the kernel's rotary-encoder driver does."""

    def __init__(self, tree):
        super().__init__()
        self.tree, self.counted = tree, [0, 0]
        paths = (tree / f"dev/input/by-path/platform-rotary@{name}-event" for name in (5, 10))
        self.encoders = [os.open(path, os.O_RDWR | os.O_NONBLOCK) for path in paths]
        for encoder in self.encoders:
            self.callback(os.close, encoder)

    def serve(self):
        for encoder, count, before in zip(self.encoders, ticks := self.ticks(), self.counted, strict=True):
            if count != before:
                with contextlib.suppress(BlockingIOError):
                    os.write(encoder, struct.pack("qqHHi" * 2, 0, 0, 2, 0, count - before, 0, 0, 0, 0, 0))
        self.counted = ticks


class TwoPin(OnHeader):
    """A motor gets the difference between the duties of its two inputs."""

    kit = "camjam"

    def __init__(self, tree):
        super().__init__(tree)
        boot = tree / "boot/firmware/config.txt"
        boot.write_text(boot.read_text() + (ROOT / "firmware-config/config-camjam.txt").read_text())
        # A plain file, unlike sysfs, would keep the tail of the longer number that a crash left.
        for file in tree.glob("sys/class/pwm/pwmchip*/pwm0/duty_cycle"):
            file.write_text("0\n")

    def duty(self, pin):
        channel = self.tree / f"sys/class/pwm/pwmchip{10 + pin}/pwm0"
        on, duty, period = (int((channel / name).read_text().split()[0]) for name in ("enable", "duty_cycle", "period"))
        return on * duty / period

    def serve(self):
        with contextlib.suppress(IndexError):  # A file was caught in mid-write.
            self.power = [self.duty(9) - self.duty(10), self.duty(7) - self.duty(8)]
        super().serve()


class Hat(OnHeader):
    """The PCA9685's registers as NXP's data sheet has them, before a TB6612 wired as on Waveshare's HAT."""

    kit = "waveshare-hat"
    MODE1, ALL_CHANNELS, PRESCALE, AUTO_INCREMENT, SLEEP = 0x00, 0xFA, 0xFE, 0x20, 0x10

    def __init__(self, tree):
        super().__init__(tree)
        self.power_on()
        self.masters = [self.enter_context(socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET))]
        self.masters[0].bind(str(tree / "i2c/40"))
        self.masters[0].listen()
        self.repeat(self.listen)

    def power_on(self):
        registers = bytearray(256)
        registers[self.MODE1], registers[self.PRESCALE], registers[0x09:0x46:4] = 0x11, 0x1E, [0x10] * 16
        self.registers = registers

    def listen(self):
        for master in select.select(self.masters, [], [], 0.02)[0]:
            if master is self.masters[0]:
                self.masters.append(self.enter_context(master.accept()[0]))
                continue
            with contextlib.suppress(OSError):
                if (transfer := master.recv(100)) and self.trouble != "unplugged":
                    self.take(master, *transfer)
                    continue
            self.masters.remove(master)
            master.close()

    def take(self, master, register, *values):
        while self.trouble == "silent" and self.running:  # The bus is held low.
            time.sleep(STEP)
        time.sleep(0.1 if self.trouble == "slow" else 0)
        if not values:
            master.send(bytes([0xFF if self.trouble == "garbled" else self.registers[register]]))
        for value in values:
            if self.ALL_CHANNELS <= register < self.PRESCALE:
                self.registers[0x06 + register - self.ALL_CHANNELS : 0x46 : 4] = [value] * 16
            elif register != self.PRESCALE or self.registers[self.MODE1] & self.SLEEP:
                self.registers[register] = value
            register += bool(self.registers[self.MODE1] & self.AUTO_INCREMENT)

    def level(self, channel):
        on, off = struct.unpack_from("<HH", self.registers, 0x06 + 4 * channel)
        if off & 0x1000 or self.registers[self.MODE1] & self.SLEEP:
            return 0
        return 1 if on & 0x1000 else (off - on) % 4096 / 4096

    def serve(self):
        self.power = [self.level(pwm) * (self.level(a) - self.level(b)) for pwm, a, b in ((0, 1, 2), (5, 3, 4))]
        super().serve()


class Arduino(StandIn):
    """ros_arduino_bridge. Its own stop after two seconds is left out, so that each stop seen here was sent."""

    kit = "arduino-bridge"
    knows_pwm = True

    def __init__(self, folder):
        super().__init__()
        self.name, self.wire, self.heard, self.replies = folder / "ttyACM0", None, b"", []
        self.plug()
        self.callback(self.unplug)

    def plug(self):
        self.wire, self.port = os.openpty()
        tty.setraw(self.port)
        os.set_blocking(self.wire, False)
        self.name.symlink_to(os.ttyname(self.port))
        self.zero = self.ticks()

    def unplug(self):
        if self.wire is not None:
            self.name.unlink()
            os.close(self.wire)
            os.close(self.port)
            self.wire, self.power = None, [0, 0]  # It is powered through the same cable.

    def adapt(self, config):
        return config.replace("/dev/ttyACM0", str(self.name))

    def answer(self, command, *numbers):
        if command == "e":
            return " ".join(str(count - zero) for count, zero in zip(self.ticks(), self.zero, strict=True))
        if command == "o" and self.knows_pwm:
            self.power = [int(number) / 255 for number in numbers]
        elif command == "m":
            shares = [int(number) * 30 / TICKS_PER_METRE / TOP_SPEED for number in numbers]
            self.power = [
                share and math.copysign(self.deadband, share) + share * (1 - self.deadband) for share in shares
            ]
        else:
            return "Invalid Command"
        return "OK"

    def serve(self):
        if self.trouble == "unplugged":
            self.unplug()
            return
        if self.wire is None:
            self.plug()
        with contextlib.suppress(BlockingIOError):
            self.heard += os.read(self.wire, 4096)
        *commands, self.heard = self.heard.split(b"\r")
        for command in commands:
            reply = self.answer(*(command.decode().split() or [""])).encode() + b"\r\n"
            reply = {"silent": b"", "garbled": b"\xfe\x80x\r\n"}.get(self.trouble, reply)
            self.replies.append((self.now + (0.15 if self.trouble == "slow" else 0), reply))
        while self.replies and self.replies[0][0] <= self.now:
            with contextlib.suppress(BlockingIOError):
                os.write(self.wire, self.replies.pop(0)[1])


class Twist(StandIn):
    """Takes geometry_msgs/Twist and sends nav_msgs/Odometry. It has no timeout, so each stop here was sent."""

    kit, deadband, TOPIC = "twist", 0, "clearway/home/rover/base"

    def __init__(self, port):
        super().__init__()
        self.sent_at, self.client = 0, mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
        self.client.on_connect = lambda client, *_: client.subscribe(f"{self.TOPIC}/cmd_vel")
        self.client.on_message = lambda _client, _data, message: self.follow(json.loads(message.payload))
        self.client.connect("127.0.0.1", port)
        self.client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.client.loop_start()
        self.callback(self.client.loop_stop)
        self.callback(self.client.disconnect)

    def follow(self, twist):
        self.power = [(twist["linear"]["x"] + way * twist["angular"]["z"] * TRACK / 2) / TOP_SPEED for way in (-1, 1)]

    def serve(self):
        if self.trouble == "silent" or self.now - self.sent_at < (0.6 if self.trouble == "slow" else 0.03):
            return
        self.sent_at = self.now
        (x, y, yaw), (speed, turn) = self.pose, self.rates()
        orientation = {"x": 0, "y": 0, "z": math.sin(yaw / 2), "w": math.cos(yaw / 2)}
        odometry = {
            "header": {"stamp": {"sec": int(self.now), "nanosec": int(self.now % 1 * 1e9)}, "frame_id": "odom"},
            "child_frame_id": "base_link",
            "pose": {
                "pose": {"position": {"x": x, "y": y, "z": 0}, "orientation": orientation},
                "covariance": [0] * 36,
            },
            "twist": {"twist": {"linear": {"x": speed, "y": 0, "z": 0}, "angular": {"x": 0, "y": 0, "z": turn}}},
        }
        self.client.publish(f"{self.TOPIC}/odom", json.dumps(odometry)[: 40 if self.trouble == "garbled" else None])
