# A robot with no map crosses a furnished room, among people who take no notice of it. It has only its lidar.
format: 1
time_limit: 90
world:
  bounds: [[0, 0], [10, 6]]
  hidden: true
  obstacles:
    # A partition with a doorway.
    - box: {center: [6.5, 1.55], size: [0.12, 3.1]}
    - box: {center: [6.5, 5.25], size: [0.12, 1.5]}
    # A sofa, a shelf and two plants.
    - polygon: [[0.9, 6], [0.9, 5.1], [3.0, 5.1], [3.0, 4.4], [3.8, 4.4], [3.8, 6]]
    - box: {center: [8.6, 5.75], size: [2.0, 0.5]}
    - circle: {center: [0.45, 3.4], radius: 0.25}
    - circle: {center: [9.6, 3.4], radius: 0.25}
    # The legs of a table, and a crate.
    - circle: {center: [2.3, 1.2], radius: 0.03}
    - circle: {center: [3.4, 1.2], radius: 0.03}
    - circle: {center: [2.3, 1.9], radius: 0.03}
    - circle: {center: [3.4, 1.9], radius: 0.03}
    - box: {center: [7.5, 1.6], size: [0.9, 0.6], yaw: 0.4}
    # People. Each point of a path is [time, x, y].
    - circle: {center: [0, 0], radius: 0.22}
      path: [[0, 5.4, 5.6], [5, 5.4, 5.6], [10.5, 5.2, 0.4], [90, 5.2, 0.4]]
    - circle: {center: [0, 0], radius: 0.22}
      path: [[0, 7.6, 3.9], [1.2, 6.5, 3.6], [8, 0.5, 2.1], [90, 0.5, 2.1]]
    - circle: {center: [0, 0], radius: 0.22}
      path: [[0, 9.3, 0.4], [9, 9.3, 0.4], [15, 8.2, 5], [90, 8.2, 5]]
robots:
  - id: rover
    footprint: [[0.15, 0.12], [-0.15, 0.12], [-0.15, -0.12], [0.15, -0.12]]
    limits: {speed: 0.8, accel: 1.0, turn_rate: 2.0, turn_accel: 5.0}
    lidar: {mount: [0.03, 0, 0], fov: 6.2832, beams: 450, range: [0.05, 12], rate: 10, noise: 0.01}
    start: [0.7, 2.2, 0.2]
    goal: [9.3, 1.8]
    tolerance: {position: 0.05}
