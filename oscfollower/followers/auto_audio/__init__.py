"""The default audio follower. docs/auto.md explains how its parts fit together."""
