"""The timing model counts the characters of the frames that pymodbus encodes."""

import json

import pytest
from pymodbus.framer import FramerAscii, FramerRTU, FramerSocket
from pymodbus.pdu import DecodePDU
from pymodbus.pdu import bit_message as bit
from pymodbus.pdu import register_message as register

# The framer, the bits of a character, and the characters of silence at 9600 baud.
TRANSPORTS = {
    "rtu": (FramerRTU, 11, 7),
    "ascii": (FramerAscii, 10, 0),
    "tcp": (FramerSocket, 8, 0),
}

# The table, and the counts at the edges of a byte and of the protocol's limits.
FUNCTIONS = {
    1: ("coil", [1, 8, 9, 2000]),
    2: ("discrete", [1, 16, 17, 2000]),
    3: ("holding", [1, 2, 125]),
    4: ("input", [1, 125]),
    5: ("coil", [1]),
    6: ("holding", [1]),
    15: ("coil", [2, 8, 9, 1968]),
    16: ("holding", [2, 123]),
}

MESSAGES = {
    1: (bit.ReadCoilsRequest, bit.ReadCoilsResponse),
    2: (bit.ReadDiscreteInputsRequest, bit.ReadDiscreteInputsResponse),
    3: (register.ReadHoldingRegistersRequest, register.ReadHoldingRegistersResponse),
    4: (register.ReadInputRegistersRequest, register.ReadInputRegistersResponse),
    5: (bit.WriteSingleCoilRequest, bit.WriteSingleCoilResponse),
    6: (register.WriteSingleRegisterRequest, register.WriteSingleRegisterResponse),
    15: (bit.WriteMultipleCoilsRequest, bit.WriteMultipleCoilsResponse),
    16: (
        register.WriteMultipleRegistersRequest,
        register.WriteMultipleRegistersResponse,
    ),
}


@pytest.mark.parametrize("transport", TRANSPORTS)
@pytest.mark.parametrize(
    ("function", "count"),
    [(code, count) for code, (_, counts) in FUNCTIONS.items() for count in counts],
)
def test_characters_and_time_match_real_frames(plan, transport, function, count):
    table = FUNCTIONS[function][0]
    flags = ["--table", table, "--transport", transport, "--baud", "9600", "--json"]
    flags += ["--write"] if function > 4 else []
    [request] = json.loads(plan(f"1-{count}", *flags))["requests"]
    assert (request["function"], request["count"]) == (function, count)

    framer, character_bits, silence = TRANSPORTS[transport]
    holds_bits = table in ("coil", "discrete")
    data = {"bits": [True] * count} if holds_bits else {"registers": [1] * count}
    messages = [kind(address=1, count=count, **data) for kind in MESSAGES[function]]
    assert [message.function_code for message in messages] == [function, function]
    characters = sum(len(framer(DecodePDU(False)).buildFrame(m)) for m in messages)

    assert request["characters"] == characters
    line_ms = (characters + silence) * character_bits / 9.6
    assert request["time_ms"] == pytest.approx(line_ms + 20)
