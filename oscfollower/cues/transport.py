"""The operator's transport commands. Each obeys, or raises InputError before it changes anything."""

from oscfollower import commands
from oscfollower.cues.conductor import Conductor
from oscfollower.cues.playhead import NEVER
from oscfollower.errors import InputError
from oscfollower.outputs import Notice, Panicked
from oscfollower.score.model import SAME_BEAT
from oscfollower.score.places import beat_of

_PLAY_SPENDS_CUES = "concert mode fires no cue twice: after playing through, send /start to arm them again"


def go_to(conductor: Conductor, command: commands.Goto) -> None:
    beat = beat_of(conductor.score, command.place, command.beat_in_bar, conductor.playhead.beat)
    _locate(conductor, beat, conductor.sheet.first_from(beat), chase=command.chase)


def go_to_cue(conductor: Conductor, command: commands.GotoCue) -> None:
    sheet = conductor.sheet
    index = next((index for index, cue in enumerate(sheet.cues) if cue.number == command.number), None)
    if index is None:
        raise InputError(f"there is no cue {command.number}")
    _locate(conductor, max(sheet.beats[index], 0.0), index, chase=command.chase)


def start(conductor: Conductor) -> None:
    conductor.sheet.reset()
    conductor.activity = "listening"
    _locate(conductor, 0.0, 0, chase=False)


def stop(conductor: Conductor) -> None:
    conductor.agenda.cancel()
    _keep_place(conductor)
    conductor.activity = "stopped"


def panic(conductor: Conductor) -> None:
    stop(conductor)
    conductor.out.append(Panicked(conductor.time))


def listen(conductor: Conductor, on: bool) -> None:
    if conductor.activity == "playing":
        if not on:
            return
        _keep_place(conductor)
    if on:
        conductor.activity = "listening"
    elif conductor.activity == "listening":
        conductor.activity = "paused"
        conductor.playhead.running = False
        conductor.gate.drop_claim()


def play(conductor: Conductor, speed: float) -> None:
    already_playing = conductor.activity == "playing"
    if not already_playing:
        _keep_place(conductor)
        if conductor.sheet.concert:
            conductor.out.append(Notice(conductor.time, _PLAY_SPENDS_CUES))
    conductor.activity, conductor.speed = "playing", speed
    conductor.set_tempo(conductor.free_tempo)
    if not already_playing:
        conductor.playhead.run(conductor.time)


def next_cue(conductor: Conductor) -> None:
    """Fire the next cue. The place moves with it only if no follower has a better idea of the place."""
    sheet, playing = conductor.sheet, conductor.activity == "playing"
    if not playing and _leave_finished_passage(conductor):
        return
    cue = sheet.next
    if cue is None:
        raise InputError("there is no next cue")
    is_manual = conductor.passage is not None and cue.beat >= conductor.passage.start - SAME_BEAT
    if not playing and (is_manual or conductor.lost or not conductor.listening):
        conductor.wait_at(cue.beat)
        conductor.show_place()
    conductor.agenda.release_anchors_to(conductor.time, cue.beat)
    sheet.fire(conductor.time, "operator")
    conductor.agenda.release_anchors_to(conductor.time, cue.beat)
    if not playing:
        _leave_finished_passage(conductor)


def previous_cue(conductor: Conductor) -> None:
    """Arm the cue before the next one again, and wait there if the place is already past it."""
    sheet, playhead = conductor.sheet, conductor.playhead
    index = sheet.cursor - 1
    if index < 0 or sheet.cues[index].at_start:
        raise InputError("there is no previous cue")
    cue = sheet.cues[index]
    if sheet.concert and (index < sheet.floor or index in sheet.spent):
        raise InputError(f"cue {cue.number} is past, and in concert mode no cue fires twice")
    conductor.agenda.cancel()
    sheet.move_to(index)
    sheet.reached = min(sheet.reached, index)
    sheet.last_number = sheet.cues[index - 1].number if index else 0
    if cue.beat <= playhead.beat + SAME_BEAT or playhead.due(cue.beat, sheet.lead_of(cue)) <= conductor.time:
        conductor.wait_at(cue.beat)
        if conductor.activity == "playing":
            conductor.activity = "stopped"


def _locate(conductor: Conductor, beat: float, index: int, *, chase: bool) -> None:
    sheet = conductor.sheet
    sheet.locate(conductor.time, index, beat, chase=chase)
    if sheet.cursor > index:
        number = sheet.cues[sheet.cursor - 1].number
        text = f"concert mode fires no cue twice: nothing will fire until after cue {number}"
        conductor.out.append(Notice(conductor.time, text))
    if conductor.activity != "paused":
        conductor.activity = "listening"
    conductor.wait_at(beat)
    if conductor.playhead.next_beat == NEVER and not conductor.manual:
        conductor.wait_at(conductor.score.events[-1].beat)  # there must be a note to wait for
    conductor.set_tempo(conductor.free_tempo)


def _keep_place(conductor: Conductor) -> None:
    """Halt, and have the follower wait for the first note that has not been played."""
    playhead = conductor.playhead
    if playhead.heard:
        conductor.resume_after(playhead.upcoming - 1, None)
    else:
        conductor.wait_at(playhead.beat)


def _leave_finished_passage(conductor: Conductor) -> bool:
    passage, cue = conductor.passage, conductor.sheet.next
    if not (passage and conductor.manual) or (cue and cue.beat < passage.end - SAME_BEAT):
        return False
    conductor.wait_at(passage.end)
    return True
