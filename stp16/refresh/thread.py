"""Polled passes in a thread."""

from .polled import Polled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..ports.interface import Thread


class ThreadEngine(Polled):
    name = "thread"
    thread: "Thread | None" = None
    wanted = False

    def begin(self) -> None:
        super().begin()
        self.wanted = True
        self.thread = self.scan.runtime.thread()
        self.thread.start(self.run, self.stop)

    def run(self) -> None:
        try:
            while self.wanted:
                self.scan.runtime.run_whole(self.one_pass)
        except BaseException as error:
            self.fail(error)

    def halt(self) -> None:
        self.wanted = False
        if self.thread:
            self.thread.join()
        self.darken()
