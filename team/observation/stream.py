"""The way from the players to their observers. Publishing never waits: a slow observer loses the oldest items."""

from collections import deque
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Literal, Protocol, TypeAlias

import trio

from basics.lone_error import lone_error
from team.observation.kinds import Notice, Observation

REMEMBERED_NOTICES = 100

_GRACE_SECONDS = 1.5  # that a cancelled observer gets for its last batch

Topic: TypeAlias = type[Observation]


class Outlet(Protocol):
    """Where a player's observations go. It makes only the `wanted` kinds, so unobserved play costs nothing extra."""

    wanted: frozenset[Topic]

    def publish(self, observation: Observation) -> None: ...


class Subscription:
    """A bounded channel. Its observer takes whole batches, so the players do not wake a task for each item."""

    def __init__(self, kinds: frozenset[Topic], capacity: int) -> None:
        self.kinds = kinds
        self.dropped = 0
        self._waiting: deque[Observation] = deque(maxlen=capacity)
        self._news = trio.Event()

    def offer(self, observation: Observation) -> None:
        if len(self._waiting) == self._waiting.maxlen:
            self.dropped += 1
        self._waiting.append(observation)
        self._news.set()

    def drain(self) -> list[Observation]:
        """Return all that has come since the last call. Each player's observations are in order of time."""
        batch = list(self._waiting)
        self._waiting.clear()
        self._news = trio.Event()
        return batch

    async def feed(self, consume: Callable[[list[Observation]], Awaitable[None]], period: float) -> None:
        """Hand a batch to `consume` `period` seconds after its first item, and the rest when cancelled.

        After the cancellation it gets a moment to finish. So nothing is lost, yet a hung disk cannot hold up the exit.
        """
        grace = trio.CancelScope(shield=True)
        stopping = trio.Event()

        async def notice_cancellation() -> None:
            try:
                await trio.sleep_forever()
            finally:
                grace.deadline = trio.current_time() + _GRACE_SECONDS
                stopping.set()
                self._news.set()

        with lone_error():
            async with trio.open_nursery() as nursery:
                nursery.start_soon(notice_cancellation)
                with grace:
                    while self._waiting or not stopping.is_set():
                        await self._news.wait()
                        with trio.move_on_after(period):
                            await stopping.wait()
                        if batch := self.drain():
                            await consume(batch)


class Stream:
    """Hands each observation to those who have subscribed to its kind. Use it from the trio thread only."""

    def __init__(self) -> None:
        self.time = 0.0  # the team's clock, to within a tenth of a second
        self.wanted: frozenset[Topic] = frozenset()
        self.notices: deque[Notice] = deque(maxlen=REMEMBERED_NOTICES)  # for observers that come late
        self._subscriptions: list[Subscription] = []

    @contextmanager
    def subscribe(self, *kinds: Topic, capacity: int = 4096) -> Iterator[Subscription]:
        subscription = Subscription(frozenset(kinds), capacity)
        self._set_subscriptions([*self._subscriptions, subscription])
        try:
            yield subscription
        finally:
            self._set_subscriptions([other for other in self._subscriptions if other is not subscription])

    def publish(self, observation: Observation) -> None:
        if isinstance(observation, Notice):
            self.notices.append(observation)
        for subscription in self._subscriptions:
            if type(observation) in subscription.kinds:
                subscription.offer(observation)

    def notify(self, level: Literal["info", "warning"], event: str, detail: str = "") -> None:
        """Publish a notice that concerns the whole team."""
        self.publish(Notice(self.time, level, event, detail))

    def _set_subscriptions(self, subscriptions: list[Subscription]) -> None:
        self._subscriptions = subscriptions
        self.wanted = frozenset(kind for subscription in subscriptions for kind in subscription.kinds)
