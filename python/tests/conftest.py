import pytest

import dexlift
from support import CALLS, DECODER


@pytest.fixture
def vm():
    with dexlift.Vm(CALLS, DECODER) as started:
        yield started
