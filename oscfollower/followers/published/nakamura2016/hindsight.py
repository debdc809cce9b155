"""A path through the performance HMM that knows how the recording goes on. Only training uses it."""

import numpy as np
from numpy.typing import NDArray

from oscfollower.followers.published.nakamura2016.follower import BreakFollower
from oscfollower.followers.published.nakamura2016.forward import Transitions

_BLOCK = 256  # frames between saved forward variables, which are worked out again in between


def likely_path(follower: BreakFollower, features: NDArray[np.float64]) -> NDArray[np.int64]:
    """From the likeliest last state, step back each time to the likeliest state to have led there."""
    saved = []
    for frame, heard in enumerate(features):
        if frame % _BLOCK == 0:
            saved.append(follower.alpha.copy())
        follower.update(heard)
    path = np.full(len(features) + 1, follower.alpha.argmax())  # with the state before the first frame
    for block in reversed(range(len(saved))):
        follower.alpha[:] = saved[block]
        before = {}
        for frame in range(block * _BLOCK, min((block + 1) * _BLOCK, len(features))):
            before[frame] = follower.alpha.copy()
            follower.update(features[frame])
        for frame in reversed(before):
            path[frame] = _predecessor(before[frame], follower.transitions, int(path[frame + 1]))
    return path[1:]


def _predecessor(alpha: NDArray[np.float64], a: Transitions, state: int) -> int:
    top, paused = divmod(state, 2)
    in_break = len(alpha) - 1
    if paused:
        ways = [(state, a.pause_stay), (state - 1, a.pause)]
    else:
        if state == in_break:
            stopped = int(np.argmax(np.maximum(alpha[:-1:2] + a.exit, alpha[1::2] + a.pause_exit) + a.stop))
            ways, exits = [(state, a.break_stay)], [(stopped, a.stop[stopped])]
        else:
            ways = [(state, a.stay[top]), (in_break, a.break_exit + a.resume[top])]
            exits = [(top, a.insertion), (top - 1, a.advance[top - 1]), (top - 2, a.deletion)][: top + 1]
        for source, chance in exits:
            ways += [(2 * source, a.exit[source] + chance), (2 * source + 1, a.pause_exit + chance)]
    return max(ways, key=lambda way: alpha[way[0]] + way[1])[0]
