# With other-keys.yaml, this uses every key of the piece file.
version: 1
title: Every key
score: trio.musicxml
part: Flute
cue_part: Triggers
follower: mono
parameters:
  resume_at_bars: 10
  jumps: false
profile: profiles/mono.profile
mode: concert
tuning: 442 Hz
gain: 6 dB
silence: -60
lead: 20 ms
manual:
  - from: {mark: C}
    to: {bar: 14, beat: 2.5}
defaults:
  missed: drop
  state: true
  lead: 10 ms
  pass: last
cues:
  - at: start
    name: reset
    send: /drone/level 0
  - bar: 1
    beat: 2
    pass: all
    name: each time
    send: volume 0.5
  - bar: 3
    name: last time
    send: [/words 3 0.5 three "3" "two words"]
  - bar: 4
    pass: [1]
    name: first time
    state: false
    missed: late
    lead: 50 ms
    send:
      - message: /bell 81
        delay: 2 beats
        missed: drop
      - message: /bell 83
        anchor: {bar: 2, beat: 3, pass: 2}
  - mark: A
    number: 20
    name: echo
    send:
      - message: /echo/level
        delay: 250 ms
        ramp: {from: 0.2, to: 0.6, over: 1 s}
      - message: /bell 88
        anchor: {label: B}
        delay: 0.5 s
  - label: C
    name: by hand
    send:
      - message: /drone/level
        ramp: {from: 1, to: 0, over: 2 beats}
