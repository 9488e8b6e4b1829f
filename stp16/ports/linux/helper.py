"""A forked process that plays the program's newest message, and a thread that watches over it.

Each of the two processes darkens the chain when the other has gone. The fork happens in the
watching thread, where Ctrl-C cannot cut it short.
"""

import gc
import os
import select
import signal
import socket
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from .endings import deafen_thread, endings
from .mailbox import Mailbox

# The helper sends _READY, then a byte for each signal that it gets, and perhaps an error's text.
_READY = b"\0"
_LONGEST_REPORT = 500
_PATIENCE_MS = 2000


class Helper:
    """interface.Helper describes the methods."""

    def __init__(
        self, needs: Callable[[int], bool], report: Callable[[BaseException], None]
    ) -> None:
        """needs() says whether the helper keeps an open file, and report() hears of its death."""
        self._needs = needs
        self._report = report
        self._program = os.getpid()
        self._pid = 0
        self._link: socket.socket | None = None
        self._mailbox: Mailbox | None = None
        self._wanted = False
        self._watching = False
        self._answered = False  # the helper is ready, or will never be
        self._refusal: Exception | None = None

    def start(
        self, message: bytes, play: Callable[[bytes], None], darken: Callable[[], None]
    ) -> None:
        self._mailbox = Mailbox(message)
        self._play = play
        self._darken = darken
        self._program = os.getpid()
        self._wanted, self._answered, self._refusal = True, False, None
        endings.add_helper(self.stop)
        threading.Thread(target=self._watch, name="stp16", daemon=True).start()
        while not self._answered:
            time.sleep(0.001)
        if self._refusal:
            raise self._refusal

    def post(self, message: bytes) -> None:
        if mailbox := self._mailbox:
            mailbox.put(message)

    def stop(self) -> None:
        if os.getpid() != self._program:  # a forked child is leaving a `with`
            return
        self._wanted = False
        waited_ms = 0
        while self._watching:  # no lock, since a signal handler may call this at any point
            self._hang_up()
            time.sleep(0.001)
            waited_ms += 1
            if waited_ms == _PATIENCE_MS and self._pid:
                with suppress(ProcessLookupError):
                    os.kill(self._pid, signal.SIGKILL)
        endings.remove_helper(self.stop)

    def _hang_up(self) -> None:
        """Unlike close(), this is heard even if the program's other children have the socket."""
        link = self._link
        if link:
            with suppress(OSError):
                link.shutdown(socket.SHUT_WR)

    # In the watching thread

    def _watch(self) -> None:
        self._watching = True
        try:
            if self._wanted:
                self._see_through()
        except Exception as error:  # too many processes or open files, or too little memory
            self._refusal = error
        finally:
            self._mailbox = None
            self._answered = True
            self._watching = False

    def _see_through(self) -> None:
        deafen_thread()  # the helper inherits that, so none of the program's handlers runs in it
        link, far_end = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with link:
            with far_end:
                link.settimeout(None)  # the program may have set a default
                self._pid = self._fork(far_end)
            self._link = link
            cause = self._listen(link)
        status = self._reap()
        if self._wanted or cause:
            cause = cause or (_signal_name(-status) if status < 0 else "cause unknown")
            text = f"the process that refreshes the matrix has ended ({cause}): start() it again"
            self._report(ChildProcessError(text))
        if status:
            with suppress(Exception):  # the bus may be what failed, and OE goes high before that
                self._darken()

    def _fork(self, link: socket.socket) -> int:
        with warnings.catch_warnings():
            # Python warns of other threads' locks. The helper only moves pins, and takes none.
            warnings.simplefilter("ignore", DeprecationWarning)
            pid = os.fork()
        if not pid:
            self._serve(link)
        return pid

    def _listen(self, link: socket.socket) -> str:
        """Returns when the helper has gone, with the cause if it gave one."""
        cause = ""
        while word := link.recv(_LONGEST_REPORT):
            if word == _READY:
                self._answered = True
            elif len(word) > 1:
                cause = word.decode(errors="replace")
            elif self._wanted and endings.left_to_us(word[0]):  # else the program decides
                cause = _signal_name(word[0])
                self._hang_up()
        return cause

    def _reap(self) -> int:
        """0 if the helper ended dark, or minus the signal that killed it."""
        pid, self._pid = self._pid, 0
        try:
            return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        except ChildProcessError:  # the program reaps its children by itself
            return 1

    # In the helper

    def _serve(self, link: socket.socket) -> NoReturn:
        status = 1
        try:
            try:
                self._detach(link)
                self._loop(link)
            finally:
                self._darken()
            status = 0
        except BaseException as error:
            link.send(f"{type(error).__name__}: {error}".encode()[:_LONGEST_REPORT])
        finally:
            os._exit(status)

    def _detach(self, link: socket.socket) -> None:
        gc.disable()  # a collection would run the finalizers of the program's garbage
        os.setsid()  # beyond the reach of Ctrl-Z, and of SIGKILL to the program's group
        with suppress(OSError):
            Path("/proc/self/comm").write_bytes(b"stp16")  # and of `killall -9 python`
        for file in map(int, os.listdir("/proc/self/fd")):
            with suppress(OSError):  # the listing's own is closed already
                if file != link.fileno() and not self._needs(file):
                    os.close(file)  # a port, pipe or pin that the program closes must be free

    def _loop(self, link: socket.socket) -> None:
        assert self._mailbox
        hung_up = select.poll()
        hung_up.register(link, select.POLLIN)
        link.send(_READY)
        # When the program dies, a child of its own may keep the socket open.
        while not hung_up.poll(0) and os.getppid() == self._program:
            if received := signal.sigtimedwait((signal.SIGTERM, signal.SIGHUP), 0):
                link.send(bytes([received.si_signo]))
            self._play(self._mailbox.newest())


def _signal_name(number: int) -> str:
    return f"signal {number}, {signal.strsignal(number)}"
