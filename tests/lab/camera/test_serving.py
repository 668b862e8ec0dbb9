import gzip
import http.client
import json
import math
import socket
import threading
from contextlib import closing, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import cv2
import numpy as np
import pytest

from basics.errors import UserError
from comms.framing import frame
from comms.monitor.snapshot import PartPose, RobotSnapshot
from comms.simspark.monitor_reader import MonitorReader
from lab.camera.api import Frame, RealitySim, follow
from lab.camera.database import ImageDatabase
from lab.camera.following import camera_pose
from lab.camera.mjpeg import serving_mjpeg
from soccer.play_modes import Side

FRAMES = gzip.decompress((Path(__file__).parents[2] / "data" / "monitor-excerpt.log.gz").read_bytes()).splitlines()


@contextmanager
def monitor_port(data):
    """Sends `data` to one monitor, and hangs up."""

    def serve():
        with listener.accept()[0] as connection:
            connection.sendall(data)

    with socket.create_server(("127.0.0.1", 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield listener.getsockname()[1]


def get(address, path, **headers):
    with closing(http.client.HTTPConnection(urlsplit(address).netloc, timeout=30)) as connection:
        connection.request("GET", path, headers=headers)
        response = connection.getresponse()
        return response.status, response.read()


def test_a_head_pose_maps_onto_the_databases_field(database):
    half = math.sqrt(0.5)
    head = PartPose((15, -5, 0.5), forward=(0, half, -half), up=(0, half, half))
    pose = camera_pose(RobotSnapshot(Side.LEFT, 1, 0, head, head, tuple), ImageDatabase.open(database))
    assert pose == pytest.approx((3, -1, math.pi / 2, math.pi / 4, 0, 0.45), abs=0.005)


def test_following_a_real_servers_stream_ends_with_its_last_frame(database):
    reader = MonitorReader()
    last = [reader.read(payload) for payload in FRAMES][-1]
    robot = last.robots[-1]
    with monitor_port(b"".join(map(frame, FRAMES))) as port:
        frames = list(follow(RealitySim(database), robot.side.value, robot.number, port=port))
    assert frames[-1].game_time == last.game.time
    assert frames[-1].view.pose[:3] == pytest.approx((*np.divide(robot.head.position[:2], 5), robot.head.heading))


def test_a_wrong_port_is_explained(database, free_port):
    sim = RealitySim(database)
    with pytest.raises(UserError, match="Cannot reach"):
        next(follow(sim, port=free_port()))
    with monitor_port(frame(b"(time (now 1))")) as port, pytest.raises(UserError, match="monitor port"):
        next(follow(sim, port=port))


def test_frames_reach_vision_code_over_http(walk, database):
    view, done = RealitySim(database).view(walk.truth[3]), threading.Event()

    def keep_publishing():
        while not done.wait(0.02):
            publish(Frame(1.5, view))

    with serving_mjpeg(0) as (address, publish):
        publisher = threading.Thread(target=keep_publishing)
        publisher.start()
        try:
            capture = cv2.VideoCapture(address)
            assert cv2.PSNR(capture.read()[1], view.image) > 30
            capture.release()
            facts = json.loads(get(address, "/pose.json")[1])
            assert (facts["game_time"], facts["x_m"]) == pytest.approx((1.5, walk.truth[3].x), abs=1e-3)
            mask = cv2.imdecode(np.frombuffer(get(address, "/mask.png")[1], np.uint8), cv2.IMREAD_GRAYSCALE)
            assert (mask == view.mask).all()
            assert get(address, "/frame.jpg", Host="elsewhere.invalid")[0] == 403
            assert get(address, "/other")[0] == 404
            with pytest.raises(UserError, match="Cannot listen"), serving_mjpeg(urlsplit(address).port):
                pass
        finally:
            done.set()
            publisher.join()
