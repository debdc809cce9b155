"""Input blocks and commands in, typed outputs out. No sockets, threads or clock."""
