"""The names that vision code may import. The rest of this package may change from one version to the next."""

from lab.camera.following import Frame, follow
from lab.camera.pose import CameraPose
from lab.camera.views.reality_sim import RealitySim, View

__all__ = ["CameraPose", "Frame", "RealitySim", "View", "follow"]
