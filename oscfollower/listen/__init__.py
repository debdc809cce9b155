"""Causal front ends: resampling, spectra and the features that followers hear."""
