"""The links to real controls and lamps. The only package that imports pyserial or paho-mqtt."""

SPEEDS = (9600, 19200, 28800, 38400, 57600, 115200)
