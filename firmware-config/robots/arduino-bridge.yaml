# A robot whose motors and encoders are on an Arduino that runs ros_arduino_bridge. It needs no Pi.
# Units are metres, seconds and radians.
#
# Set AUTO_STOP_INTERVAL in the sketch to 250, so that the board stops soon if its cable comes out.
format: 1
site: home # Robots at one site share a fleet.

world:
  bounds: [[-2, -2], [2, 2]] # Walls. Add obstacles, or a ROS map with "map: my-map.yaml".

robots:
  - id: rover
    # Measure this: the outline seen from above, x ahead and y left, from midway between the wheels.
    footprint: [[0.1, 0.09], [-0.1, 0.09], [-0.1, -0.09], [0.1, -0.09]]
    limits: {speed: 0.25, accel: 0.5, turn_rate: 1.5, turn_accel: 4}
    start: [0, 0, 0] # Where you put it down before the daemon starts, if it has only its wheels.

pose:
  source: wheels # Good for a few metres. Write lidar, or mqtt for a camera: see the bring-up guide.
  # noise: {position: 0.005, yaw: 0.02}
  # tag: [0, 0, 0] # Where the tracked marker sits on the robot.

motors:
  driver: arduino-bridge
  device: /dev/ttyACM0 # A name from /dev/serial/by-id stays the same when other devices are plugged in.
  # baud: 57600
  # command: speed # For firmware without the command 'o'. It then holds the wheels' speeds itself.
  track: 0.15 # Measure this: from the middle of one tyre to the middle of the other.
  # Rough values will do for these three: 'clearway calibrate' measures them.
  top_speed: 0.6
  deadband: 0.1
  lag: 0.1

encoders:
  ticks_per_metre: 6000 # The counts in one wheel turn, divided by the wheel's circumference.

mqtt:
  broker: tcp://127.0.0.1:1883
  # username: rover
  # password_file: mqtt-password
  # tls: {ca: ca.crt}
  # home_assistant: true
