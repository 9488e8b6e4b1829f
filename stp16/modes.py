"""The five-clock sequences that switch between normal mode and detection mode.

They lie below the driver because its start needs one: a reset can come in mid-detection.
"""

from .errors import UnsupportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .ports.interface import Output, Port


def switch(port: "Port", oe: "Output", detect: bool) -> None:
    """Send one sequence. Its OE pulse lights whatever is latched, so latch zeros first."""
    tick = port.tick
    tick()
    oe(False)
    tick()
    oe(True)
    tick()
    port.le(detect)
    tick()
    port.le(False)
    tick()


def recover(port: "Port") -> None:
    """Reach normal mode from anywhere, even from the middle of a sequence."""
    try:
        port.lower_clk()
        port.set_oe(True)
        port.le(False)
        port.take_bus(True)
        for _ in range(5):
            port.tick()
        port.latch(port.blank)
        switch(port, port.set_oe, False)
    finally:
        port.release_bus()


def recover_after_reset(port: "Port") -> None:
    try:
        port.check_clocks()
    except UnsupportedError:  # then this wiring cannot have entered detection mode either
        return
    recover(port)
    port.send(port.blank)
