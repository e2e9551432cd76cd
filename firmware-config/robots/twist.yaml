# A robot whose base holds its speeds itself, such as an ESP32 or a ROS base behind an MQTT bridge. It needs no Pi.
# Units are metres, seconds and radians.
#
# The base takes a Twist and sends Odometry, as JSON, ten or more times a second.
# It must stop by itself when no Twist has come for a quarter of a second: nothing else can stop it if the network fails.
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
  driver: twist
  # command_topic: clearway/home/rover/base/cmd_vel # These two follow the site and the robot's id.
  # odometry_topic: clearway/home/rover/base/odom
  track: 0.15 # Measure this: from the middle of one tyre to the middle of the other.
  top_speed: 0.6 # The most that may be asked of a wheel.
  lag: 0.1 # A rough value will do: 'clearway calibrate' measures it.

mqtt:
  broker: tcp://127.0.0.1:1883
  # username: rover
  # password_file: mqtt-password
  # tls: {ca: ca.crt}
  # home_assistant: true
