# For overhead_camera.py. Units are metres; the numbers before the colons are marker numbers.
broker: tcp://127.0.0.1:1883 # Or ssl://HOST:8883.
site: home
# username: tracker # The password comes from CLEARWAY_MQTT_PASSWORD.
# ca: ca.crt # For ssl://; without it the system's CAs are trusted.

camera: 0 # A camera's number, a stream's address, or a video file.
resolution: [1280, 720]
latency: 0.06 # Seconds from the light to this program; it is taken off each time stamp.

# Four or more markers flat on the floor, around the area, and where their centres are. They define x and y.
floor:
  0: [-1.0, -0.75]
  1: [1.0, -0.75]
  2: [1.0, 0.75]
  3: [-1.0, 0.75]

# Where the lens is. A marker on a robot's roof looks further from this point than it is.
lens: [0.0, 0.0, 2.2]

# Each robot carries a marker flat over the middle of its axle, the printed arrow pointing ahead.
robots:
  10: {id: rover, height: 0.08}
