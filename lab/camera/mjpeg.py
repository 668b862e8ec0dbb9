"""Serves frames as MJPEG on the loopback interface, for a browser or `cv2.VideoCapture`."""

import json
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from basics.errors import UserError
from lab.camera.following import Frame
from lab.camera.pictures import encode
from lab.camera.pose_table import POSE_HEADER, pose_cells

_FIRST_FRAME_SECONDS = 2  # for which a request for a still image waits, if there is no frame yet


class _Server(ThreadingHTTPServer):
    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", port), _Handler)
        self._changed = threading.Condition()
        self._newest: Frame | None = None
        self._closed = False

    def publish(self, frame: Frame | None) -> None:
        """Hand the newest frame to all clients. None ends every stream."""
        with self._changed:
            self._newest = frame
            self._closed = frame is None
            self._changed.notify_all()

    def frame_after(self, last: Frame | None, timeout: float | None = None) -> Frame | None:
        with self._changed:
            self._changed.wait_for(lambda: self._newest is not last or self._closed, timeout)
            return self._newest


def _pose_json(frame: Frame) -> bytes:
    view = frame.view
    pose = dict(zip(POSE_HEADER, pose_cells(view.pose), strict=True))
    return json.dumps({"game_time": frame.game_time, **pose, "distance": view.distance, "far": view.far}).encode()


_STILLS: dict[str, tuple[str, Callable[[Frame], bytes]]] = {
    "/frame.jpg": ("image/jpeg", lambda frame: encode(frame.view.image)),
    "/mask.png": ("image/png", lambda frame: encode(frame.view.mask, ".png")),
    "/pose.json": ("application/json", _pose_json),
}


class _Handler(BaseHTTPRequestHandler):
    server: _Server
    timeout = 30

    def do_GET(self) -> None:
        path = self.path.partition("?")[0]
        with suppress(OSError):  # the client has left
            if self.headers.get("Host", "localhost").partition(":")[0] not in ("127.0.0.1", "localhost"):
                self.send_error(HTTPStatus.FORBIDDEN, "Use 127.0.0.1 or localhost")  # against DNS rebinding
            elif path in ("/", "/stream.mjpg"):
                self._stream()
            elif path not in _STILLS:
                self.send_error(HTTPStatus.NOT_FOUND, f"Try /stream.mjpg, {', '.join(_STILLS)}")
            elif frame := self.server.frame_after(None, _FIRST_FRAME_SECONDS):
                kind, content = _STILLS[path]
                self._begin(kind)
                self.wfile.write(content(frame))
            else:
                self.send_error(HTTPStatus.SERVICE_UNAVAILABLE, "The robot is not on the field yet")

    def log_message(self, format: str, *args: object) -> None:
        """Requests are not logged."""

    def _stream(self) -> None:
        self._begin("multipart/x-mixed-replace; boundary=frame")
        frame = None
        while frame := self.server.frame_after(frame):
            jpeg = encode(frame.view.image)
            head = b"--frame\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\nX-Pose: %s" % (
                len(jpeg),
                _pose_json(frame),
            )
            self.wfile.write(head + b"\r\n\r\n" + jpeg + b"\r\n")

    def _begin(self, kind: str) -> None:
        self.send_response(HTTPStatus.OK)
        self.send_header("Content-Type", kind)
        self.send_header("Cache-Control", "no-store")
        self.end_headers()


@contextmanager
def serving_mjpeg(port: int) -> Iterator[tuple[str, Callable[[Frame], None]]]:
    """Yield the stream's address and `publish(frame)`. Port 0 takes a free one."""
    try:
        server = _Server(port)
    except OSError as error:
        raise UserError(f"Cannot listen on port {port}: {error.strerror}. Choose another with --http-port.") from None
    threading.Thread(target=server.serve_forever, args=(0.05,), daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}/stream.mjpg", server.publish
    finally:
        server.publish(None)
        server.shutdown()
        server.server_close()
