"""The parameters of `mono`, with the values of the paper's section IV. Tiny chances are powers of ten."""

from dataclasses import dataclass

from oscfollower.followers.published.framewise.ranges import ranged

_NEVER = -1e6  # the lowest power of ten allowed; nothing so unlikely is ever believed
_MOST = -0.5  # three such chances still leave room for playing what is written


@dataclass(frozen=True)
class MonoParameters:
    jumps: bool = True  # false is s_j = 0
    log10_stop: float = ranged(-100.0, _NEVER, -1)  # s_j, as for the clarinet practice
    log10_stop_in_concert: float = ranged(-1000.0, _NEVER, -1)  # s_j, as for chorales played through
    stop_at_rests: float = ranged(1.0, 1e-9, 1e9)  # s_j at a rest, over s_j elsewhere (section V-A)
    resume_at_bars: float = ranged(1.0, 1e-9, 1e9)  # r_i at a bar line, over r_i elsewhere
    resume_at_marks: float = ranged(1.0, 1e-9, 1e9)  # and at a rehearsal mark
    log10_deletion: float = ranged(-50.0, _NEVER, _MOST)  # a_{i,i+2}
    log10_insertion: float = ranged(_NEVER, _NEVER, _MOST)  # a_{i,i}
    log10_wrong_pitch: float = ranged(-3.0, _NEVER, _MOST)  # C; the paper's -50 never excuses a wrong note
    pauses: bool = True  # L = 2
    log10_pause: float = ranged(-100.0, _NEVER, _MOST)  # a_{0,1}
    pause_stay: float = ranged(0.999, 0, 0.999999)  # a_{1,1}
    break_stay: float = ranged(0.996, 0, 0.999999)  # a^(N)_{0,0}
    variance_floor: float = ranged(1e-4, 1e-8, 1)  # F
    confirm: bool = True  # false reports each frame's likeliest state, as the paper does
