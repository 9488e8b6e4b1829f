"""Threads in virtual time. One runs at a time, so a test gives the same result on every run."""

import heapq
import itertools
import threading

_STUCK_S = 30  # real time


class Scheduler:
    """A thread runs until it spends time. Then whichever is due first goes on."""

    def __init__(self, clock):
        self._clock = clock
        self._waiting = []  # (when it is due, order of arrival, the lock that it waits for)
        self._order = itertools.count()

    def spend(self, ns):
        due = self._clock.ns + round(ns)
        if not self._waiting or due < self._waiting[0][0]:
            self._clock.advance_to(due)
            return
        turn = self._queue(due)
        self._hand_over()
        self._wait_for(turn)

    def thread_class(self):
        scheduler = self

        class Thread(threading.Thread):
            finished = False

            def start(self):
                self.turn = scheduler._queue(scheduler._clock.ns)
                super().start()

            def run(self):
                scheduler._wait_for(self.turn)
                try:
                    super().run()
                finally:
                    self.finished = True
                    scheduler._hand_over()

            def join(self, timeout=None):
                for _ in range(10_000):
                    if self.finished:
                        return super().join()
                    scheduler.spend(100_000)
                raise TimeoutError(f"{self.name} still runs after a second of virtual time")

        return Thread

    def _queue(self, due):
        turn = threading.Lock()
        turn.acquire()
        heapq.heappush(self._waiting, (due, next(self._order), turn))
        return turn

    def _hand_over(self):
        due, _, turn = heapq.heappop(self._waiting)
        self._clock.advance_to(due)
        turn.release()

    def _wait_for(self, turn):
        if not turn.acquire(timeout=_STUCK_S):
            raise TimeoutError("another thread spends no virtual time")
