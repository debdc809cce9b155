"""The child process that holds a device open. It imports little, so that it is quickly back after a fault."""
