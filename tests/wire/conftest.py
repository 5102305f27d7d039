"""Fixtures: the regframe binary, and a strict Modbus server on loopback."""

import asyncio
import os
import subprocess
import threading

import pytest
from pymodbus.datastore import ModbusBaseSlaveContext, ModbusServerContext
from pymodbus.server import ModbusTcpServer


@pytest.fixture
def plan(tmp_path):
    """Runs `regframe plan` on a file's content and returns what it prints."""
    binary = os.environ.get("REGFRAME")
    if not binary:
        pytest.fail("set REGFRAME to the path of the regframe binary")

    def run(content, *flags):
        path = tmp_path / "map.csv"
        path.write_text(content, encoding="utf-8")
        command = [binary, "plan", path, *flags]
        return subprocess.check_output(command, encoding="utf-8", timeout=60)

    return run


class Bus:
    """What the slaves hold, what they refuse, and every request they saw."""

    def __init__(self):
        self.port = None
        self.memory = {}  # by (slave, read function, address); 0 if absent
        self.forbidden = set()
        self.seen = []

    def store(self, slave, function, address, words):
        for offset, word in enumerate(words):
            self.memory[slave, function, address + offset] = word


class Slave(ModbusBaseSlaveContext):
    """Answers with an exception if a request touches a forbidden address."""

    def __init__(self, bus, number):
        self.bus = bus
        self.number = number

    def getValues(self, function, address, count=1):
        self.bus.seen.append((self.number, function, address, count))
        addresses = range(address, address + count)
        if self.bus.forbidden.intersection(addresses):
            raise LookupError("forbidden address")
        return [self.bus.memory.get((self.number, function, a), 0) for a in addresses]


@pytest.fixture
def bus():
    """Slaves 1 and 2 behind a pymodbus server on a free loopback port."""
    bus = Bus()
    slaves = {number: Slave(bus, number) for number in (1, 2)}
    context = ModbusServerContext(slaves, single=False)

    async def listen():
        server = ModbusTcpServer(context, address=("127.0.0.1", 0))
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(listen())
    bus.port = server.transport.sockets[0].getsockname()[1]
    thread = threading.Thread(target=loop.run_forever, daemon=True)
    thread.start()
    yield bus
    asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(timeout=30)
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()
