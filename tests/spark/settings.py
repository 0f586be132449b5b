"""The defaults of every Spark that the tests start."""

import sys

# On a few rows, compiling and replanning queries costs more than it saves.
QUICK = [
    "-XX:TieredStopAtLevel=1",
    "-XX:ReservedCodeCacheSize=256m",
    "-XX:+UseParallelGC",
    # Spark notes its call stack, hundreds of frames deep, for each step of a plan.
    "-XX:MaxJavaStackTraceDepth=40",
    # Each sort and hash table takes a page, which is otherwise tens of megabytes.
    "-Dspark.buffer.pageSize=1m",
    "-Dspark.locality.wait=0",
    "-Dspark.sql.adaptive.enabled=false",
    "-Dspark.sql.codegen.factoryMode=NO_CODEGEN",
    "-Dspark.sql.codegen.wholeStage=false",
    "-Dspark.sql.files.minPartitionNum=1",
    "-Dspark.sql.leafNodeDefaultParallelism=1",
]
if sys.platform == "linux":
    # Hadoop starts chmod for each file that it writes, by default through a helper program.
    QUICK.append("-Djdk.lang.Process.launchMechanism=VFORK")
# A cluster may have any of these, and the project must override them.
AWKWARD = [
    "-Dspark.sql.files.ignoreCorruptFiles=true",
    "-Dspark.sql.groupByOrdinal=false",
    "-Dspark.sql.legacy.literal.pickMinimumPrecision=false",
    "-Dspark.sql.parquet.inferTimestampNTZ.enabled=false",
    "-Dspark.sql.parser.escapedStringLiterals=true",
    "-Dspark.sql.session.timeZone=America/New_York",
    "-Dspark.sql.storeAssignmentPolicy=LEGACY",
]


def environment_with(options):
    return {
        "DBT_LOG_LEVEL_FILE": "none",
        "JAVA_TOOL_OPTIONS": " ".join(QUICK + options),
        "MOEX_MARTS_SPARK_PARTITIONS": "2",
    }


# A metastore that does not wait for the disk may not open after a kill.
SMALL_DATA = environment_with(["-Dderby.system.durability=test"])
AWKWARD_CLUSTER = environment_with(AWKWARD)
