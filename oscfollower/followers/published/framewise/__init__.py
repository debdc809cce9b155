"""What `mono`, `asr` and `piano` need on a stage and their papers leave out. Their models are their own."""
