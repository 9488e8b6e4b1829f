import functools

import pytest

from rigs.pico import FAMILIES, NoImageError, Pico
from rigs.pico_bench import WIRINGS, PicoBench


@functools.cache  # CircuitPython takes most of a minute, so once for each run in any test order
def _boot(family):
    pico = Pico(family)
    pico.install()
    return pico


def _pico(family):
    try:
        return _boot(family)
    except NoImageError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="session", params=FAMILIES)
def pico(request):
    """A booted Pico with the bundle installed. It is shared: reset() it and attach() a chain."""
    return _pico(request.param)


@pytest.fixture(params=WIRINGS)
def bench(request):
    """A Pico with one wiring's pins made. Choose wirings with rigs.pico_bench.wired()."""
    bench = PicoBench(_pico(WIRINGS[request.param].family), request.param)
    yield bench
    bench.close()
