"""`regframe probe` against libmodbus, over a pair of pseudo-terminals."""

import contextlib
import subprocess
import time
import tomllib
from pathlib import Path

import pytest

FLOATS = "address,type\n" + "".join(f"{a},float32\n" for a in [0, 2, 8, 10, 12, 14, 16])


@pytest.fixture(scope="session")
def program(tmp_path_factory):
    path = tmp_path_factory.mktemp("slave") / "slave"
    library = subprocess.check_output(["pkg-config", "--cflags", "--libs", "libmodbus"])
    source = Path(__file__).with_name("slave.c")
    subprocess.check_call(["cc", "-Wall", "-o", path, source, *library.split()])
    return path


@pytest.fixture
def serve(program, tmp_path):
    """Starts the slave, and gives the other end of its line and its process."""
    ends = [tmp_path / "master", tmp_path / "slave"]
    with contextlib.ExitStack() as stack:

        def start(command):
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        def serve(baud=115200, latency_ms=0, limit=125, bad=999, exception=2):
            start(["socat", *(f"pty,raw,echo=0,link={end}" for end in ends)])
            deadline = time.monotonic() + 60
            while not all(end.exists() for end in ends):
                assert time.monotonic() < deadline
                time.sleep(0.01)
            numbers = map(str, [baud, latency_ms, limit, bad, exception])
            slave = start([program, ends[1], *numbers])
            assert slave.stdout.readline() == "ready\n"
            return ends[0], slave

        yield serve


@pytest.mark.parametrize("exception", [2, 3, 0])
def test_a_hole_and_the_limit_are_found(probe, serve, exception):
    port, slave = serve(latency_ms=5, limit=9, bad=5, exception=exception)
    done = probe(FLOATS, port, "--baud", "115200", "--timeout", "500ms")
    assert probe.saved()[1] == {"max_registers": 9, "avoid": ["holding:4-7"]}
    slave.kill()
    seen = slave.stdout.read().splitlines()
    assert {line.split()[0] for line in seen} == {"3"}
    assert f" {len(seen)} requests\n" in done.stdout


def test_the_prediction_is_within_five_percent(probe, serve):
    """The delays are long, so that those of a loaded machine count for little."""
    port, _ = serve(baud=1200, latency_ms=400)
    file = "table,address\nholding,0-9\nholding,300-339\ninput,7\ncoil,0-39\n"
    done = probe(file, port, "--baud", "1200", "--timeout", "10s")
    characters = sum(13 + 7 + data for data in [20, 80, 2, 5])
    truth = 4 * 400 + characters * 11 / 1.2
    predicted, measured = probe.times(done)
    print(f"true {truth:.1f} ms, predicted {predicted} ms, measured {measured} ms")
    assert predicted == pytest.approx(measured, rel=0.05)
    assert predicted == pytest.approx(truth, rel=0.05)
    assert probe.saved()[0] == pytest.approx(400, rel=0.1)


def test_the_line_is_saved_as_it_was_set_up(probe, serve):
    port, _ = serve()
    probe("0", port, "--baud", "115200", "--parity", "none")
    device = tomllib.loads(probe.device.read_text())
    del device["slave"]
    assert device == {"transport": "rtu", "baud": 115200, "character_bits": 10}


def test_a_wrong_slave_is_not_taken_for_bad_addresses(probe, serve):
    port, _ = serve()
    done = probe(FLOATS, port, "--slave", "9", "--timeout", "50ms", status=1)
    assert "no read was answered by slave 9 (no reply)" in done.stderr
    assert "unreadable" not in done.stdout
    assert not probe.device.exists()


@pytest.mark.parametrize("parity", ["none", "even"])
def test_silence_without_parity_points_to_the_stop_bits(probe, serve, parity):
    port, _ = serve()
    flags = ["--slave", "9", "--timeout", "50ms", "--parity", parity]
    done = probe("0", port, *flags, status=1)
    assert ("--stop-bits" in done.stderr) == (parity == "none")
