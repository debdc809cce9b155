"""Tools for use before the concert: synthesis, training, evaluation and plots."""
