# Ripples, for piano or MIDI keyboard. It sends the same messages as Lantern, so one patch plays both.
score: ripples.musicxml
cues:
  - bar: 1
    name: still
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
  - bar: 5
    name: rings
    send:
      - /echo/level 0.5
      - /reverb/mix 0.6
  - bar: 8
    name: shore
    send:
      - /drone/level 0
      - /echo/level 0
      - /bell 91
