format: 1
site: home
world:
  bounds: [[-2, -2], [2, 2]]
robots:
  - id: rover
    footprint: [[0.1, 0.09], [-0.1, 0.09], [-0.1, -0.09], [0.1, -0.09]]
    limits: {speed: 0.25, accel: 0.5, turn_rate: 1.5, turn_accel: 4}
    start: [0, 0, 0]
pose:
  source: wheels
motors:
  driver: l298n
  left: {pwm_channel: 0, pins: [17, 27]}
  right: {pwm_channel: 1, pins: [23, 24]}
  track: 0.15
  top_speed: 0.6
  deadband: 0.1
  lag: 0.1
encoders:
  ticks_per_metre: 6000
  left: {pins: [5, 6]}
  right: {pins: [16, 26]}
mqtt:
  broker: tcp://127.0.0.1:1883
