"""The loop that joins sockets and devices to an engine, and keeps it running through faults."""
