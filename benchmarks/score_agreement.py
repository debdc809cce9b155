"""Read every score under a folder, and compare the MusicXML ones with music21.

    python -m benchmarks.score_agreement FOLDER

FOLDER is a corpus, or any other folder of scores.
"""

import sys
import warnings
from collections import Counter
from pathlib import Path

import music21

from oscfollower.errors import InputError
from oscfollower.score.load import load_piece
from oscfollower.score.model import Score

MUSICXML = (".xml", ".musicxml", ".mxl")
OTHER_SCORES = (".mid", ".txt")
SHOWN = 4  # differing notes of a file

Attacks = set[tuple[float, float]]


def attack(beat: float, pitch: float) -> tuple[float, float]:
    return round(float(beat) + 1e-7, 3), round(float(pitch), 2)


def our_attacks(score: Score) -> Attacks:
    """The beat and pitch of each pitched note, grace notes included."""
    notes = {attack(e.beat, n.pitch) for e in score.events for n in e.notes if not n.unpitched}
    return notes | {attack(e.beat, pitch) for e in score.events for chord in e.graces for pitch in chord}


def music21_attacks(path: Path) -> Attacks:
    """At sounding pitch, with repeats written out and tied notes left out."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        score = music21.converter.parse(path, format="musicxml", forceSource=True).toSoundingPitch()
        parts = [part.expandRepeats() if _has_repeats(part) else part for part in score.parts]
    return {
        attack(chord.offset, note.pitch.ps)
        for part in parts
        for chord in part.flatten().notes
        if not isinstance(chord, music21.harmony.Harmony)
        for note in (chord.notes if isinstance(chord, music21.chord.ChordBase) else [chord])
        if isinstance(note, music21.note.Note) and not (note.tie and note.tie.type in ("stop", "continue"))
    }


def _has_repeats(part: music21.stream.Part) -> bool:
    return any(isinstance(element, music21.repeat.RepeatMark) for element in part.recurse())


def compare(path: Path) -> tuple[str, str]:
    try:
        score = load_piece(path).score
    except InputError as error:
        return "refused", error.cause
    if path.suffix not in MUSICXML:
        return "read", ""
    try:
        theirs = music21_attacks(path)
    except music21.exceptions21.Music21Exception as error:
        return "music21 fails", str(error)
    ours = our_attacks(score)
    if ours == theirs:
        return "agrees", ""
    sides = {"only ours": sorted(ours - theirs), "only music21's": sorted(theirs - ours)}
    return "differs", "; ".join(f"{len(notes)} {side} {notes[:SHOWN]}" for side, notes in sides.items())


def main(folder: Path) -> None:
    outcomes: Counter[str] = Counter()
    print("file\toutcome\tdetail")
    for path in sorted(folder.rglob("*")):
        if path.suffix in MUSICXML + OTHER_SCORES:
            outcome, detail = compare(path)
            outcomes[outcome] += 1
            if detail:
                print(f"{path.name}\t{outcome}\t{detail}", flush=True)
    print(", ".join(f"{count} {outcome}" for outcome, count in outcomes.most_common()), file=sys.stderr)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]))
