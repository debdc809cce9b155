"""Pairing a MIDI file's key presses with their releases, under each channel's pedal and tuning."""

from collections import defaultdict, deque
from dataclasses import dataclass, field

from oscfollower.score import smf
from oscfollower.score.smf import Message, MidiFile

DATA, DATA_FINE, SUSTAIN, NRPN_FINE, NRPN, RPN_FINE, RPN = 6, 38, 64, 98, 99, 100, 101
ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF = 120, 121, 123
BEND_RANGE, FINE_TUNING, COARSE_TUNING, NO_PARAMETER = (0, 0), (0, 1), (0, 2), (127, 127)
CENTRE = 8192  # of a 14-bit value
HALF_DOWN = 64


@dataclass(slots=True)
class Key:
    track: int
    channel: int
    number: int
    down: int
    up: int
    detune: float = 0.0  # semitones, as it starts
    final_detune: float = 0.0


@dataclass
class Channel:
    held: defaultdict[int, deque[Key]] = field(default_factory=lambda: defaultdict(deque))
    bend: float = 0.0  # -1 to 1
    parameter: tuple[int, int] = NO_PARAMETER
    values: dict[tuple[int, int], tuple[int, int]] = field(
        default_factory=lambda: {BEND_RANGE: (2, 0), FINE_TUNING: (64, 0), COARSE_TUNING: (64, 0)}
    )
    pedal: list[int] = field(default_factory=list)  # ticks at which it goes down and up, by turns
    fresh: list[Key] = field(default_factory=list)  # pressed on the latest tick that had any
    tick: int = 0
    detune: float = 0.0
    detune_before: float = 0.0  # before this tick: a bend on a note's last tick is meant for the next

    def hear(self, message: Message, track: int, keys: list[Key]) -> None:
        if message.tick > self.tick:
            self.tick, self.detune_before, self.fresh = message.tick, self.detune, []
        if message.kind == smf.NOTE_ON and message.second:
            key = Key(track, message.channel, message.first, message.tick, -1, self.detune, self.detune)
            self.held[key.number].append(key)
            self.fresh.append(key)
            keys.append(key)
        elif message.kind in (smf.NOTE_ON, smf.NOTE_OFF):
            if self.held[message.first]:
                self._release(self.held[message.first].popleft())
        elif message.kind == smf.BEND:
            self.bend = ((message.second << 7 | message.first) - CENTRE) / CENTRE
            self._retune()
        elif message.kind == smf.CONTROL:
            self._control(message.first, message.second)

    def _release(self, key: Key) -> None:
        key.up = self.tick
        key.final_detune = self.detune_before if key.up > key.down else key.detune

    def _control(self, number: int, value: int) -> None:
        if number == SUSTAIN:
            if (value >= HALF_DOWN) != len(self.pedal) % 2:
                self.pedal.append(self.tick)
        elif number in (ALL_SOUND_OFF, ALL_NOTES_OFF):
            for keys in self.held.values():
                while keys and keys[0].down < self.tick:
                    self._release(keys.popleft())
        elif number == RESET_CONTROLLERS:
            self.bend, self.parameter = 0.0, NO_PARAMETER
            self._control(SUSTAIN, 0)
            self._retune()
        elif number in (RPN, RPN_FINE):
            self.parameter = (value, self.parameter[1]) if number == RPN else (self.parameter[0], value)
        elif number in (NRPN, NRPN_FINE):
            self.parameter = NO_PARAMETER
        elif number in (DATA, DATA_FINE) and self.parameter in self.values:
            coarse = self.values[self.parameter][0]
            self.values[self.parameter] = (value, 0) if number == DATA else (coarse, value)
            self._retune()

    def _retune(self) -> None:
        semitones, cents = self.values[BEND_RANGE]
        high, low = self.values[FINE_TUNING]
        tuning = self.values[COARSE_TUNING][0] - 64 + ((high << 7 | low) - CENTRE) / CENTRE
        self.detune = round(tuning + self.bend * (semitones + cents / 100), 2)
        for key in self.fresh[-128:]:  # no more keys than a keyboard has, whatever the file holds
            key.detune = key.final_detune = self.detune


def read_keys(midi: MidiFile) -> tuple[list[Key], dict[tuple[int, int], Channel]]:
    """Every key press in order, with `up` at -1 if it is never released, and each (track, channel).

    A track that plays no note on a channel may still hold that channel's pedal and bends.
    """
    players: defaultdict[int, set[int]] = defaultdict(set)
    for index, track in enumerate(midi.tracks):
        for message in track:
            if message.kind == smf.NOTE_ON and message.second:
                players[message.channel].add(index)
    first_player = {channel: min(tracks) for channel, tracks in players.items()}
    merged = [(m, index) for index, track in enumerate(midi.tracks) for m in track if m.kind != smf.META]
    merged.sort(key=lambda entry: entry[0].tick)
    keys: list[Key] = []
    channels: defaultdict[tuple[int, int], Channel] = defaultdict(Channel)
    for message, index in merged:
        if message.channel in players:
            owner = index if index in players[message.channel] else first_player[message.channel]
            channels[owner, message.channel].hear(message, owner, keys)
    return keys, channels
