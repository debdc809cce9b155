"""Keeps what a release wrote and promised, for tests/release to hold later code to.

It reaches oscfollower only by the command line, OSC and the public API, so that it works on any release.
"""
