format: 1
time_limit: 40
world:
  bounds: [[0, 0], [4, 3]]
  map: room.yaml
  obstacles:
    - polygon: [[1.8, 2.5], [2.4, 2.5], [2.4, 2.9], [2.1, 2.7], [1.8, 2.9]]
    - {box: {center: [3.4, 0.4], size: [0.3, 0.2], yaw: 0.3}, appears: 0.5}
    - circle: {center: [0.4, 2.6], radius: 0.15}
robots:
  - id: a
    model: unicycle
    footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
    limits: {speed: 0.6, reverse_speed: 0.3, accel: 0.8, turn_rate: 1.5, turn_accel: 4}
    controller: {dt: 0.1, horizon: 12, gamma: [0.3, 0.3], cruise_speed: 0.5, margin: 0.02}
    start: [1, 1, 0]
    goal: [1.6, 1, 0]
    tolerance: {position: 0.05, yaw: 0.1}
  - id: b
    footprint: [{circle: {center: [0, 0], radius: 0.12}}]
    limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5}
    start: [3, 1.8, 3.1]
    goal: [2.5, 1.8]
disturbance:
  pose_noise: {position: 0.002, yaw: 0.005}
  pose_delay: 0.03
  pose_dropouts: [[30, 30.1]]
  motor_lag: 0.05
  deadband: 0.01
  wheel_mismatch: 0.01
network: {delay: [0.005, 0.02], loss: 0.01, outages: [{robot: b, from: 30, to: 31}], clock_skew: 0.01}
