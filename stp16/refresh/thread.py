"""Polled passes in a thread. Boards never load this."""

import atexit
import os
import threading

from .latched import LatchedPolled
from .polled import Polled


class ThreadEngine(Polled):
    name = "thread"
    thread: threading.Thread | None = None
    wanted = False
    busy_in = 0  # the process in which the thread may still move a pin: a forked child has none

    def begin(self) -> None:
        super().begin()
        self.wanted = True
        # A daemon, so that the program can end; but it must not be killed with a row lit.
        atexit.register(self.stop)
        thread = threading.Thread(target=self.run, name="stp16", daemon=True)
        thread.start()
        self.thread = thread

    def run(self) -> None:
        self.busy_in = os.getpid()
        try:
            self.scan.runtime.deafen_thread()
            while self.wanted:
                self.scan.runtime.run_whole(self.one_pass)
        except BaseException as error:
            self.fail(error)
        finally:
            self.busy_in = 0

    def halt(self) -> None:
        self.wanted = False
        while self.busy_in == os.getpid():  # after Ctrl-C in start() or join(), it would not wait
            self.port.time.sleep(0.001)
        if self.thread:
            self.thread.join()
        atexit.unregister(self.stop)
        super().halt()


class LatchedThread(ThreadEngine, LatchedPolled):
    """A thread that makes LatchedPolled's passes."""
