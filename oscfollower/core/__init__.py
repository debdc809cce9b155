"""What every other package may use: types, ranges, the table of followers and compilation."""
