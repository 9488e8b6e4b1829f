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

_MAIN = (
    "import sys; sys.path.append(sys.argv[1]); "
    "from stp16.ports.linux.helper import main; main(int(sys.argv[2]))"
)
_MEMORY = "/dev/shm"  # the Pythons of conda and uv have no memfd_create()
_FIRST_PROCESS = 1
_PATIENCE_MS = 2000  # after this, a helper that does not answer is killed


class Watch:
    """One for each chain. interface.Helper describes some methods."""

    def __init__(self, port: PinPort) -> None:
        self.displays: list[list[Pin]] = []  # the row pins of each that is scanned
        self.disowned = False  # this is a forked child, and the parent's display was running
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
            self._check_owner()
            self.guard()
            try:
                if self.can_share():
                    self.begin()
            except Exception:  # such as too many processes: only a scan in the helper must fail
                self.stop()
                endings.add(self, signals=True)

    def run_whole(self, action: Callable[[], Result]) -> Result:
        self._check_owner()
        if self._link and heard(self._link, 0):  # the helper was killed
            self.on_loan(self._borrower)
        try:
            self._passing = True
            return endings.run_whole(action)
        finally:
            self._passing = False
            if self._mailbox:
                self._mailbox.rest()

    def allows_move(self) -> bool:
        """The port asks before each frame, and each write to OE or a row."""
        if self._passing and self._mailbox:
            self._mailbox.beat()
        return not self.disowned

    def begin(self, **more_files: int) -> None:
        """Give the helper the wires, which are dark, and wait until it has them."""
        self.stop()
        patience_ms = _PATIENCE_MS
        if not self._control or heard(self._control, 0):
            self._spawn()
            patience_ms = -1  # no limit: it loads from a disk that may be slow
        assert self._control
        wiring = self._wiring(more_files)
        self._link, far_end = _socket_pair()
        self._wanted = True
        with far_end, TemporaryFile(dir=_MEMORY if os.access(_MEMORY, os.W_OK) else None) as memory:
            memory.truncate(SIZE)
            self._mailbox = Mailbox(memory.fileno())
            files = array("i", [far_end.fileno(), memory.fileno(), *wiring.files.values()])
            rights = [(socket.SOL_SOCKET, socket.SCM_RIGHTS, files)]
            request = pickle.dumps((wiring, list(map(str, sys.path))))
            self._control.sendmsg([request], rights, socket.MSG_NOSIGNAL)
        word = _receive(self._link) if heard(self._link, patience_ms) else b""
        if word != helper.READY:
            raise self._death(word)

    def scan(self, steps: list[HelperStep], settle_us: int) -> None:
        self.post(helper.Passes(steps, settle_us))

    def post(self, message: helper.Passes | helper.Stream) -> None:
        if shared := self._mailbox:
            shared.put(message)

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
        for end in filter(None, (self._link, self._control)):
            end.close()
        self._link = self._control = self._mailbox = self._overseer = None
        self._pid = 0

    def _check_owner(self) -> None:
        if self.disowned:
            raise UnsupportedError(
                "the parent process is scanning this display: stop() it before the fork, or make "
                "it in the child"
            )

    def _pins(self) -> dict[str | int, Pin]:
        """Those that are driven one by one. LE comes before CLK, which shifts in stray bits."""
        named = self._port.pins
        names = ("oe", "le", "sdi", "clk") if self._port.bit_bang else ("oe", "le")
        rows: dict[str | int, Pin] = {id(pin): pin for pins in self.displays for pin in pins}
        return rows | {name: named[name] for name in names if named[name] is not None}

    def _wiring(self, more_files: dict[str, int]) -> Wiring:
        port = self._port
        wiring = Wiring({}, {}, {}, port.blank, port.baudrate, port.spi is not None)
        for wire, pin in self._pins().items():
            line = port.line(pin)
            wiring.rest[wire] = rest = port.rest_levels.get(id(pin), False)
            if (file := sharing.file_of(line, rest)) is None:
                wiring.ids[wire] = sharing.pin_id(line)
            else:
                wiring.files[wire] = file
        if not port.bit_bang:
            more_files["spi"] = sharing.bus_file(port.bus or port.spi)
        wiring.files.update(more_files.items())
        return wiring

    def _spawn(self) -> None:
        self._reap()
        self._control, far_end = _socket_pair()
        package = str(Path(__file__).parents[3])
        with far_end:
            self._pid = os.posix_spawn(
                sys.executable,
                [sys.executable, "-I", "-S", "-c", _MAIN, package, str(os.getpid())],
                os.environ,
                file_actions=[
                    (os.POSIX_SPAWN_DUP2, far_end.fileno(), 0),
                    (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0),
                    (os.POSIX_SPAWN_DUP2, 1, 2),
                ],
                setsigmask=signal.valid_signals(),  # systemd signals every process of a service
            )

    def _reap(self) -> int:
        """Kill the helper if it lives. Returns its exit status, or minus its signal."""
        pid, self._pid, self._control = self._pid, 0, None
        with suppress(OSError):  # the program may reap its children by itself
            if pid:
                ended, status = os.waitpid(pid, os.WNOHANG)
                if not ended:
                    os.kill(pid, signal.SIGKILL)
                    status = os.waitpid(pid, 0)[1]
                return os.waitstatus_to_exitcode(status)
        return 0

    def _death(self, word: bytes) -> ChildProcessError:
        cause = word.decode(errors="replace")
        if not cause:
            status = self._reap()
            cause = f"signal {-status}" if status < 0 else f"status {status or 'unknown'}"
        return ChildProcessError(
            f"the process that refreshes the matrix has ended ({cause}): start() it again"
        )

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
            self._borrower.error = self._death(_receive(link))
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
