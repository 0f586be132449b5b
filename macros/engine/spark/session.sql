{#- The settings that the figures depend on. The project sets them, so that no cluster's defaults can
    change a figure, and each view keeps those that it was made with. -#}
{% macro spark_settings() %}
    {{ return({
        'spark.sql.ansi.enabled': 'true',
        'spark.sql.caseSensitive': 'false',
        'spark.sql.constraintPropagation.enabled': 'false',
        'spark.sql.cteRecursionLevelLimit': '1000',
        'spark.sql.cteRecursionRowLimit': '-1',
        'spark.sql.decimalOperations.allowPrecisionLoss': 'false',
        'spark.sql.files.ignoreCorruptFiles': 'false',
        'spark.sql.files.ignoreInvalidPartitionPaths': 'false',
        'spark.sql.files.ignoreMissingFiles': 'false',
        'spark.sql.groupByOrdinal': 'true',
        'spark.sql.legacy.decimal.retainFractionDigitsOnTruncate': 'true',
        'spark.sql.legacy.literal.pickMinimumPrecision': 'true',
        'spark.sql.optimizer.metadataOnly': 'false',
        'spark.sql.parquet.inferTimestampNTZ.enabled': 'true',
        'spark.sql.parquet.int96TimestampConversion': 'false',
        'spark.sql.parser.escapedStringLiterals': 'false',
        'spark.sql.session.timeZone': 'Europe/Moscow',
        'spark.sql.sources.partitionColumnTypeInference.enabled': 'false',
        'spark.sql.sources.partitionOverwriteMode': 'dynamic',
        'spark.sql.storeAssignmentPolicy': 'ANSI',
    }) }}
{% endmacro %}


{#- dbt-spark turns ANSI mode off whatever the profile says, and with it off an overflow is a null,
    which a sum skips. A SET would not last: a session gets the profile's parameters again before each
    statement, and a Thrift server gets a new connection for each model. -#}
{% macro spark__prepare_session() %}
    {% set credentials = adapter.config.credentials %}
    {#- A Thrift server hands Spark only the parameters that have this prefix. -#}
    {% set prefix = 'set:hiveconf:' if credentials.method in ('thrift', 'http') else '' %}
    {% for name, value in spark_settings().items() %}
        {% do credentials.server_side_parameters.update({prefix ~ name: value}) %}
    {% endfor %}

    {% set runs_our_seeds = flags.WHICH in ('build', 'seed') and 'seed.moex_marts.' in selected_resources | join(' ') %}
    {% do clear_leftovers() if runs_our_models() or runs_our_seeds %}
{% endmacro %}


{% macro require_spark_settings() %}
    {% set found = dict(run_query('set').rows | map('list')) %}
    {% for name, value in spark_settings().items() if found.get(name) != value %}
        {% do exceptions.raise_compiler_error(
            'moex_marts needs ' ~ name ~ '=' ~ value ~ ', and this Spark session has ' ~ found.get(name) ~ '.'
        ) %}
    {% endfor %}
{% endmacro %}


{% macro spark_string(text) -%}
    '{{ text | replace('\\', '\\\\') | replace("'", "\\'") | replace('${', '$\\{') }}'
{%- endmacro %}
