"""The piece file: `repair` mends its typing, `tree` parses it, and the others give it meaning."""
