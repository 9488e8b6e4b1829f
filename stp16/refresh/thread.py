"""Linux: polled passes in a thread."""

from .polled import Polled

if False:
    from typing import Any


class Engine(Polled):
    name = "thread"
    thread: "Any" = None

    def begin(self) -> None:
        super().begin()
        self.wanted = True
        # A daemon, so that the program can end; but it must not be killed with a row lit.
        self.port.module("atexit").register(self.stop)
        thread = self.port.module("threading").Thread(target=self.run, name="stp16", daemon=True)
        thread.start()
        self.thread = thread

    def run(self) -> None:
        try:
            while self.wanted:
                self.one_pass()
        except BaseException as error:
            self.fail(error)

    def halt(self) -> None:
        self.wanted = False
        if self.thread:
            self.thread.join()
        self.port.module("atexit").unregister(self.stop)
        self.darken()
