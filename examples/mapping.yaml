# A robot with a lidar and no map, in a flat that it knows nothing of. It maps on the way to its goal.
format: 1
time_limit: 120
world:
  hidden: true
  obstacles:
    - polygon: [[-0.1, -0.1], [8.1, -0.1], [8.1, 5.1], [8, 5.1], [8, 0], [-0.1, 0]]
    - polygon: [[-0.1, 0], [0, 0], [0, 5], [8, 5], [8, 5.1], [-0.1, 5.1]]
    - box: {center: [3, 0.8], size: [0.1, 1.6]}
    - box: {center: [3, 3.75], size: [0.1, 2.5]}
    - box: {center: [4.2, 3.2], size: [2.3, 0.1]}
    - box: {center: [7.1, 3.2], size: [1.8, 0.1]}
    - box: {center: [0.7, 4], size: [1.4, 2]} # A bed.
    - box: {center: [2, 0.25], size: [1, 0.5]} # A chest.
    - box: {center: [7.55, 1.1], size: [0.9, 1.8]} # A sofa.
    - circle: {center: [5.4, 1], radius: 0.35} # A table.
    - box: {center: [3.9, 4.7], size: [1.7, 0.6]} # A counter.
robots:
  - id: rover
    footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
    limits: {speed: 0.6, accel: 0.8, turn_rate: 1.5, turn_accel: 4}
    lidar: {mount: [0.03, 0, 0], fov: 6.2832, beams: 450, range: [0.05, 12], rate: 10, noise: 0.01}
    pose: {source: lidar}
    start: [1, 2, 0]
    goal: [7, 4.2]
disturbance: {motor_lag: 0.1, wheel_mismatch: 0.03}
