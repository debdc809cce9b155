"""What is said to the release's daemon. A step is one or more of the actions of `observe`, joined by `; `."""

from tools.pin_release.observe import FOLDER, Script

_PIECES = ["--pieces", FOLDER]
_BAR_7_WITHOUT_ITS_FOURTH_NOTE = "keys 77 76 74 - 79 - 76"

# Between them, these send every message to the daemon and draw every message from it.
# Each stretch of audio ends inside a long note, where followers agree on the place.
CONVERSATIONS: dict[str, Script] = {
    "score": {
        "score": "live.yaml",
        "flags": _PIECES,
        "steps": [
            "/ping; piece?",
            "audio 0 6.5",
            "/listen 0",
            "/listen 1",
            "/next",
            "/previous",
            "/goto 7",
            "/goto 6 2.5",
            "/goto B",
            "/goto bell",
            "/chase 7",
            "/chase 9 2",
            "/chase A",
            "/gotocue 5",
            "/chasecue 6",
            "/reload; piece?",
            "/goto 99",
            "/locktempo 1 90; tempo?",
            "/locktempo 1 100.5; /locktempo 0; /locktempo 1; /locktempo 0",
            "/mode concert",
            "/mode rehearsal; /tuning 444; /tuning 443.5; /gain 3; /gain 0.5; /silence -60; /silence -65.5",
            "/goto 10; /play 0.1",
            "/stop",
            "/goto 10; /play; /stop; /play 1; /panic",
            "/start 0",
            "/start 1",
            "/bassrange 36 47; audio 0 6.5; bass?",
            "/mutebass 1; /start; audio 0 6.5; bass?",
            "/testtone 440; /testtone 0.0",
            "/load partials.yaml; piece?; audio 0 6.5",
            "/load live.yaml; piece?",
            f"/goto 7; {_BAR_7_WITHOUT_ITS_FOURTH_NOTE}",
        ],
    },
    "free": {
        "score": None,
        "flags": ["--follower", "free", "--bpm", "112"],
        "steps": [
            "/guessbass 1; /bassrange 48 59; audio 0 9; /listen 0; bass?; tempo?",
            "/listen 1; /holdmemory 1; /holdmemory 0; /clearmemory; /beat; /tap; /stop",
            "/next",
        ],
    },
}

RECORDINGS: dict[str, Script] = {
    "audio": {
        "score": "live.yaml",
        "flags": ["--mode", "concert", "--tuning", "444", "--profile", f"{FOLDER}/profiles/auto.profile"],
        "steps": ["audio 0 6.5", "/next", "/reload", "/chase 8; audio 12 15", "/goto 1; audio 0 2", "/panic"],
    },
    "notes": {
        "score": "live.yaml",
        "flags": _PIECES,
        "steps": [
            f"/chase 7; {_BAR_7_WITHOUT_ITS_FOURTH_NOTE}",
            "/load scores/ripples.yaml",
            "/gotocue 2; /next",
        ],
    },
}
LOGGED = "audio"  # the recording that also leaves a cue log

# The daemon is killed after `steps`. Another resumes, and takes the steps `then`.
CRASHES: dict[str, Script] = {
    "score": {
        "score": "live.yaml",
        "flags": [],
        "steps": ["/mode concert; audio 0 13.2; /locktempo 1 100"],
        "then": ["tempo?", "audio 13.2 15"],
    },
    "loaded": {
        "score": "live.yaml",
        "flags": _PIECES,
        "steps": ["/load scores/ripples.yaml; /goto 4; /next; /listen 0"],
        "then": ["piece?", "/next"],
    },
    "free": {  # its state holds the snapshot of the engine with no score, which has no Python API
        "score": None,
        "flags": ["--follower", "free"],
        "steps": ["/locktempo 1 100; /bassrange 48 59; audio 0 3; /listen 0"],
        "then": ["tempo?", "/listen 1; audio 0 9; /listen 0; bass?"],
    },
}
