"""The helper: a fresh interpreter that has the chain's wires, and nothing else of the program's.

It gets the wires for each loan, with a socket that lasts as long. It plays whatever the mailbox
holds or, if that is empty, watches the program scan. When the program goes, it darkens the chain.
"""

import os
import pickle
import select
import socket
import sys
import time
from array import array
from contextlib import suppress
from typing import NamedTuple

from ..interface import HelperStep
from .mailbox import TICK_MS, Mailbox
from .rp1 import BUFFERS, StateMachine
from .wires import Wires, Wiring

READY, DONE = b"\0", b"\1"  # the helper has the wires; the program has ended the loan
LONGEST_REPORT = 500
_PASSES = 3  # in each transfer to PIO: older kernels leave a dark gap after it


class Passes(NamedTuple):
    steps: list[HelperStep]
    settle_us: int


class Stream(NamedTuple):
    machine: int
    functions: dict[int, int]  # what each GPIO was before PIO took it
    words: bytes


def plain(message: Passes | Stream) -> tuple[object, ...]:
    """A pickle names each class by its module, and the two processes may name those differently."""
    return (isinstance(message, Stream), *message)


def _newest(mailbox: Mailbox) -> Passes | Stream | None:
    if not isinstance(message := mailbox.newest(), tuple):
        return None
    return (Stream if message[0] else Passes)(*message[1:])


def heard(link: socket.socket, ms: int, events: int = select.POLLIN) -> bool:
    """Whether a message comes in this time, or the other side hangs up."""
    poll = select.poll()
    poll.register(link, events)
    return bool(poll.poll(ms))


def main() -> None:
    """It starts with its signals blocked, so only SIGKILL can end it early."""
    if os.fork():  # it must not be the program's child, or os.wait() there would wait for it
        os._exit(0)
    os.setsid()  # beyond the reach of a SIGKILL or SIGSTOP to the program's group
    for file in map(int, os.listdir("/proc/self/fd")):
        with suppress(OSError):  # the listing's own is closed already
            if file > 2:
                os.close(file)  # a port, pipe or pin that the program closes must be free
    with suppress(OSError), open("/proc/self/comm", "w") as name:
        name.write("stp16")  # beyond the reach of `killall -9 python`
    control = socket.socket(fileno=0)
    control.send(b"%d" % os.getpid())
    while (request := socket.recv_fds(control, 1 << 16, 253))[0]:
        (fields, paths), (link_file, *files) = pickle.loads(request[0]), request[1]
        wiring, (memory, program, *wire_files) = Wiring(*fields), files
        sys.path += [path for path in paths if path not in sys.path]  # to find Blinka
        with socket.socket(fileno=link_file) as link:
            try:
                wiring.files.update(zip(wiring.files, wire_files))
                _serve(program, link, Mailbox(memory), Wires(wiring))
            except Exception as error:
                with suppress(OSError):
                    link.send(f"{type(error).__name__}: {error}".encode()[:LONGEST_REPORT])
            for file in files:
                os.close(file)
    os._exit(0)  # a pin's finalizer might reset it


def _serve(program: int, link: socket.socket, mailbox: Mailbox, wires: Wires) -> None:
    done, wait_ms = False, 0
    try:
        link.send(READY)
        # When the program dies, a child of its own may keep the socket open.
        while not heard(link, wait_ms) and _state_of(program) not in b"ZX":
            message, wait_ms = _newest(mailbox), 0
            if isinstance(message, Passes):
                wires.play(*message, mailbox.beat)
            elif isinstance(message, Stream) and message.words:
                machine = StateMachine(wires.wiring.files["pio"], message.machine)
                machine.feed(array("I", message.words * _PASSES))
            else:
                wait_ms = TICK_MS
                if mailbox.stalled():  # at every tick: a debugger may step on, and light it again
                    _end_stall(program, wires)
        done = heard(link, 0) and link.recv(1) == DONE
    finally:
        if isinstance(message := _newest(mailbox), Stream):
            StateMachine(wires.wiring.files["pio"], message.machine).set_functions(
                message.functions
            )
            wires.darken()
            time.sleep(BUFFERS * _PASSES / 60)  # so that the kernel need not abort a transfer
        elif not done:
            wires.darken()


def _end_stall(program: int, wires: Wires) -> None:
    """Without OE it takes the bus, which a program that still runs may have given to a device."""
    wiring = wires.wiring
    if wiring.shares_bus and "oe" not in wiring.rest and _state_of(program) not in b"Tt":
        wires.deselect()
    else:
        wires.shut()


def _state_of(program: int) -> bytes:
    """The kernel's letter, from the program's open /proc/self/stat."""
    try:
        return os.pread(program, 100, 0).rpartition(b")")[2].split()[0]
    except ProcessLookupError:
        return b"X"
