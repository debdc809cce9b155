"""What `mono`, `asr` and `piano` share: mostly what a stage needs and their papers leave out."""
