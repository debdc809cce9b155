title: Live
score: scores/lantern.musicxml
cues:
  - {at: start, name: reset, send: /light 0}
  - {bar: 1, name: glow, state: true, send: volume 0.5}
  - {mark: A, name: echo, state: true, send: /light 1 0.5 amber}
  - {bar: 7, beat: 2.5, name: spark, missed: drop}
  - {bar: 8, name: bell}
  - {mark: B, name: flare, state: true, send: /light 2}
  - {bar: 16, name: out}
