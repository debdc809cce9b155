title: Partials
score: scores/lantern.musicxml
follower: piano
parameters: {send_partials: true}
cues:
  - {bar: 16, send: /bass/level 1} # this address draws a /warning
