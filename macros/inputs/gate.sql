{#- Fails, naming the first errors, so that dbt skips everything after the gate. -#}
{% macro stop_on_input_errors() %}
    {% if execute %}
        {% set issues = node_relation(project_node('data_quality_issues')) %}
        {% set query %}
            select count(*) over () as error_count, input_table, row_key, message
            from {{ issues }}
            where severity = 'error'
            order by input_table, row_key, message
            limit 20
        {% endset %}
        {% set errors = run_query(query).rows %}
        {% if errors %}
            {% set lines = ['The inputs have ' ~ errors[0][0] ~ ' error(s), so no mart has changed:'] %}
            {% for error in errors %}
                {% do lines.append('  ' ~ error[1] ~ ' [' ~ error[2] ~ ']: ' ~ error[3]) %}
            {% endfor %}
            {% do lines.append('All of them are in ' ~ issues.schema ~ '.' ~ issues.identifier ~ '.') %}
            {% do exceptions.raise_database_error(lines | join('\n')) %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}


{#- The warnings table of each enabled family. They are built after the gate, and
    data_quality_issues before it, so that view cannot `ref` them. -#}
{% macro warning_tables() %}
    {% set relations = [] %}
    {% for family in ['net_volume', 'portfolio', 'pnl', 'margin'] if execute %}
        {% set node = graph.nodes.get('model.moex_marts.int_' ~ family ~ '__warnings') %}
        {% do relations.append(node_relation(node)) if node %}
    {% endfor %}
    {{ return(relations) }}
{% endmacro %}


{#- Empty stand-ins until the first build gets that far. -#}
{% macro create_warning_tables() %}
    {% for relation in warning_tables() if not load_relation(relation) %}
        {% set query %}
            create table if not exists {{ relation }} as
            select check_name, input_table, row_key, message
            from {{ node_relation(project_node('int_quality__reference_issues')) }}
            where false
        {% endset %}
        {% do adapter.execute(query) %}
    {% endfor %}
    {{ return('') }}
{% endmacro %}


{#- A selection that leaves the gate out must not get round it after it has refused the inputs. -#}
{% macro require_checked_inputs(states) %}
    {% set changes = states.get('int_moex__input_days', {}).get('changes', []) %}
    {% set checked = states.get('int_quality__gate', {}).get('seen', {}).get('int_moex__input_days') %}
    {% if not changes or checked != changes[-1].id %}
        {% set upstream = upstream_nodes(model, through_tables=true) | map(attribute='name') %}
        {% if 'int_quality__gate' in upstream %}
            {% do exceptions.raise_compiler_error(
                'The latest inputs have not passed their checks, or another build is running. '
                ~ 'Build with the parents: --select +' ~ model.name
            ) %}
        {% endif %}
    {% endif %}
{% endmacro %}
