"""Linux: polled passes in a thread."""

from .polled import Polled

if False:
    from typing import Any


class Engine(Polled):
    name = "thread"
    thread: "Any" = None
    busy = False  # the thread may still move a pin

    def begin(self) -> None:
        super().begin()
        self.wanted = True
        # A daemon, so that the program can end; but it must not be killed with a row lit.
        self.port.module("atexit").register(self.stop)
        thread = self.port.module("threading").Thread(target=self.run, name="stp16", daemon=True)
        thread.start()
        self.thread = thread

    def run(self) -> None:
        self.busy = True
        try:
            while self.wanted:
                self.one_pass()
        except BaseException as error:
            self.fail(error)
        finally:
            self.busy = False

    def halt(self) -> None:
        self.wanted = False
        while self.busy:  # after Ctrl-C in start() or join(), join() would not wait
            self.port.module("time").sleep(0.001)
        if self.thread:
            self.thread.join()
        self.port.module("atexit").unregister(self.stop)
        self.darken()
