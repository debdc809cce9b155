# The keys that contradict those of every-key.yaml.
score: trio.musicxml
parts: [Flute, 2]
staves: [1]
score_cues: false
cues:
  - bar: 8
    name: alone
