"""Writing small MusicXML and MIDI files."""

import io
import re
import zipfile

import mido

from oscfollower.score.load import load_piece

DIVISIONS = 12
FORWARD = '<barline location="left"><repeat direction="forward"/></barline>'


def note(name, beats=1, extra="", notations=""):
    """`name` is such as "F#4", or "r" for a rest. A note of no length is a grace note."""
    if name == "r":
        sound = "<rest/>"
    else:
        step, signs, octave = re.fullmatch(r"([A-G])([#b]*)(\d)", name).groups()
        alter = f"<alter>{signs.count('#') - signs.count('b')}</alter>" if signs else ""
        sound = f"<pitch><step>{step}</step>{alter}<octave>{octave}</octave></pitch>"
    length = f"<duration>{round(beats * DIVISIONS)}</duration>" if beats else "<grace/>"
    return f"<note>{sound}{length}{extra}{notations and f'<notations>{notations}</notations>'}</note>\n"


def notes(names, beats=1):
    return "".join(note(name, beats) for name in names.split())


def backup(beats):
    return f"<backup><duration>{round(beats * DIVISIONS)}</duration></backup>"


def direction(content, after=""):
    return f"<direction><direction-type>{content}</direction-type>{after}</direction>\n"


def words(text, after=""):
    return direction(f"<words>{text}</words>", after)


def attributes(content):
    return f"<attributes>{content}</attributes>"


def metre(beats, unit):
    return attributes(f"<time><beats>{beats}</beats><beat-type>{unit}</beat-type></time>")


def repeat(more=""):
    return f'<barline><repeat direction="backward" {more}/></barline>'


def musicxml(*bars, parts=None, numbers=None, head=""):
    """One part made of these bars, or `parts`, which maps names to lists of bars."""
    parts = parts or {"Flute": bars}
    listed = "".join(
        f'<score-part id="P{index}"><part-name>{name}</part-name></score-part>'
        for index, name in enumerate(parts)
    )
    body = ""
    for index, own in enumerate(parts.values()):
        own = [attributes(f"<divisions>{DIVISIONS}</divisions>") + own[0], *own[1:]]
        numbered = zip(numbers or range(1, len(own) + 1), own, strict=True)
        measures = "".join(f'<measure number="{number}">\n{bar}</measure>\n' for number, bar in numbered)
        body += f'<part id="P{index}">\n{measures}</part>\n'
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f"<score-partwise>{head}<part-list>{listed}</part-list>\n{body}</score-partwise>\n"
    )


def zipped(files, compression=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, compression)
    return data.getvalue()


def key(tick, length, pitch, channel=0):
    return [
        (tick, mido.Message("note_on", note=pitch, velocity=80, channel=channel)),
        (tick + length, mido.Message("note_off", note=pitch, channel=channel)),
    ]


def meta(tick, kind, **values):
    return [(tick, mido.MetaMessage(kind, **values))]


def midi(*tracks, kind=1, ticks=480):
    """Each track is a list of what `key` and `meta` give."""
    file = mido.MidiFile(type=kind, ticks_per_beat=ticks)
    for groups in tracks:
        track, now = file.add_track(), 0
        for tick, message in sorted((entry for group in groups for entry in group), key=lambda e: e[0]):
            track.append(message.copy(time=tick - now))
            now = tick
    data = io.BytesIO()
    file.save(file=data)
    return data.getvalue()


def saved(folder, content, name="score"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def loaded(folder, content, name="score", parts=()):
    return load_piece(saved(folder, content, name), parts)


def attacks(piece):
    return [(round(event.beat, 6), *event.pitches) for event in piece.score.events]


def first_notes(piece):
    return [event.notes[0] for event in piece.score.events]
