"""The one thread that uses the models, which are not thread-safe."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from queue import SimpleQueue
from threading import Thread
from typing import Any, ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class Worker:
    """Runs calls in order of arrival. Unlike a standard pool, it never delays the exit."""

    def __init__(self) -> None:
        self._calls: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        Thread(target=self._work, name="models", daemon=True).start()

    async def run(
        self,
        function: Callable[Arguments, Result],
        *arguments: Arguments.args,
        **keywords: Arguments.kwargs,
    ) -> Result:
        future: Future[Result] = Future()
        self._calls.put((partial(function, *arguments, **keywords), future))
        return await asyncio.wrap_future(future)

    def _work(self) -> None:
        while True:
            self._answer(*self._calls.get())

    @staticmethod
    def _answer(call: Callable[[], Result], future: Future[Result]) -> None:
        if future.set_running_or_notify_cancel():
            try:
                future.set_result(call())
            except Exception as error:
                future.set_exception(error)
