"""Count down on a multiplexed matrix that an asyncio task refreshes.

On CircuitPython, first run `circup install asyncio`.
"""

import asyncio

import wiring

from stp16 import STP16
from stp16.matrix import Matrix
from stp16.rows import RowPins

PAUSE = 1  # seconds


async def refresh(matrix: Matrix) -> None:
    while True:
        matrix.refresh()  # ends dark, so a slow task dims the matrix and never stalls a lit row
        await asyncio.sleep(0)


async def count_down(matrix: Matrix) -> None:
    task = asyncio.create_task(refresh(matrix))
    for number in (3, 2, 1):
        matrix.fill(0)
        matrix.text(number, 1, 0)
        matrix.show()
        await asyncio.sleep(PAUSE)
    task.cancel()


with STP16(**wiring.PINS, chips=wiring.CHIPS, part=wiring.PART) as leds:
    rows = RowPins(wiring.ROW_PINS, active_high=wiring.ROWS_ACTIVE_HIGH)
    with Matrix(leds, wiring.COLUMNS, len(wiring.ROW_PINS), rows=rows) as matrix:
        asyncio.run(count_down(matrix))
