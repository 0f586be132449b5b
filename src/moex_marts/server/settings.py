"""Server settings, sized to this machine at every start."""

import os
from contextlib import suppress
from pathlib import Path

import psutil

MB = 1024 * 1024
CGROUP_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def memory_bytes() -> int:
    """The machine's memory, or the container's limit if that is lower."""
    limits = [psutil.virtual_memory().total]
    for name in CGROUP_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(name).read_text()))
    return min(limits)


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def server_settings(port: int, memory: int, cpus: int) -> dict[str, str]:
    """Settings for a few large queries at a time, within about a third of `memory`."""
    megabytes = memory // MB
    workers = min(cpus, 8)
    return {
        "listen_addresses": "127.0.0.1",
        "port": str(port),
        "unix_socket_directories": "",
        "timezone": "Europe/Moscow",
        "shared_buffers": f"{max(32, megabytes // 12)}MB",
        "effective_cache_size": f"{megabytes // 2}MB",
        # Each sort or hash of each worker of each dbt thread may take this much.
        "work_mem": f"{max(8, megabytes // (48 * workers))}MB",
        "maintenance_work_mem": f"{max(32, min(2048, megabytes // 32))}MB",
        "autovacuum_work_mem": "64MB",
        "max_parallel_workers": str(workers - 1),
        "max_parallel_workers_per_gather": str(workers - 1),
        "max_parallel_maintenance_workers": str(workers - 1),
        # Containers often have 64 MB of /dev/shm, which one parallel hash join overflows.
        "dynamic_shared_memory_type": "sysv" if psutil.LINUX else "posix",
        "random_page_cost": "1.1",
        "jit": "off",
        # With no replicas, a table filled in the transaction that creates it skips the log.
        "wal_level": "minimal",
        "max_wal_senders": "0",
        "max_wal_size": "4GB",
        # Ends the query of a killed build, which would otherwise hold its locks to the end.
        "client_connection_check_interval": "1s",
    }
