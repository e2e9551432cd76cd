"""Runs Home Assistant's core and its MQTT integration, uses the robot's entities, and prints what they showed.

Arguments: a folder, the broker's port, a port for its web server, and a place.
It runs in Home Assistant's own environment.
"""

import asyncio
import json
import logging
import sys
from pathlib import Path

from homeassistant import auth, bootstrap, config_entries, core, loader
from homeassistant.components import network
from homeassistant.setup import async_setup_component

LOOPBACK = "127.0.0.1"


def keep_to_loopback(event, arguments):
    if event == "socket.bind" and arguments[1] == ("", 0):
        return  # Paho leaves its own end of a connection to the system.
    if event in ("socket.bind", "socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if host != LOOPBACK:
        logging.getLogger("loopback").error("refused %s for %s", event, host)
        raise PermissionError(host)


class Complaints(logging.Handler):
    def __init__(self):
        super().__init__(logging.WARNING)
        self.lines = []

    def emit(self, record):
        print(self.format(record), file=sys.stderr)
        if any(word in record.name for word in ("loopback", "mqtt", "template", "sensor", "select", "button")):
            self.lines.append(record.getMessage())


async def start(folder, broker_port, web_port):
    sys.addaudithook(keep_to_loopback)
    # It would find its own address by aiming a socket at a public one.
    network.util.async_get_source_ip = lambda target: LOOPBACK
    Path(folder).mkdir()
    Path(folder, "configuration.yaml").touch()
    hass = core.HomeAssistant(folder)
    hass.config.skip_pip = True
    loader.async_setup(hass)
    hass.config_entries = config_entries.ConfigEntries(hass, {})
    await bootstrap.async_load_base_functionality(hass)
    hass.auth = await auth.auth_manager_from_config(hass, [], [])
    assert await async_setup_component(hass, "http", {"http": {"server_host": LOOPBACK, "server_port": web_port}})
    await hass.async_start()
    flow = await hass.config_entries.flow.async_init("mqtt", context={"source": "user"})
    answer = await hass.config_entries.flow.async_configure(flow["flow_id"], {"broker": LOOPBACK, "port": broker_port})
    assert answer["result"].state is config_entries.ConfigEntryState.LOADED
    return hass


async def main(folder, broker_port, web_port, place):
    complaints = Complaints()
    logging.getLogger().addHandler(complaints)
    hass = await start(folder, int(broker_port), int(web_port))

    async def when(**wanted):
        for _ in range(1500):
            states = {state.entity_id: state.state for state in hass.states.async_all()}
            if all(condition(states.get(f"sensor.rover_{name}", "")) for name, condition in wanted.items()):
                return states
            await asyncio.sleep(0.02)
        raise TimeoutError(states)

    async def choose(option):
        await hass.services.async_call("select", "select_option", {"entity_id": "select.rover_go_to", "option": option})

    def is_moving(speed):
        return abs(float(speed)) > 0.1

    try:
        await when(mode="idle".__eq__, battery=lambda level: level[:1].isdigit())
        await asyncio.sleep(1)
        seen = {"idle": await when()}
        await choose(place)
        seen["driving"] = await when(speed=is_moving)
        seen["arrived"] = await when(mode="idle".__eq__)
        await choose("dock")
        await when(speed=is_moving)
        await hass.services.async_call("button", "press", {"entity_id": "button.rover_emergency_stop"})
        seen["stopped"] = await when(mode="estop".__eq__, speed=lambda speed: float(speed) == 0)
        print(json.dumps(seen | {"complaints": complaints.lines}))
    finally:
        await hass.async_stop()


asyncio.run(main(*sys.argv[1:]))
