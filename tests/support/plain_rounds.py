"""A run's rounds done plainly: on this thread, with no slices and no workers. Every other way must match it."""

import time

from ocpcore.simulation.slices import Slice


def perform(task):
    """The chunk and the CPU seconds that it took."""
    task.simulation.compile()
    started = time.thread_time()
    return task.chunk(Slice()), time.thread_time() - started


def advanced(run):
    """The run one round later."""
    return run.extended([perform(task) for task in run.tasks()])
