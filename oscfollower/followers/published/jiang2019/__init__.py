"""Jiang and Raphael 2019: following a piano by tracking each partial through the life of its note."""
