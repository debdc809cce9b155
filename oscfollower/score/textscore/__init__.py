"""Antescofo and OpenScofo text. Both parsers take `tokens`, and add what they find to a `timeline`."""
