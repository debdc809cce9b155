# Ripples, for piano or MIDI keyboard. It sends the same messages as Lantern, so one patch plays both.
score: ripples.musicxml
cues:
  - bar: 1
    name: still
    state: true
    send:
      - /drone/pitch 43
      - /drone/level 0.2
      - /echo/level 0
      - /reverb/mix 0.3
  - bar: 4
    beat: 3
    name: drop
    send:
      - /bell 86
      - message: /bell 90
        delay: 1 beat
  - mark: A
    name: rings
    state: true
    send:
      - /echo/level 0.5
      - /reverb/mix 0.6
  - bar: 8
    name: shore
    send:
      - /echo/level 0
      - /bell 91
      - message: /drone/level
        ramp: {from: 0.2, to: 0, over: 2 s}
