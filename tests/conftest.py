import pytest
from hypothesis import settings

from stp16.sim import Chain

# Every run tries the same examples, so a failure can be repeated.
settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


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
