# Three robots that must pass each other in the paper's maze.
# Maze and robot dimensions: Liu, Huang and Belta, arXiv:2603.05916, after arXiv:2109.12313.
format: 1
time_limit: 120
world:
  bounds: [[0, 0.15], [1.5, 1.2]]
  obstacles:
    - box: {center: [0.6, 1.125], size: [1.2, 0.15]}
    - polygon: [[0.0, 0.3], [0.1875, 0.5812], [0.4312, 0.4688], [0.375, 0.3375]]
    - polygon: [[0.15, 0.7125], [0.0, 0.75], [0.1313, 1.05], [0.2812, 0.9562]]
    - polygon: [[0.4125, 0.15], [0.63, 0.4875], [0.7687, 0.5625], [0.9937, 0.375], [0.975, 0.15]]
    - polygon: [[0.9, 1.05], [0.9, 0.9], [0.975, 1.05]]
    - polygon: [[0.3563, 0.7312], [0.4312, 0.8812], [0.675, 0.8812], [0.7125, 0.6], [0.5062, 0.6]]
    - polygon: [[1.0125, 0.15], [1.0875, 0.3563], [1.275, 0.3], [1.275, 0.15]]
    - polygon: [[1.2937, 0.15], [1.5, 0.375], [1.5, 0.15]]
    - polygon: [[1.5, 0.4312], [1.425, 0.8625], [1.5, 0.8812]]
    - polygon: [[1.3313, 0.4688], [1.2, 0.825], [1.0312, 0.9562], [0.8812, 0.8812], [0.9375, 0.6562], [1.0687, 0.525]]
robots:
  - id: l-shape
    footprint:
      - polygon: [[0.0, 0.0267], [0.0053, 0.0213], [-0.0533, -0.0267], [-0.0587, -0.0213]]
      - polygon: [[0.0, 0.0267], [-0.0053, 0.0213], [0.0533, -0.0267], [0.0587, -0.0213]]
    limits: {speed: 2.0, accel: 0.5, turn_rate: 0.5}
    controller: {dt: 0.1, horizon: 12, gamma: [0.1], cruise_speed: 0.2, margin: 0.002}
    start: [0.15, 0.22, 0]
    goal: [1.2, 0.97]
    tolerance: {position: 0.05, yaw: 0.05}
  - id: triangle
    footprint: [[0.07, 0.0], [-0.015, 0.025], [-0.015, -0.025]]
    limits: {speed: 2.0, accel: 0.5, turn_rate: 0.5}
    controller: {dt: 0.1, horizon: 12, gamma: [0.1], cruise_speed: 0.2, margin: 0.002}
    start: [0.1, 0.62, 0]
    goal: [1.4, 1.0]
    tolerance: {position: 0.05, yaw: 0.05}
  - id: rectangle
    footprint: [[-0.0167, -0.02], [0.0833, -0.02], [0.0833, 0.02], [-0.0167, 0.02]]
    limits: {speed: 2.0, accel: 0.5, turn_rate: 0.5}
    controller: {dt: 0.1, horizon: 12, gamma: [0.1], cruise_speed: 0.2, margin: 0.002}
    start: [1.4, 0.4, 3.1416]
    goal: [0.05, 0.62]
    tolerance: {position: 0.05, yaw: 0.05}
