"""Lays the periods and tasks of one deterministic run out on a core for each worker.

The rules are those of src/portfolio/worker_link.cpp. A peer seals a period, and then waits until
all have sealed the one a margin before. A worker runs tasks while it would wait, and when it is
ahead of a service by more than a third of the margin.
"""
import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Step:
    """Tasks of a service that may run side by side, once those of the step before have ended."""
    period: int  # which the service has then reached
    slots: int
    seconds: Sequence[float]


class Service:
    def __init__(self, steps: Sequence[Step]) -> None:
        self.steps = iter(steps)
        self.time: float = 0
        self.next_step()

    def next_step(self) -> None:
        self.step = next(self.steps, None)
        if self.step is None:
            self.time = math.inf
        self.start = self.time
        self.begun = self.ended = 0

    def begin_task(self, may_begin_step: float) -> float | None:
        """Returns its seconds, or None if there is none now."""
        step = self.step
        if (step is None or self.start > may_begin_step or self.begun == len(step.seconds)
                or self.begun - self.ended == step.slots):
            return None
        self.begun += 1
        return step.seconds[self.begun - 1]

    def end_task(self) -> None:
        """A step promises its periods as its tasks end."""
        assert self.step is not None
        self.ended += 1
        gain = (self.step.period - self.start) * self.ended // len(self.step.seconds)
        self.time = self.start + max(gain, 0)
        if self.ended == len(self.step.seconds):
            self.next_step()


class Run:
    def __init__(self, periods: Sequence[Sequence[float]], services: Sequence[Sequence[Step]],
                 margin: int) -> None:
        self.periods = periods
        self.services = [Service(steps) for steps in services]
        self.margin = margin
        self.times: list[float] = [0 if own else math.inf for own in periods]
        self.serving = [False] * len(periods)  # it goes on until it is ahead of no service
        self.now = 0.0
        self.task_seconds = 0.0
        self.events: list[tuple[float, int, int]] = []  # the end, the worker, a service or -1

    def occupy(self, worker: int, furthest: float) -> bool:
        """Gives a worker something to do. No peer may begin a period beyond `furthest`."""
        time = self.times[worker]
        must_wait = time > furthest or time == math.inf
        if must_wait or self.serving[worker]:
            for number, service in enumerate(self.services):
                if must_wait or service.time < time:
                    if (seconds := service.begin_task(furthest)) is not None:
                        self.task_seconds += seconds
                        heapq.heappush(self.events, (self.now + seconds, worker, number))
                        return True
        self.serving[worker] = False
        if not must_wait:
            heapq.heappush(self.events, (self.now + self.periods[worker][int(time)], worker, -1))
        return not must_wait

    def advance(self) -> int:
        """Goes to the end of the next period or task, and returns whose that was."""
        self.now, worker, number = heapq.heappop(self.events)
        if number >= 0:
            self.services[number].end_task()
        else:
            time = self.times[worker] + 1
            self.times[worker] = time if time < len(self.periods[worker]) else math.inf
            self.serving[worker] = any(service.time < time - self.margin // 3
                                       for service in self.services)
        return worker


def lay_out(periods: Sequence[Sequence[float]], services: Sequence[Sequence[Step]], margin: int,
            until_services_end: bool) -> tuple[float, float]:
    """Returns the wall seconds, and the seconds of all tasks that were run."""
    run = Run(periods, services, margin)
    idle = list(range(len(periods)))
    while True:
        slowest_worker = min(run.times)
        slowest = min([slowest_worker, *(service.time for service in run.services)])
        if (slowest if until_services_end else slowest_worker) == math.inf:
            return run.now, run.task_seconds
        idle = [worker for worker in idle if not run.occupy(worker, slowest + margin)]
        idle.insert(0, run.advance())
