{#- The settings that the figures depend on. The project sets them, so that no cluster's defaults can
    change a figure, and each view keeps those that it was made with. -#}
{% macro spark_settings() %}
    {{ return({
        'spark.sql.ansi.enabled': 'true',
        'spark.sql.constraintPropagation.enabled': 'false',
        'spark.sql.cteRecursionLevelLimit': '1000',
        'spark.sql.cteRecursionRowLimit': '-1',
        'spark.sql.decimalOperations.allowPrecisionLoss': 'false',
        'spark.sql.legacy.decimal.retainFractionDigitsOnTruncate': 'true',
        'spark.sql.session.timeZone': 'Europe/Moscow',
        'spark.sql.sources.partitionOverwriteMode': 'dynamic',
    }) }}
{% endmacro %}


{#- dbt-spark turns ANSI mode off whatever the profile says, and sends its parameters again before
    each statement, which undoes a SET. With it off an overflow is a null, which a sum skips. -#}
{% macro spark__prepare_session() %}
    {% do adapter.config.credentials.server_side_parameters.update(spark_settings()) %}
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
