# Measured by 'clearway calibrate'. These take the place of the config's values; delete this file to undo that.
format: 1
invert_left: true
invert_right: false
invert_left_encoder: false
invert_right_encoder: true
ticks_per_metre: 5870
deadband: 0.1312
top_speed: 0.5521
lag: 0.0874
track: 0.1563
