"""The monitor port, which sends the true scene to viewers and takes trainer commands from them."""

from arena.monitor import Beat, MonitorStream
from arena.ports.link import MAX_CONNECTIONS, Closed, Link, Listener
from arena.ports.log import log
from arena.ports.trainer import Trainer
from arena.simulation import Simulation
from comms.framing import ProtocolError

_FRAME_PERIOD = 2  # cycles between two frames


class MonitorPort:
    def __init__(self, listener: Listener, simulation: Simulation, trainer: Trainer) -> None:
        self._listener = listener
        self._simulation = simulation
        self._trainer = trainer
        self._streams: dict[Link, MonitorStream] = {}
        self._frames = Beat(simulation, _FRAME_PERIOD)

    def read(self) -> None:
        if link := self._listener.accept():
            self._streams[link] = MonitorStream(self._simulation)
            if len(self._streams) > MAX_CONNECTIONS:
                self._drop(link, f"There are over {MAX_CONNECTIONS} monitors.")
        for link in list(self._streams):
            try:
                for payload in link.receive():
                    self._trainer.obey(payload)
            except Closed:
                self._drop(link, None)
            except ProtocolError as error:
                self._drop(link, str(error))

    def send(self) -> None:
        due = self._frames.is_due()
        for link, stream in self._streams.items():
            if self._trainer.wants_full_frame:
                stream.start_afresh()
            if link.end_cycle() and due:
                link.send(stream.frame(self._trainer.selected_slot))
        self._trainer.wants_full_frame = False

    def close(self) -> None:
        for link in self._streams:
            link.close()

    def _drop(self, link: Link, reason: str | None) -> None:
        if reason:
            log.warning("dropped a monitor", address=link.address, reason=reason)
        link.close()
        del self._streams[link]
