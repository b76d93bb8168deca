"""Runs independent jobs on several cores, with results in order and a progress bar for a long run."""

import atexit
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, contextmanager
from typing import NamedTuple, TypeVar

from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.tuning import tune_process

Job = TypeVar("Job")
Result = TypeVar("Result")
_QUEUED = 6  # jobs for each worker
_FEWEST_JOBS = 2  # for which a process is worth starting
_MOST_PROCESSES = 60  # a pool on Windows takes no more than 61
_failures: list[KlausurwerkError] = []  # of this process, if it is a worker


def _start_worker() -> None:
    """Set up a worker process. It leaves Ctrl-C to the parent, and ends when the parent does."""

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    tune_process()
    os.environ.setdefault("RAYON_NUM_THREADS", "1")  # Typst's; the other cores have workers of their own
    atexit.register(gc.freeze)  # a last search for garbage among the caches would take seconds
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


def _run_in_worker(work: Callable[[Job], Result], job: bytes) -> Result:
    """Run a job in a worker.

    The job comes pickled. The pool would pickle it later and in a thread, while the parent may be changing what it
    refers to.
    """
    if _failures:  # the run ends with that error, which should not wait for the jobs that are handed out already
        raise _failures[0]
    try:
        return work(pickle.loads(job))
    except KlausurwerkError as error:
        _failures.append(error)
        raise


def _run_here(work: Callable[[Job], Result], job: Job) -> Future[Result]:
    """Run a job in this process. Like a result, an error is kept in the future until its turn comes."""
    future: Future[Result] = Future()
    try:
        future.set_result(work(job))
    except KlausurwerkError as error:
        future.set_exception(error)
    return future


@contextmanager
def _pool(workers: int) -> Iterator[ProcessPoolExecutor]:
    # Spawned on every system: a fork would inherit the locks of Typst's threads.
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _start_worker)
    try:
        yield pool
    except BrokenProcessPool as error:
        raise KlausurwerkError("a worker process ended unexpectedly; try --jobs 1") from error
    finally:
        pool.shutdown(cancel_futures=True)


def _pooled(work: Callable[[Job], Result], jobs: Iterable[Job], workers: int) -> Generator[Result, None, None]:
    pending: deque[Future[Result]] = deque()
    with _pool(workers) as pool:
        for job in jobs:
            pending.append(pool.submit(_run_in_worker, work, pickle.dumps(job)))
            while pending and (pending[0].done() or len(pending) > _QUEUED * workers):
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


def _with_bar(results: Iterable[Result], count: int, unit: str) -> Generator[Result, None, None]:
    from tqdm import tqdm  # only where a bar is wanted

    pause = 0.2 if sys.stderr and sys.stderr.isatty() else 5
    with tqdm(results, total=count, unit=f" {unit}", delay=2, mininterval=pause) as bar:
        yield from bar


def processes_for(count: int, wanted: int) -> int:
    """How many processes are worth starting for `count` jobs, `wanted` at most. If it is one, that is this process."""
    if wanted < 1:
        raise InputError(f"--jobs must be at least 1, not {wanted}")
    return max(1, min(wanted, count // _FEWEST_JOBS, _MOST_PROCESSES))


def run_all(
    work: Callable[[Job], Result],
    jobs: Iterable[Job],
    count: int,
    processes: int,
    each: Callable[[Result], object],
    progress: str = "",
    *,
    never_here: bool = False,
) -> None:
    """Hand each job's result to `each`. `progress` names what is counted, if a bar is wanted.

    `never_here` is for work that may crash or end its process: even one process is then a worker.
    """
    processes = processes_for(count, processes)
    results = _pooled(work, jobs, processes) if processes > 1 or never_here else (work(job) for job in jobs)
    with closing(results), closing(_with_bar(results, count, progress) if progress else results) as shown:
        for result in shown:
            each(result)


class Crew(NamedTuple):
    """Workers beside this process, which takes jobs too. That pays if it has little else to do."""

    pool: ProcessPoolExecutor | None = None
    workers: int = 0

    def start(self, work: Callable[[Job], Result], job: Job) -> Future[Result]:
        return self.pool.submit(_run_in_worker, work, pickle.dumps(job)) if self.pool else _run_here(work, job)

    def results(self, work: Callable[[Job], Result], jobs: Sequence[Job]) -> Iterator[Result]:
        pending: deque[Future[Result]] = deque()
        for number, job in enumerate(jobs):
            supplied = sum(not each.done() for each in pending) >= self.workers * min(_QUEUED, len(jobs) - number)
            pending.append(_run_here(work, job) if supplied else self.start(work, job))
            while pending and pending[0].done():
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()


@contextmanager
def crew_for(work: Callable[..., object], processes: int) -> Iterator[Crew]:
    """So many processes, with this one. The workers load the modules of `work` while the block prepares its jobs."""
    if processes == 1:
        yield Crew()
        return
    with _pool(processes - 1) as pool:
        for _ in range(processes - 1):
            pool.submit(id, work)
        yield Crew(pool, processes - 1)
