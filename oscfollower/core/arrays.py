"""Array types that cross packages."""

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float32]  # mono, with full scale at 1
