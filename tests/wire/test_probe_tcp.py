"""`regframe probe` against pymodbus, over TCP on loopback."""

import itertools
import json
import random
import signal
import subprocess
import threading
import time
import tomllib

import pytest
from pymodbus import FramerType

FLOATS = "address,type\n" + "".join(f"{a},float32\n" for a in [0, 2, 8, 10, 12, 14, 16])
LIMITS = {"max_registers": 9, "avoid": ["holding:4-7"]}


def refusing(how, limit=9, bad=(5,)):
    def react(_slave, _function, address, count):
        if count > limit or any(address <= b < address + count for b in bad):
            return how
        return None

    return react


@pytest.mark.parametrize("how", [2, 3, 4, "silence", "drop", "short"])
def test_any_kind_of_refusal_leads_to_the_same_limits(probe, bus, how):
    bus.react = refusing(how)
    done = probe(FLOATS, bus.address, "--timeout", "500ms")
    assert probe.saved()[1] == LIMITS
    assert ("a longer --timeout" in done.stderr) == (how == "silence")


@pytest.mark.parametrize("framer", [FramerType.RTU])
class TestRtuFramesOverTcp:
    @pytest.mark.parametrize("how", [2, "drop", "short"])
    def test_the_limits_are_found(self, probe, bus, how):
        bus.react = refusing(how)
        flags = ["--timeout", "300ms", "--latency", "20ms"]
        probe(FLOATS, f"rtu-{bus.address}", *flags)
        assert probe.limits() == LIMITS
        assert tomllib.loads(probe.device.read_text())["transport"] == "rtu"

    def test_a_home_assistant_file_asks_for_them(self, probe, bus):
        file = "modbus:\n  type: rtuovertcp\n  sensors: [{address: 3, slave: 2}]"
        assert "sends RTU frames over TCP" in probe(file, bus.address).stderr
        assert set(bus.seen) == {(2, 3, 3, 1)}

    def test_they_are_suggested_if_modbus_tcp_gets_no_reply(self, probe, bus):
        done = probe("0", bus.address, "--timeout", "50ms", status=1)
        assert "connect to rtu-tcp://" in done.stderr


def test_a_flag_overrides_the_framing_of_a_pollers_file(probe, bus):
    file = "modbus:\n  type: rtuovertcp\n  sensors: [{address: 3}]"
    probe(file, bus.address, "--transport", "tcp")
    assert set(bus.seen) == {(1, 3, 3, 1)}


def test_only_a_device_file_with_the_users_own_text_is_kept(probe, bus):
    mine = "max_registers = 50  # from the manual\n"
    probe.device.write_text(mine)
    for _ in range(2):
        probe("0", bus.address, "--device", probe.device)
    copies = probe.device.parent.glob("device.yours-*")
    assert [copy.read_text() for copy in copies] == [mine]
    assert "max_registers = 50\n" in probe.device.read_text()


@pytest.mark.parametrize("mishap", [6, "silence", "drop"])
def test_accidents_are_not_taken_for_refusals(probe, bus, mishap):
    refuse = refusing(2)
    bus.react = lambda *read: mishap if len(bus.seen) % 4 == 1 else refuse(*read)
    probe(FLOATS, bus.address, "--timeout", "200ms")
    assert probe.saved()[1] == LIMITS


def test_a_large_map_reaches_the_plan_of_full_knowledge(probe, plan, bus):
    draw = random.Random(1)
    starts = list(itertools.accumulate(draw.choice([2, 2, 3, 6]) for _ in range(150)))
    holes = [a + 2 for a, b in itertools.pairwise(starts) if b > a + 2]
    bad = draw.sample(holes, 10)
    file = "address,type\n" + "".join(f"{a},float32\n" for a in starts)
    bus.react = refusing(2, 47, bad)
    probe(file, bus.address, "--latency", "20ms")
    assert len(bus.seen) <= 400

    known = ["--max-registers", "47", "--avoid", ",".join(map(str, bad))]
    best = json.loads(plan(file, "--json", "--transport", "tcp", *known))
    found = json.loads(plan(file, "--json", "--device", probe.device))
    assert found["cycle_ms"] == pytest.approx(best["cycle_ms"], rel=1e-12)
    for request in found["requests"]:
        assert bus.react(1, 3, request["address"], request["count"]) is None


def test_each_table_of_each_slave_is_read_and_bad_values_are_named(probe, bus):
    rows = ["a,1,coil,3", "b,1,discrete,4", "c,1,holding,5", "d,2,input,6"]
    file = "\n".join(["name,slave,table,address", *rows, "gone,2,input,7"])
    bus.react = refusing(2, bad=[7])
    done = probe(file, bus.address)
    assert {read[:2] for read in bus.seen} == {(1, 1), (1, 2), (1, 3), (2, 4)}
    assert '"gone" on line 6 (slave 2, input 7): it gets exception 2' in done.stdout
    assert (probe.saved(1)[1], probe.saved(2)[1]) == ({}, {"unreadable": ["input:7"]})


def test_the_pause_and_the_limit_on_requests_hold(probe, bus):
    times, refuse = [], refusing(2)
    bus.react = lambda *read: times.append(time.monotonic()) or refuse(*read)
    command = probe.command(FLOATS, bus.address, "--max-requests", "5")
    command[command.index("0ms")] = "200ms"
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1
    assert "stopped at --max-requests 5" in done.stderr
    assert len(times) == 5
    assert min(b - a for a, b in itertools.pairwise(times)) >= 0.2


def test_an_interrupt_keeps_what_was_learnt_and_the_next_probe_goes_on(probe, bus):
    refuse, stalled = refusing(2), threading.Event()

    def stall_after_the_hole(slave, function, address, count):
        if address == 8 and count > 2:
            stalled.set()
            return "silence"
        return refuse(slave, function, address, count)

    bus.react = stall_after_the_hole
    command = probe.command(FLOATS, bus.address, "--timeout", "30s")
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert stalled.wait(60)
        process.send_signal(signal.SIGINT)
        assert f"add --device {probe.device}" in process.stderr.read()
    assert process.returncode == -signal.SIGINT
    assert probe.saved()[1] == {"avoid": ["holding:4-7"]}
    assert "did not finish" in probe.device.read_text()

    bus.react, bus.seen = refuse, []
    probe(FLOATS, bus.address, "--device", probe.device)
    assert probe.saved()[1] == LIMITS
    assert not any(a <= 5 < a + count for _, _, a, count in bus.seen)


def test_saving_over_the_device_file_keeps_its_other_slaves(probe, bus):
    probe.device.write_text(
        "avoid = ['coil:3']\n[slave.1]\nlatency = '29s'\n[slave.8]\nmax_gap = 0\n"
    )
    probe("0", bus.address, "--device", probe.device)
    device = tomllib.loads(probe.device.read_text())
    assert (device["avoid"], device["slave"]["8"]) == (["coil:3"], {"max_gap": 0})
    assert probe.saved()[0] < 29_000


def test_a_gateway_is_predicted_once_its_line_is_stated(probe, bus):
    def delay(_slave, _function, _address, count):
        time.sleep(0.2 + (13 + 2 * count + 3.5) * 11 / 2400)

    bus.react = delay
    file, patience = "0\n200-259", ["--timeout", "10s"]
    hint = "pass that line's --baud"
    assert hint in probe(file, bus.address, *patience).stderr

    probe.device.unlink()
    done = probe(file, bus.address, *patience, "--baud", "2400")
    predicted, measured = probe.times(done)
    assert predicted == pytest.approx(measured, rel=0.05)
    assert hint not in done.stderr
