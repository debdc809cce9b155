"""Real Pd sends the microphone and the loudspeakers' feed to a real daemon."""

import numpy as np
import pytest

from tests.support.daemon import Daemon, free_port
from tests.support.pd import LIBRARY, RATE, Pd, bench
from tests.support.speakers import lag, recorded

pytestmark = pytest.mark.needs("pd")

BLOCK = 256


@pytest.mark.parametrize("order", [1, -1])
def test_the_two_streams_line_up_whichever_object_was_made_first(tmp_path, order):
    port, reply_port, take = free_port(), free_port(), tmp_path / "take.rec"
    objects = (f"oscfollower~ {port} {reply_port}", f"oscfollower.speakers~ {port}")[::order]
    patch = bench(tmp_path, "noise~", *objects, wires=[(0, 0, 1, 0), (0, 0, 2, 0)])
    with Daemon(None, "--record", take, port=port) as daemon, Pd(tmp_path, patch, library=LIBRARY) as pd:
        pd.send("pd dsp 1")
        daemon.wait_for("/meter", 15)
        daemon.sync()
        assert daemon.heard("/link")[-1][9] == 1
        assert daemon.stop() == 0
    audio, speakers = recorded(take)
    late = lag(audio, speakers)
    assert late in (0, BLOCK)
    assert len(audio) > RATE
    assert np.array_equal(speakers[late:], audio[: len(audio) - late])
