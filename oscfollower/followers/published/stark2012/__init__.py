"""Stark and Plumbley 2012: performance following, which predicts the next beat's harmony with no score.

It follows no score, so it is not in the table of followers. `--method paper` runs it.
"""
