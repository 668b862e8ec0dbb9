"""Reality Sim: pose errors, times and the quality of new views. All but the `real_` figures are on rendered images."""

import tempfile
from pathlib import Path

from basics.extras import require
from lab.bench import Options


def run(options: Options) -> dict[str, float]:
    require("camera")
    import cv2

    from lab.camera.measurements import real_images, rendered

    cv2.setNumThreads(1)
    with tempfile.TemporaryDirectory(prefix="eleven-camera-") as scratch:
        figures = rendered.measure(Path(scratch), options.quick, options.seed)
    if options.data and (options.data / "poses.csv").is_file():
        figures |= real_images.measure(options.data, options.quick, options.seed)
    return figures
