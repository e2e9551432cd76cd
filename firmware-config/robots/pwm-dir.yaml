# A robot with a PWM-plus-direction driver. Units are metres, seconds and radians; pins are BCM GPIO numbers.
#
#   wire                      GPIO      header pin
#   left PWM, 10k to ground   12        32
#   left DIR                  17        11
#   right PWM, 10k too        13        33
#   right DIR                 23        16
#   left encoder A, B         5, 6      29, 31
#   right encoder A, B        16, 26    36, 37
#   stop switch (to ground)   4         7
#
# Join the grounds of the Pi, the driver and the battery. Encoders must give 3.3 V, never 5 V.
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
  driver: pwm-dir
  left: {pwm_channel: 0, pins: [17]}
  right: {pwm_channel: 1, pins: [23]}
  # enable_pin: 22 # If the driver has an enable or sleep input that is high for on.
  track: 0.15 # Measure this: from the middle of one tyre to the middle of the other.
  # Rough values will do for these three: 'clearway calibrate' measures them.
  top_speed: 0.6
  deadband: 0.1
  lag: 0.1

encoders: # Remove this section if there are none; poses must then come over mqtt.
  ticks_per_metre: 6000 # Edges of A and B in one wheel turn, divided by the wheel's circumference.
  left: {pins: [5, 6]}
  right: {pins: [16, 26]}

# estop_pin: 4 # A normally closed switch. Opening it, or a broken wire, stops the robot.

mqtt:
  broker: tcp://127.0.0.1:1883
  # username: rover
  # password_file: mqtt-password
  # tls: {ca: ca.crt}
  # home_assistant: true
