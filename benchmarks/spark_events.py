"""Reads what each stage of a build did from Spark's event log."""

import json
import re
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

KINDS = re.compile(rb'\{"Event":"[\w.]*SparkListener(TaskEnd|JobStart|SQLExecutionStart)"')


@dataclass
class Stage:
    model: str = "?"
    shuffle_bytes: int = 0
    # For each task.
    records: list[int] = field(default_factory=list)
    cpu_seconds: list[float] = field(default_factory=list)


def read_stages(log: Path, start: int) -> list[Stage]:
    """The stages that ran after byte `start` of the log."""
    stages: dict[int, Stage] = defaultdict(Stage)
    models: dict[str, str] = {}
    with log.open("rb") as lines:
        lines.seek(start)
        for line in lines:
            if not (kind := KINDS.match(line)) or not line.endswith(b"\n"):
                continue
            event = json.loads(line)
            if kind[1] == b"SQLExecutionStart":
                if staged := re.search(rb"(\w+)__new", line):
                    models[str(event["executionId"])] = staged[1].decode()
            elif kind[1] == b"JobStart":
                execution = event["Properties"].get("spark.sql.execution.root.id")
                for number in event["Stage IDs"]:
                    stages[number].model = models.get(execution, "?")
            elif metrics := event.get("Task Metrics"):
                stage = stages[event["Stage ID"]]
                stage.shuffle_bytes += metrics["Shuffle Write Metrics"]["Shuffle Bytes Written"]
                stage.cpu_seconds.append(metrics["Executor CPU Time"] / 1e9)
                stage.records.append(
                    metrics["Input Metrics"]["Records Read"]
                    + metrics["Shuffle Read Metrics"]["Total Records Read"]
                )
    return [stage for stage in stages.values() if stage.records]
