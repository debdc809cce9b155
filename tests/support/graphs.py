"""A left-to-right graph as the full matrix that a textbook would use."""

import numpy as np


def dense(graph):
    matrix = np.diag(1 - graph.step - graph.skip) + np.diag(graph.step[:-1], 1)
    for state in np.flatnonzero(graph.skip):
        matrix[state, graph.first[graph.event[state] + 1]] += graph.skip[state]
    return matrix
