"""The program's side of the helper. While a display has the wires, the helper has them too.

One of the two processes scans. The other darkens the chain if that one stalls or goes.
"""

import os
import pickle
import signal
import socket
import sys
import threading
from array import array
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile

from ... import UnsupportedError
from ..interface import Borrower, HelperStep, Pin, Result
from . import helper, sharing
from .endings import deafen_thread, endings
from .helper import heard
from .mailbox import SIZE, TICK_MS, Mailbox
from .pins import PinPort
from .wires import Wiring

# The program may know the package by another name, such as lib.stp16.
_PACKAGE = Path(__file__).parents[2]
_MAIN = (
    "import sys, importlib; sys.path.append(sys.argv[1]); "
    "importlib.import_module(sys.argv[2] + '.ports.linux.helper').main()"
)
_MEMORY = "/dev/shm"  # the Pythons of conda and uv have no memfd_create()
_FIRST_PROCESS = 1
_PATIENCE_MS = 2000  # after this, a helper that does not answer is killed


class Watch:
    """One for each chain. interface.Helper describes some methods."""

    def __init__(self, port: PinPort) -> None:
        self.displays: list[list[Pin]] = []  # the row pins of each that is scanned
        self.disowned = False  # this is a forked child, and the parent's display was running
        self._parents_engine_runs = False  # so the child cannot take the display over
        self._port = port
        self._borrower: Borrower | None = None
        self._pid = 0
        self._control: _Socket | None = None  # lasts as long as the helper
        self._link: _Socket | None = None  # lasts as long as it has the wires
        self._mailbox: Mailbox | None = None
        self._overseer: threading.Thread | None = None
        self._wanted = False  # the helper is to have the wires
        self._passing = False  # the program is in a pass of its own

    def can_share(self) -> bool:
        bus = [] if self._port.spi is None else [self._port.spi]
        return sharing.can_share([*self._pins().values(), *bus])

    def guard(self) -> None:
        """Handle signals where no helper can help. None outlives a container's first process."""
        endings.add(self, signals=not self.can_share() or os.getpid() == _FIRST_PROCESS)

    def forget(self, rows: list[Pin]) -> None:
        self.displays = [pins for pins in self.displays if pins is not rows]
        if not self.displays:
            self.close()

    def on_loan(self, borrower: Borrower | None) -> None:
        self.stop()
        self._borrower = borrower if self.displays else None
        if self._borrower:
            self._take_over()
            self.guard()
            try:
                if self.can_share():
                    self.begin()
            except Exception:  # such as too many processes: only a scan in the helper must fail
                self.stop()
                endings.add(self, signals=True)

    def run_whole(self, action: Callable[[], Result]) -> Result:
        return self._port.pin_users.run(self._run_watched, action)

    def _run_watched(self, action: Callable[[], Result]) -> Result:
        inherited = self._take_over()
        if inherited or (self._link and heard(self._link, 0)):  # or the helper was killed
            self.on_loan(self._borrower)
        try:
            self._passing = True
            return endings.run_whole(action)
        finally:
            self._passing = False
            if shared := self._mailbox:
                shared.rest()

    def allows_move(self) -> bool:
        """The port asks before each frame, and each write to OE or a row."""
        if self._passing and (shared := self._mailbox):
            shared.beat()
        return not self.disowned

    def begin(self, **more_files: int) -> None:
        """Give the helper the wires, which are dark, and wait until it has them."""
        self.stop()
        patience_ms = _PATIENCE_MS
        if not self._control or heard(self._control, 0):
            self._spawn()
            patience_ms = -1  # no limit: it may load Blinka, from a disk that is slow
        assert self._control
        wiring = self._wiring(more_files)
        self._link, far_end = _socket_pair()
        self._wanted = True
        with (
            far_end,
            TemporaryFile(dir=_MEMORY if os.access(_MEMORY, os.W_OK) else None) as memory,
            open("/proc/self/stat", "rb") as facts,
        ):
            memory.truncate(SIZE)
            self._mailbox = Mailbox(memory.fileno())
            own = [file.fileno() for file in (far_end, memory, facts)]
            files = array("i", [*own, *wiring.files.values()])
            rights = [(socket.SOL_SOCKET, socket.SCM_RIGHTS, files)]
            request = pickle.dumps((tuple(wiring), list(map(str, sys.path))))
            self._control.sendmsg([request], rights, socket.MSG_NOSIGNAL)
        word = _receive(self._link) if heard(self._link, patience_ms) else b""
        if word != helper.READY:
            if not word:
                self._reap()
            raise _death(word)

    def scan(self, steps: list[HelperStep], settle_us: int) -> None:
        self.post(helper.Passes(steps, settle_us))

    def post(self, message: helper.Passes | helper.Stream) -> None:
        if shared := self._mailbox:
            shared.put(helper.plain(message))

    def oversee(self, darken: Callable[[], None]) -> None:
        if not self._link:
            self.begin()
        watched = (self._link, self._mailbox, darken)
        thread = threading.Thread(target=self._oversee, args=watched, name="stp16", daemon=True)
        thread.start()
        self._overseer = thread

    def stop(self) -> None:
        """It takes no lock, since a signal handler may call it at any point."""
        self._wanted = False
        if link := self._link:
            with suppress(OSError):  # it has gone
                link.send(helper.DONE, socket.MSG_NOSIGNAL)
                if not heard(link, _PATIENCE_MS, 0):
                    self._reap()
            if overseer := self._overseer:
                overseer.join()
        self._link = self._mailbox = self._overseer = None

    def close(self) -> None:
        """End the helper too. Another starts with the next loan."""
        self.stop()
        self._reap()
        endings.remove(self)

    def before_end(self) -> None:
        """The helper would see the end too, but whoever waits for the program may kill it first."""
        if self._overseer:
            self.stop()

    def disown(self) -> None:
        """In a forked child. Closing its copies of the sockets does not disturb the parent."""
        self.disowned = self.disowned or bool(self._borrower)
        self._parents_engine_runs |= bool(getattr(self._borrower, "name", None))
        self._port.pin_users.forget()
        for end in filter(None, (self._link, self._control)):
            end.close()
        self._link = self._control = self._mailbox = self._overseer = None
        self._pid = 0

    def _take_over(self) -> bool:
        """A forked child keeps off the pins, until it scans a display that no engine is running."""
        if self._parents_engine_runs:
            raise UnsupportedError(
                "the parent process is scanning this display: stop() it before the fork, or make "
                "it in the child"
            )
        inherited, self.disowned = self.disowned, False
        return inherited

    def _pins(self) -> dict[str | int, Pin]:
        """Those that are driven one by one. LE comes before CLK, which shifts in stray bits."""
        named = self._port.pins
        names = ("oe", "le", "sdi", "clk") if self._port.bit_bang else ("oe", "le")
        rows: dict[str | int, Pin] = {id(pin): pin for pins in self.displays for pin in pins}
        return rows | {name: named[name] for name in names if named[name] is not None}

    def _wiring(self, more_files: dict[str, int]) -> Wiring:
        port = self._port
        wiring = Wiring({}, {}, {}, port.blank, port.baudrate, port.spi is not None)
        if any(id(pin) not in port.files for pin in self._pins().values()):
            port.with_zeros_shifted(self._probe)
        for wire, pin in self._pins().items():
            wiring.rest[wire] = port.rest_levels.get(id(pin), False)
            if (file := port.files[id(pin)]) is None:
                wiring.ids[wire] = sharing.pin_id(port.line(pin))
            else:
                wiring.files[wire] = file
        if not port.bit_bang:
            more_files["spi"] = sharing.bus_file(port.bus or port.spi)
        wiring.files.update(more_files.items())
        return wiring

    def _probe(self) -> None:
        port, candidates = self._port, sharing.line_files()
        for pin in self._pins().values():
            if id(pin) not in port.files:
                rest = port.rest_levels.get(id(pin), False)
                port.files[id(pin)] = sharing.file_of(port.line(pin), rest, candidates)

    def _spawn(self) -> None:
        """The process that starts here leaves the helper behind, and ends."""
        self._reap()
        control, far_end = _socket_pair()
        with far_end:
            starter = os.posix_spawn(
                sys.executable,
                [sys.executable, "-I", "-S", "-c", _MAIN, str(_PACKAGE.parent), _PACKAGE.name],
                os.environ,
                file_actions=[
                    (os.POSIX_SPAWN_DUP2, far_end.fileno(), 0),
                    (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
                    (os.POSIX_SPAWN_DUP2, 1, 2),
                ],
                setsigmask=signal.valid_signals(),  # systemd signals every process of a service
            )
        try:
            pid = _receive(control)
        finally:
            _bury(starter)
        if not pid:
            raise _death(b"it could not start")
        self._pid, self._control = int(pid), control

    def _reap(self) -> None:
        """Kill the helper if it lives. While it holds its socket, the pid is still its own."""
        pid, control, self._pid, self._control = self._pid, self._control, 0, None
        if not control:
            return
        if not heard(control, 0):
            with suppress(OSError):  # the program may have given up its rights since
                os.kill(pid, signal.SIGKILL)
                heard(control, _PATIENCE_MS)
        control.close()
        if os.getpid() == _FIRST_PROCESS:  # which inherits every orphan
            _bury(pid)

    def _oversee(self, link: "_Socket", shared: Mailbox, darken: Callable[[], None]) -> None:
        deafen_thread()
        while not heard(link, TICK_MS):
            if shared.stalled():
                with suppress(Exception):
                    if self._port.oe:
                        self._port.oe(True)
                    else:
                        darken()
        if self._wanted and self._borrower:
            self._borrower.error = _death(_receive(link))
            with suppress(Exception):  # the bus may be what failed, and OE goes high before that
                darken()


class _Socket(socket.socket):
    def __del__(self) -> None:
        """It is meant to stay open to the program's end, so there is nothing to warn of."""
        self.close()


def _socket_pair() -> list[_Socket]:
    ends = [_Socket(fileno=end.detach()) for end in socket.socketpair(type=socket.SOCK_SEQPACKET)]
    for end in ends:
        end.setblocking(True)  # the program may have set a default timeout
    return ends


def _receive(link: _Socket) -> bytes:
    with suppress(ConnectionError):
        return link.recv(helper.LONGEST_REPORT)
    return b""


def _bury(child: int) -> None:
    with suppress(ChildProcessError):  # the program may reap its children by itself
        os.waitpid(child, 0)


def _death(word: bytes) -> ChildProcessError:
    cause = word.decode(errors="replace") or "it was killed"
    return ChildProcessError(
        f"the process that refreshes the matrix has ended ({cause}): start() it again"
    )
