"""One compiled call for each frame.

Numba checks and unpacks every array of every argument on each call, which took a quarter of the time. A
struct holds them already unpacked.
"""

from typing import Any

from numba import types
from numba.experimental import structref

from oscfollower.core.compilation import kernel
from oscfollower.followers.auto_audio.decoder import Decoder, decode
from oscfollower.followers.auto_audio.listener import Listener, listen
from oscfollower.followers.auto_audio.spectrum import Floats


@structref.register
class _PartsType(types.StructRef):
    pass


class Parts(structref.StructRefProxy):
    """Shares its arrays with the tuples that it was made from."""


structref.define_proxy(Parts, _PartsType, ["semitones", "quarter_tones", "banks", "odds", "decoder"])


@kernel
def join_parts(
    semitones: Listener, quarter_tones: Listener, banks: int, odds: Floats, decoder: Decoder
) -> Parts:
    return Parts(semitones, quarter_tones, banks, odds, decoder)


@kernel
def follow_frame(
    parts: Any, samples: Floats, silence_db: float, concert: bool
) -> tuple[int, float, float, bool]:
    for bank in range(parts.banks):
        listen(parts.quarter_tones if bank else parts.semitones, samples, silence_db, parts.odds)
    return decode(parts.decoder, parts.odds, concert)
