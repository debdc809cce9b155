"""The default method's fitted weights."""

import numpy as np

SOURCE = np.array([2.8, 1.6, 5.7, 1.4, 2, 7, 0, -2, 7, 5, 1.5, 1.2, 3.1, 0.7, 1.1, 0.9, -1.2, 0])
VOTE = np.array([3, 1, 0.8, 2, 1.1, 0.8, 1.1, 1.8, 2, 2.1, 0.7, 0.6, 1.2, 0.8, 0.6, 0.4, 3.3, 2.8])
ROOT = np.array([0.6, 1.0, 0.4, 0.8, 0.1, -1.3, 0.4, -0.4])
