"""The ioctls, against those that Raspberry Pi's piolib (a30e7c7) sent for the same calls.

It was built for 64 and for 32 bits, over an ioctl() that printed its arguments and handed out
state machine 2 and address 29.
"""

import os
import sys
from array import array
from types import SimpleNamespace

import pytest

if sys.platform != "linux":
    pytest.skip("/dev/pio0 is Linux's", allow_module_level=True)

from rigs.inside import rp1

SET_UP = [
    "40026614 0000",
    "4044660b 0300ffff086002e04000" + "0000" * 29,
    "40086600 0200000000400200",
    "4014661e 02001d000000070080fe010000000640b0288048",
    "400c6623 020000004000ff00600cff00",
    "400c6624 02000000600cff00600cff00",
    "40046625 04000100",
    "40046633 06000700",
    "40046633 06000500",
    "40046633 0b000000",
]
TRANSFER = {8: "40106601 02000000100500007856341200000000", 4: "400c6601 020000001005000078563412"}


@pytest.fixture
def sent(monkeypatch):
    sent = []

    def ioctl(file, request, argument):
        sent.append(f"{request:08x} {argument.hex()}")
        return {20: 2, 11: 29}.get(request & 255, 0)

    monkeypatch.setattr(rp1, "os", SimpleNamespace(open=lambda *_: -1, O_RDWR=os.O_RDWR))
    monkeypatch.setattr(rp1, "fcntl", SimpleNamespace(ioctl=ioctl))
    return sent


def loaded():
    machine = rp1.StateMachine(rp1.open_device())
    machine.load([0x6008, 0xE002, 0x0040], 7, range(10, 12), range(5, 7), range(16, 24))
    return machine


def words_at(address, size):
    class Words(array):
        def buffer_info(self):
            return address, len(self)

    return Words("I", bytes(size))


def test_setting_up_sends_what_piolib_does(sent):
    machine = loaded()
    machine.start(1 << 6 | 255 << 16, 3 << 10 | 3 << 5 | 255 << 16)
    machine.set_functions({6: 7})
    machine.set_functions({6: 5, 11: 0})
    assert sent == SET_UP


@pytest.mark.parametrize("pointer", TRANSFER)
def test_a_transfer_sends_what_piolib_does(sent, monkeypatch, pointer):
    monkeypatch.setattr(rp1, "POINTER_BYTES", pointer)
    loaded().feed(words_at(0x12345678, 1296))
    assert sent[-1] == TRANSFER[pointer]


def test_a_stream_too_long_for_one_transfer_goes_whole_and_in_order(sent):
    loaded().feed(words_at(4096, 70000))
    at = 4096
    for argument in (bytes.fromhex(line[9:]) for line in sent[4:]):
        assert int.from_bytes(argument[8:], "little") == at
        at += int.from_bytes(argument[4:6], "little")
    assert at == 4096 + 70000
