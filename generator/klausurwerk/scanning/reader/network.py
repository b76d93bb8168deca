"""Runs one of the trained networks."""

from functools import cache
from pathlib import Path

import numpy as np
import onnxruntime
from numpy.typing import NDArray

from klausurwerk.scanning.raster import Darkness

WEIGHTS = Path(__file__).parent


@cache
def _session(name: str) -> onnxruntime.InferenceSession:
    onnxruntime.disable_telemetry_events()
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1  # the other cores have pages of their own
    return onnxruntime.InferenceSession(WEIGHTS / f"{name}.onnx", options, providers=["CPUExecutionProvider"])


def chances(name: str, image: Darkness) -> NDArray[np.float32]:
    """What the network of that name takes the image for: a probability for each class, along the first axis."""
    found: NDArray[np.float32] = _session(name).run(None, {"image": image[None, None]})[0][0]
    return found
