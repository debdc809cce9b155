# Lantern, for flute and electronics. Copy this file to start a piece of your own.
score: lantern.musicxml
cues:
  - bar: 1
    name: glow
    state: true # it sets something that lasts, so it is sent again if the player starts further on
    send:
      - /drone/pitch 50
      - /drone/level 0.3
      - /echo/level 0
      - /reverb/mix 0.2
  - mark: A # a rehearsal mark in the score, at bar 5
    name: echo
    state: true
    send:
      - /echo/level 0.6
  - bar: 8
    name: bell
    send:
      - /bell 88
  - mark: B
    name: flare
    state: true
    send:
      - /drone/pitch 46
      - /reverb/mix 0.6
      - message: /drone/level
        ramp: {from: 0.3, to: 0.6, over: 3 beats} # at the player's tempo
  - bar: 12
    name: peak
    state: true
    send:
      - /drone/pitch 45
  - mark: C
    name: embers
    state: true
    send:
      - /drone/pitch 50
      - /drone/level 0.3
      - /echo/level 0
  - bar: 16
    name: out
    send:
      - /bell 74
      - message: /drone/level
        ramp: {from: 0.3, to: 0, over: 2 s}
