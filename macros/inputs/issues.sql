{#- Gathers the errors and warnings in data_quality_issues, and reports them. -#}

{#- Every enabled model whose name ends in _warnings. They are built after the gate, and
    data_quality_issues before it, so that view cannot `ref` them. -#}
{% macro warning_tables() %}
    {% set relations = [] %}
    {% for node in (project_nodes() if execute else []) | sort(attribute='name') if node.name.endswith('_warnings') %}
        {% set kind = 'view' if node.config.materialized == 'moex_view' else 'table' %}
        {% do relations.append(node_relation(node).incorporate(type=kind)) %}
    {% endfor %}
    {{ return(relations) }}
{% endmacro %}


{#- Empty stand-ins until a build gets that far. -#}
{% macro create_warning_tables() %}
    {% if execute and flags.WHICH != 'clone' %}
        {% set no_rows %}
            select check_name, input_table, row_key, message from {{ ref('int_quality__reference_issues') }} where false
        {% endset %}
        {% if has_transactions() %}
            {#- dbt's cache may list a view that has gone with its parent, so the server is left to look. -#}
            {% set query %}
                {% for relation in warning_tables() %}create table if not exists {{ relation }} as {{ no_rows }};{% endfor %}
            {% endset %}
            {% do adapter.execute(query) if query | trim %}
        {% else %}
            {% for relation in warning_tables() if not load_relation(relation) %}
                {% do adapter.execute('create ' ~ relation.type ~ ' if not exists ' ~ relation ~ ' as ' ~ no_rows) %}
            {% endfor %}
        {% endif %}
    {% endif %}
    {{ return('') }}
{% endmacro %}


{#- Only a `ref` makes the gate wait for a model, so the models of errors are listed by hand. -#}
{% macro require_listed_checks(listed) %}
    {% for node in project_nodes() if modules.re.fullmatch('int_quality__.*_issues', node.name) and node.name not in listed %}
        {% do exceptions.raise_compiler_error('Add ' ~ node.name ~ ' to the list in data_quality_issues.sql.') %}
    {% endfor %}
{% endmacro %}


{% macro report_issues() %}
    {% set issues = node_relation(project_node('data_quality_issues')) %}
    {#- dbt's cache does not know what a rebuild has dropped. -#}
    {% if load_relation(issues) and (not has_transactions() or column_types(issues)) %}
        {% set query %}
            select severity, check_name, count(*) as issue_count
            from {{ issues }}
            group by severity, check_name
            order by severity, issue_count desc, check_name
        {% endset %}
        {% set lines = [] %}
        {% for severity, check_name, issue_count in run_query(query).rows %}
            {% do lines.append('\n  ' ~ severity ~ ' ' ~ check_name ~ ': ' ~ issue_count) %}
        {% endfor %}
        {% do log(
            'moex_marts: data_quality_issues in ' ~ issues.schema ~ (' has' ~ lines | join if lines else ' is empty.'),
            info=true
        ) %}
    {% endif %}
{% endmacro %}
