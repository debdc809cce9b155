"""The default audio follower. docs/engineering/auto-audio.md explains how its parts fit together."""
