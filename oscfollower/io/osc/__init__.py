"""OSC over UDP: sockets, packets, and the tables of what the daemon hears and says."""
