"""Performances of kinds that the corpus lacks, rendered from a seed."""

from dataclasses import dataclass, replace

import numpy as np

from oscfollower.rehearsal.perform import FREE, Style, Take, perform
from oscfollower.rehearsal.stage import CONCERT_HALL, Acoustics
from oscfollower.rehearsal.synth import render
from oscfollower.score.model import Note, Score, Tempo
from tests.support.scores import melody, random_melody, random_polyphony, score_of

ROOM = Acoustics(hall=1.0, hall_db=-10, noise_db=-40)


@dataclass(frozen=True)
class Case:
    score: Score
    instrument: str
    style: Style = FREE
    stage: Acoustics = ROOM
    tuning_hz: float = 440.0
    as_played: Score | None = None  # where that is not what is written

    def performance(self, seed):
        return perform(self.as_played or self.score, self.style, seed)

    def played(self, rate, seed):
        """The performance, and its sound."""
        performance = self.performance(seed)
        sound = render(
            performance, rate, self.instrument, tuning_hz=self.tuning_hz, stage=self.stage, seed=seed
        )
        return performance, sound


def hard_cases(seed):
    random = np.random.default_rng(seed)

    def line(count=40, **options):
        return random_melody(count, int(random.integers(1 << 30)), **options)

    def altered(change, count=40):
        notes = [event.notes[0] for event in line(count).events]
        return score_of([new for index, note in enumerate(notes) for new in change(index, note)])

    def ornamented(index, note):
        if note.duration >= 1.5:
            ornament = {"alternates": (note.pitch + 2,)} if index % 2 else {"glide_to": note.pitch + 5}
            return [replace(note, **ornament)]
        graces = [replace(note, duration=0, pitch=note.pitch + 4 - n, grace=n) for n in (1, 2)]
        return [*graces[: index % 7 if index % 7 < 3 else 0], note]

    fermata = altered(lambda index, note: [replace(note, fermata=index == 15)])
    rests = altered(lambda index, note: [replace(note, beat=note.beat + 20 * (index // 10))], 30)
    quarter_tones = altered(lambda _, note: [replace(note, pitch=note.pitch + 0.5 * random.integers(2))])
    drums = altered(lambda index, note: [replace(note, unpitched=index % 10 >= 6)])
    repeated = melody(np.repeat(random.integers(62, 76, 5), 12), 0.5)
    piano = random_polyphony(60, seed)
    restart = (Take(0, 30), Take(12, wait=2))
    cases = {
        "half tempo": Case(line(25), "oboe", Style(tempo=0.5)),
        "double tempo": Case(line(60), "flute", Style(tempo=2)),
        "accelerando": Case(line(80), "violin", Style(tempo=0.8, accelerando=3)),
        "30 s fermata": Case(fermata, "clarinet", Style(fermata=30)),
        "20 s pause": Case(line(30), "flute", Style(pauses=((16, 20),))),
        "rests under electronics": Case(rests, "flute", stage=CONCERT_HALL),
        "concert hall": Case(line(low=40, high=66), "cello", stage=CONCERT_HALL),
        "repeated notes": Case(repeated, "oboe", Style(rubato=0.08)),
        "ostinato": Case(melody([60, 67, 63, 70] * 20, 0.5), "piano", Style(rubato=0.08, missed=0.03)),
        "voice": Case(line(low=57, high=79), "voice", Style(tempo=0.8)),
        "quarter tones": Case(quarter_tones, "violin"),
        "ornaments": Case(altered(ornamented), "flute", Style(tempo=0.8)),
        "unpitched notes": Case(drums, "flute"),
        "double bass": Case(line(low=28, high=50), "double bass"),
        "piccolo": Case(line(low=79, high=105), "piccolo"),
        "guitar": Case(line(low=40, high=72), "guitar"),
        "marimba": Case(line(60, low=48, high=88), "marimba", Style(tempo=1.5)),
        "A = 415 Hz": Case(line(), "oboe", tuning_hz=415),
        "A = 430 Hz": Case(piano, "piano", tuning_hz=430),
        "slips": Case(line(60), "clarinet", Style(wrong=0.08, missed=0.04, extra=0.04)),
        "piano slips": Case(piano, "piano", Style(wrong=0.1, missed=0.04, extra=0.05, rubato=0.1)),
        "start in the middle": Case(line(80), "violin", Style(takes=(Take(40),))),
        "restart": Case(line(), "bassoon", Style(takes=restart)),
        "lost at A = 415 Hz": Case(line(100), "oboe", Style(takes=(Take(30),)), tuning_hz=415),
        "a quarter tone sharp": Case(line(60), "clarinet", tuning_hz=453),
    }
    no_stop = Style(takes=(restart[0], replace(restart[1], wait=0)))
    cases["restart with no stop"] = replace(cases["restart"], style=no_stop)
    cases["repeated notes in a hall"] = replace(cases["repeated notes"], stage=CONCERT_HALL)
    return cases | _unwritten(line(48, low=66, high=78)) | _contemporary(random) | _percussion(random)


def _unwritten(score):
    """Things that the player does and the score doesn't say."""
    notes = [event.notes[0] for event in score.events]

    def trilled(beats):
        return score_of([replace(n, alternates=(n.pitch + 2,)) if n.duration >= beats else n for n in notes])

    octaves = [replace(note, pitch=note.pitch + 12 * (index % 16 >= 10)) for index, note in enumerate(notes)]
    tempi = tuple(Tempo(notes[12 * part].beat, bpm) for part, bpm in enumerate((120, 45, 170, 70)))
    return {
        "unwritten trills": Case(score, "violin", as_played=trilled(2)),
        "unwritten short trills": Case(score, "violin", as_played=trilled(1)),
        "unwritten octaves": Case(score, "flute", as_played=score_of(octaves)),
        "unwritten tempi": Case(score, "clarinet", as_played=replace(score, tempi=tempi)),
    }


def _contemporary(random):
    def changed(change, **options):
        notes = [
            event.notes[0] for event in random_melody(36, int(random.integers(1 << 30)), **options).events
        ]
        return score_of(
            [new for note in notes for new in (change(note) if random.random() < 0.5 else [note])]
        )

    def alternating(*intervals):
        return lambda note: [replace(note, alternates=(note.pitch + random.choice(intervals),))]

    def multiphonic(note):
        return [replace(note, pitch=note.pitch + step) for step in (0, 13, 19, 22)[: random.integers(2, 5)]]

    def glissando(note):
        return [replace(note, glide_to=note.pitch + random.choice([-7, -4, 5, 9, 12]))]

    long = {"lengths": (1.0, 2.0, 3.0), "low": 60, "high": 76}
    narrow = changed(lambda note: [note], low=67, high=74)
    far = [replace(e.notes[0], pitch=e.pitches[0] + 26 * (n % 6 == 3)) for n, e in enumerate(narrow.events)]
    return {
        "written trills": Case(changed(alternating(1, 2), **long), "flute"),
        "wide tremolos": Case(changed(alternating(3, 5, 7, -5), **long), "violin"),
        "glissandi": Case(changed(glissando, **long), "violin"),
        "multiphonics": Case(changed(multiphonic, **long), "clarinet"),
        "notes outside the compass": Case(narrow, "flute", as_played=score_of(far)),
    }


def _percussion(random):
    def strokes(beats, keys):
        return [
            Note(float(beat), 0.25, int(key), unpitched=True) for beat, key in zip(beats, keys, strict=True)
        ]

    snare = strokes(np.cumsum(random.choice([0.25, 0.5, 0.5, 1.0], 60)), [38] * 60)
    drums = np.sort(random.choice(128, 56, replace=False)) / 4
    kit = strokes(drums, random.choice([36, 38], 56)) + strokes(np.arange(32), [51] * 32)
    return {
        "snare drum": Case(score_of(snare), "piano", Style(tempo=1.2)),
        "drum kit": Case(score_of(kit), "piano", Style(tempo=0.85, missed=0.02)),
    }


def as_one_player_plays(score, seed):
    """A line as one player always plays it: some notes held on, and some that sound at another pitch."""
    random, notes, beat = np.random.default_rng(seed), [], 0.0
    for event in score.events:
        length = event.length * (random.choice([0.6, 2.0]) if random.random() < 0.25 else 1)
        pitch = event.pitches[0] + (random.choice([-5, 7, 12]) if random.random() < 0.2 else 0)
        notes.append(replace(event.notes[0], beat=beat, duration=length, pitch=pitch))
        beat += length
    return score_of(notes, bpm=score.bpm_at(0))
