format: 1
site: shed
world: {bounds: [[0, 0], [4, 3]], map: room.yaml, obstacles: [{circle: {center: [3, 1], radius: 0.2}}]}
robots:
  - id: rover
    footprint: [[0.1, 0.09], [-0.1, 0.09], [-0.1, -0.09], [0.1, -0.09]]
    limits: {speed: 0.25, accel: 0.5, turn_rate: 1.5, turn_accel: 4}
    start: [1, 1, 0]
pose: {source: mqtt, noise: {position: 0.004, yaw: 0.03}, timeout: 0.6, delay: 0.08, stamps: false, tag: [0.02, 0, 0]}
motors:
  driver: tb6612fng
  left: {pwm_channel: 0, pins: [17, 27]}
  right: {pwm_channel: 1, pins: [23, 24]}
  enable_pin: 22
  track: 0.15
  top_speed: 0.6
  deadband: 0.1
  lag: 0.1
encoders: {ticks_per_metre: 6000, left: {pins: [5, 6]}, right: {pins: [16, 26]}}
estop_pin: 4
loop: {rate: 25, priority: 40, cpu: 1}
fleet: {priority: 7}
mqtt: {broker: "tcp://127.0.0.1:1884", username: rover, home_assistant: true}
