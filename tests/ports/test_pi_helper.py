"""What the program and its helper share: messages, and open files."""

import os
import sys
from pathlib import Path

import pytest

if sys.platform != "linux":
    pytest.skip("the helper runs on Linux", allow_module_level=True)

from stp16.ports.linux import mailbox, sharing


def test_a_half_written_message_is_never_seen(monkeypatch):
    memory = bytearray(4 + 16)
    monkeypatch.setattr(mailbox.mmap, "mmap", lambda *_: memory)
    box = mailbox.Mailbox(b"a" * 16)
    old = bytes(memory)
    box.put(b"b" * 16)
    new = bytes(memory)
    for cut in range(1, len(memory)):
        for torn in (new[:cut] + old[cut:], old[:cut] + new[cut:]):
            memory[:] = torn
            assert box.newest() == b"a" * 16
    memory[:] = new
    assert box.newest() == b"b" * 16


@pytest.mark.parametrize(
    ("name", "facts", "gpios", "kept"),
    [
        (
            "anon_inode:gpio-line",
            b"pos:\t0\ngpio-chip:\tgpiochip0\ngpio-line:\t25\n",
            {6, 25},
            True,
        ),
        (
            "anon_inode:gpio-line",
            b"pos:\t0\ngpio-chip:\tgpiochip0\ngpio-line:\t2\n",
            {6, 25},
            False,
        ),
        (
            "anon_inode:gpio-line",
            b"pos:\t0\ngpio-chip:\tgpiochip0\ngpio-line:\t2\n",
            {6, None},
            True,
        ),
        ("anon_inode:gpio-line", b"pos:\t0\n", {6, 25}, True),  # before Linux 6.1
        ("/dev/spidev0.0", b"pos:\t0\n", {6, 25}, True),
        ("/dev/ttyAMA0", b"pos:\t0\n", {6, None}, False),
        ("socket:[4242]", b"pos:\t0\n", {6, None}, False),
    ],
)
def test_the_helper_keeps_only_the_files_of_its_wires(monkeypatch, name, facts, gpios, kept):
    monkeypatch.setattr(os, "readlink", lambda path: name)
    monkeypatch.setattr(Path, "read_bytes", lambda path: facts)
    assert sharing.drives(9, gpios) == kept
