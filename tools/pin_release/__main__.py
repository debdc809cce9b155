"""Pin a release: write its files, and what it made of them, to tests/release/NAME.

At the release's commit:    python -m tools.pin_release NAME
From a later checkout:      PYTHONPATH=RELEASE_CHECKOUT:. python -P -m tools.pin_release NAME

Never pin a release again to make a test pass: its users still have the old files.
"""

import argparse
import json
import re
import shutil
import tarfile
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import soundfile
import yaml
from scipy.signal import resample_poly

import oscfollower
from oscfollower import InputError, ScoreEngine, commands, load_piece
from tools.pin_release import interface, observe, scripts
from tools.pin_release.observe import FOLDER, PORT, TAKE, run

HERE = Path(__file__).resolve().parent
DOCS = Path(oscfollower.__file__).resolve().parents[1] / "docs"  # the release's own

TRAINABLE = ("auto", "mono", "mono-nobreak", "asr")
PIECES = ("every-key.yaml", "other-keys.yaml")
ARCHIVES = {
    "patches": ("patches", "scores", ".oscfollower-copied.json"),
    "profiles": ("profiles",),
    "recordings": ("recordings",),
    "states": ("states",),
}
TAKE_RATE, TAKE_SECONDS = 8000, 15.4
TAKE_TUNING_HZ = 444  # sharp, so that a profile has something to learn
SNAPSHOT_SECONDS = 14.2  # in bar 9, during a ramp
PARAMETER_VALUES = (0.01, 0.5, -10.5, 1.5, 10, 100, True, "forward")  # tried in turn
SAVE_SECONDS = 0.5  # a daemon saves its place four times a second


def write_json(path: Path, content: Any) -> None:
    """Short lists and dicts stay on one line."""

    def laid_out(value: Any, indent: str) -> str:
        flat = json.dumps(value)
        if len(flat) < 100 or not isinstance(value, dict | list):
            return flat
        labels = [f"{json.dumps(key)}: " for key in value] if isinstance(value, dict) else [""] * len(value)
        items = value.values() if isinstance(value, dict) else value
        lines = (
            f"{indent} {label}{laid_out(item, indent + ' ')}"
            for label, item in zip(labels, items, strict=True)
        )
        return flat[0] + "\n" + ",\n".join(lines) + "\n" + indent + flat[-1]

    path.write_text(laid_out(content, "") + "\n", encoding="utf-8")


def write_trio(folder: Path) -> None:
    """Lantern with what some keys need: a repeat, a cue in staff text, two staves and a cue part."""
    text = (folder / "scores" / "lantern.musicxml").read_text(encoding="utf-8")
    repeat = '<barline location="right"><repeat direction="backward"/></barline>'
    cue = "<direction><direction-type><words>cue 30 written: /bell 60</words></direction-type></direction>"
    text = re.sub(r'(</measure>\s*<measure number="5">)', repeat + r"\1", text)
    text = text.replace('<measure number="11">', '<measure number="11">' + cue)

    def note(step: str, octave: int, staff: int) -> str:
        pitch = f"<pitch><step>{step}</step><octave>{octave}</octave></pitch>"
        return f"<note>{pitch}<duration>3</duration><staff>{staff}</staff></note>"

    bar_6 = {
        "Organ": note("D", 4, 1) + "<backup><duration>3</duration></backup>" + note("D", 2, 2),
        "Triggers": note("C", 5, 1),
    }
    for name, notes in bar_6.items():
        bars = ["<note><rest/><duration>3</duration></note>"] * 16
        staves = notes.count("<note>")
        bars[0] = f"<attributes><divisions>1</divisions><staves>{staves}</staves></attributes>" + bars[0]
        bars[3] += repeat
        bars[5] = notes
        measures = "".join(f'    <measure number="{n}">{bar}</measure>\n' for n, bar in enumerate(bars, 1))
        listed = f'  <score-part id="{name}"><part-name>{name}</part-name></score-part>\n  </part-list>'
        text = text.replace("</part-list>", listed)
        text = text.replace(
            "</score-partwise>", f'  <part id="{name}">\n{measures}  </part>\n</score-partwise>'
        )
    (folder / "trio.musicxml").write_text(text, encoding="utf-8")


def nested_items(tree: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict):
        yield from tree.items()
    for branch in tree.values() if isinstance(tree, dict) else tree if isinstance(tree, list) else ():
        yield from nested_items(branch)


def require_all(wanted: Iterable[str], found: Iterable[str], advice: str) -> None:
    if missing := set(wanted) - set(found):
        raise SystemExit(f"{advice}: {', '.join(sorted(missing))}")


def check_every_key_is_used(folder: Path, schema: dict[str, Any]) -> None:
    keys = (key for name, value in nested_items(schema) if name == "properties" for key in value)
    pieces = [yaml.safe_load((folder / name).read_text(encoding="utf-8")) for name in PIECES]
    require_all(keys, (key for key, _ in nested_items(pieces)), "add these keys to pieces/every-key.yaml")


def write_take_and_profiles(folder: Path) -> None:
    score, whole = folder / "scores" / "lantern.yaml", folder / "whole.wav"
    run("check", score, "--audio", whole, "--tuning", TAKE_TUNING_HZ)
    samples, rate = soundfile.read(whole)
    samples = resample_poly(samples, TAKE_RATE, rate)
    soundfile.write(whole, samples, TAKE_RATE)
    soundfile.write(folder / TAKE, samples[: round(TAKE_SECONDS * TAKE_RATE)], TAKE_RATE)
    (folder / "profiles").mkdir()
    for follower in TRAINABLE:
        run("train", score, whole, "--follower", follower, "-o", folder / "profiles" / f"{follower}.profile")
    whole.unlink()


def write_snapshot(folder: Path) -> None:
    engine = ScoreEngine(load_piece(folder / "scores" / "lantern.yaml"), "audio")
    samples, rate = soundfile.read(folder / TAKE, dtype="float32")
    engine.command(commands.SetMode("concert"))
    engine.command(commands.SetTuning(TAKE_TUNING_HZ))
    engine.audio(samples[: round(SNAPSHOT_SECONDS * rate)], rate)
    engine.command(commands.LockTempo(True, 100.0))
    write_json(folder / "snapshot.json", engine.snapshot())


def write_recordings_and_log(folder: Path) -> None:
    (folder / "recordings").mkdir()
    for name, script in scripts.RECORDINGS.items():
        log = ["--log", folder / "cue-log.tsv"] if name == scripts.LOGGED else []
        with observe.daemon_for(
            folder, script, "--record", folder / "recordings" / f"{name}.rec", *log
        ) as daemon:
            observe.converse(daemon, folder, script["steps"])
            daemon.stop()


def write_states(folder: Path) -> None:
    for name, script in scripts.CRASHES.items():
        state = folder / "states" / name
        with observe.daemon_for(folder, script, "--state", state) as daemon:
            observe.converse(daemon, folder, script["steps"])
            time.sleep(SAVE_SECONDS)
        for path in list(state.iterdir()):
            path.rename(path.with_name(path.name.replace(str(daemon.port), PORT)))


def follower_parameters(folder: Path, follower: str) -> dict[str, dict[str, Any]]:
    """For each input that it hears, an accepted value for every parameter. Its errors name them."""
    piece = replace(load_piece(folder / "live.yaml"), follower=follower)

    def refusal(kind: Any, parameters: dict[str, Any]) -> str:
        try:
            ScoreEngine(replace(piece, parameters=parameters), kind)
        except InputError as error:
            return error.cause
        return ""

    accepted: dict[str, dict[str, Any]] = {kind: {} for kind in ("audio", "midi") if not refusal(kind, {})}
    for kind, values in accepted.items():
        names = refusal(kind, {"?": 0}).split("it has: ")[1]
        for name in names.split(", ") if names != "none" else ():
            values[name] = next(v for v in PARAMETER_VALUES if not refusal(kind, values | {name: v}))
    return accepted


def with_answers(folder: Path, script: observe.Script, heard: list[Any]) -> observe.Script:
    with observe.daemon_for(folder, script) as daemon:
        answers = observe.converse(daemon, folder, script["steps"])
    heard += daemon.messages
    return script | {"answers": answers}


def osc_messages(heard: list[Any]) -> dict[str, Any]:
    """The reference's tables, checked against the conversations. `sent_as` are the types that those send."""
    sent = defaultdict(set, {"/audio": {"iif..."}, "/note": {"ii"}})
    for script in scripts.CONVERSATIONS.values():
        for action in "; ".join(script["steps"]).split("; "):
            if action.startswith("/"):
                address, arguments = observe.parse_message(action)
                sent[address].add(observe.type_tags(arguments))
    to_daemon, from_daemon = (DOCS / "osc.md").read_text(encoding="utf-8").split("## From the daemon")
    row = re.compile(r"^\| `(/\w+) ?([^`]*)` \|(?: `([ifs/. ]+)` \|)?", re.MULTILINE)
    incoming = {
        address: {"arguments": names, "sent_as": sorted(sent[address])}
        for address, names, _ in row.findall(to_daemon)
    }
    outgoing = {
        address: {"arguments": names, "types": types}
        for address, names, types in row.findall(from_daemon.split("## Limits")[0])
    }
    require_all(incoming, (address for address in sent if sent[address]), "send these in scripts.py")
    fitting = (
        m.address
        for m in heard
        if observe.fits_types(m.arguments, outgoing.get(m.address, {}).get("types", ""))
    )
    require_all(outgoing, fitting, "draw these from the daemon in scripts.py")
    return {"in": incoming, "out": outgoing}


def write_expectations(folder: Path, pinned: Path, followers: list[str]) -> None:
    heard: list[Any] = []
    resumed = {
        name: {"score": script["score"], "flags": script["flags"], "state": name, "steps": script["then"]}
        for name, script in scripts.CRASHES.items()
    }
    expected = {
        "pieces": {name: observe.read_piece(folder / name) for name in PIECES},
        "profiles": {
            name: observe.timeline(observe.follow_take(folder, name, folder / "profiles" / f"{name}.profile"))
            for name in TRAINABLE
        },
        "recordings": {name: observe.replay(folder, f"{name}.rec") for name in scripts.RECORDINGS},
        "snapshot": observe.restore(folder),
        "logged": scripts.RECORDINGS[scripts.LOGGED],
        "conversations": {name: with_answers(folder, s, heard) for name, s in scripts.CONVERSATIONS.items()},
        "resumed": {name: with_answers(folder, script, []) for name, script in resumed.items()},
    }
    manual = (DOCS / "python.md").read_text(encoding="utf-8")
    lists = {
        "expected": expected,
        "osc": osc_messages(heard),
        "followers": {name: follower_parameters(folder, name) for name in followers},
        "command-line": interface.command_line(),
        "python": interface.python_api(lambda member: bool(re.search(f"`{member}[`(]", manual))),
        "patch-objects": interface.patch_objects(folder),
    }
    for name, content in lists.items():
        write_json(pinned / f"{name}.json", content)


def store(folder: Path, pinned: Path) -> None:
    def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
        entry.uid = entry.gid = entry.mtime = 0
        entry.uname = entry.gname = ""
        return entry

    observe.replace_paths(folder, str(folder), FOLDER)
    for path in folder.rglob("*"):
        if path.is_file() and str(folder).encode() in path.read_bytes():
            raise SystemExit(f"{path.name} holds an absolute path; add its format to observe.replace_paths")
    pinned.mkdir(parents=True)
    for name, members in ARCHIVES.items():
        with tarfile.open(pinned / f"{name}.tar.xz", "w:xz") as archive:
            for member in members:
                archive.add(folder / member, member, filter=anonymous)
    for path in folder.glob("[!.]*.*"):
        shutil.copy(path, pinned)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("name", help="the release's commit or version")
    parser.add_argument("--into", type=Path, default=HERE.parents[1] / "tests" / "release", metavar="FOLDER")
    given = parser.parse_args()
    if (given.into / given.name).exists():
        parser.error(f"{given.name} is pinned already")
    print(f"Pinning the oscfollower in {DOCS.parent}")
    with tempfile.TemporaryDirectory() as scratch:
        made, pinned, copy = (Path(scratch).resolve() / name for name in ("made", "pinned", "copy"))
        run("patches", made)
        shutil.copytree(HERE / "pieces", made, dirs_exist_ok=True)
        schema = json.loads(run("check", "--schema"))
        check_every_key_is_used(made, schema)
        for write in (
            write_trio,
            write_take_and_profiles,
            write_snapshot,
            write_recordings_and_log,
            write_states,
        ):
            write(made)
        store(made, pinned)
        observe.unpack(pinned, copy)  # the release meets its files just as the tests will
        write_expectations(copy, pinned, schema["properties"]["follower"]["enum"])
        shutil.copytree(pinned, given.into / given.name)


if __name__ == "__main__":
    main()
