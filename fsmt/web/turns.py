"""One request's use of the workers, sentence by sentence."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import islice, pairwise
from typing import TypeVar

from fastapi import Request
from starlette.requests import ClientDisconnect

from fsmt.documents.passages import Languages
from fsmt.web import jobs
from fsmt.web.models import Models
from fsmt.web.workers import Workers

Item = TypeVar("Item")
Result = TypeVar("Result")

# A line up to this long is one job, however many sentences it has.
SHORT_LINE = 300
_WINDOW = 2_000  # characters that one job looks at for the ends of sentences


class Turns:
    """Queues a request's jobs, and gives them up once its client has left."""

    def __init__(self, workers: Workers[Models], request: Request) -> None:
        self._workers, self._request = workers, request

    async def stop_if_abandoned(self) -> None:
        if await self._request.is_disconnected():
            raise ClientDisconnect

    async def map(
        self, job: Callable[[Models, Item], Result], items: Iterable[Item]
    ) -> list[Result]:
        return await self._workers.map(job, items, self.stop_if_abandoned)

    async def map_groups(
        self, job: Callable[[Models, Item], Result], groups: Sequence[Sequence[Item]]
    ) -> list[list[Result]]:
        """Like `map`, for the sentences of each line."""
        results = iter(await self.map(job, (item for group in groups for item in group)))
        return [list(islice(results, len(group))) for group in groups]

    async def sentences(self, line: str, pair: Languages, longest: int = SHORT_LINE) -> list[str]:
        """A line in sentences, unless it has at most `longest` characters."""
        starts, window = [0], _WINDOW
        is_done = len(line) <= longest
        while not is_done:
            await self.stop_if_abandoned()
            start = starts[-1]
            is_done = start + window >= len(line)
            cuts = await self._workers.run(
                partial(jobs.cut, pair=pair), line[start : start + window]
            )
            if not is_done:  # The window may end within the word that would tell.
                cuts = [cut for cut in cuts if cut < window - 100]
            starts += [start + cut for cut in cuts]
            window = _WINDOW if cuts else 2 * window
        return [*(line[start:end].rstrip() for start, end in pairwise(starts)), line[starts[-1] :]]
