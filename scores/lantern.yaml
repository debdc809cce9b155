# Lantern, for flute and electronics. Copy this file to start a piece of your own.
score: lantern.musicxml
cues:
  - bar: 1
    name: glow
    send:
      - /drone/pitch 50
      - /drone/level 0.3
      - /echo/level 0
      - /reverb/mix 0.2
  - bar: 5
    name: echo
    send:
      - /echo/level 0.6
  - bar: 8
    name: bell
    send:
      - /bell 88
  - bar: 9
    name: flare
    send:
      - /drone/pitch 46
      - /drone/level 0.6
      - /reverb/mix 0.6
  - bar: 12
    name: peak
    send:
      - /drone/pitch 45
      - /bell 81
  - bar: 13
    name: embers
    send:
      - /drone/pitch 50
      - /drone/level 0.3
      - /echo/level 0
  - bar: 16
    name: out
    send:
      - /drone/level 0
      - /bell 74
