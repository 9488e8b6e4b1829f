import random
from collections import defaultdict

import pytest
from hypothesis import settings

from stp16.sim import Chain

# Every run tries the same examples, so a failure can be repeated.
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)  # before -m chooses
def pytest_collection_modifyitems(items):
    """Of a test marked sampled(n), the same n cases are always quick, and the others are slow."""
    cases = defaultdict(list)
    for item in items:
        if mark := item.get_closest_marker("sampled"):
            cases[item.nodeid.partition("[")[0], mark.args[0]].append(item)
    for (name, quick), group in cases.items():
        random.Random(name).shuffle(group)
        for item in group[quick:]:
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def no_violations():
    """Fail a test that leaves violations on a Chain. One that expects some clears the list."""
    lists = []
    construct = Chain.__init__

    def construct_and_note(chain, *arguments, **named):
        construct(chain, *arguments, **named)
        lists.append(chain.violations)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Chain, "__init__", construct_and_note)
        yield
    left = [violation for violations in lists for violation in violations]
    if left:
        pytest.fail("the simulator saw violations:\n" + "\n".join(left[:10]), pytrace=False)
