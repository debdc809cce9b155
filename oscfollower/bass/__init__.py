"""Predicting the bass with no score, from the repeats in what has been played."""
