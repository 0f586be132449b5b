"""The order in which dbt starts the models that are ready."""

from typing import Any

import networkx  # type: ignore[import-untyped]
from dbt.graph.queue import GraphQueue
from dbt.task.runnable import GraphRunnableTask

# Running totals, matches and daily PnL follow one another, and take most of a large build.
END_OF_SLOWEST_CHAIN = "model.moex_marts.pnl_daily"


def start_slowest_chain_first() -> None:
    """dbt starts models in the order they become ready, so this chain ends alone on one core."""
    _rank_by_what_follows()
    _choose_when_a_thread_is_free()


def _rank_by_what_follows() -> None:
    """The lowest score starts first: the slowest chain, then the models with most to follow."""

    def scores_of(queue: Any, graph: Any) -> dict[str, int]:
        scores: dict[str, int] = {}
        for node in reversed(list(networkx.topological_sort(graph))):
            scores[node] = min((scores[child] for child in graph[node]), default=0) - 1
        if END_OF_SLOWEST_CHAIN in graph:
            for node in [*networkx.ancestors(graph, END_OF_SLOWEST_CHAIN), END_OF_SLOWEST_CHAIN]:
                scores[node] -= len(graph)
        return scores

    GraphQueue._get_scores = scores_of  # type: ignore[method-assign, assignment]


def _choose_when_a_thread_is_free() -> None:
    """dbt hands every ready model to its threads at once, after which no rank can overtake it."""
    run_queue: Any = GraphRunnableTask.run_queue

    def run_in_turn(task: Any, pool: Any) -> None:
        queue, take = task.job_queue, task.job_queue.get

        def take_when_free(*arguments: Any, **options: Any) -> Any:
            with queue.some_task_done:
                queue.some_task_done.wait_for(lambda: len(queue.in_progress) < task.config.threads)
            return take(*arguments, **options)

        queue.get = take_when_free
        run_queue(task, pool)

    GraphRunnableTask.run_queue = run_in_turn  # type: ignore[method-assign, assignment]
