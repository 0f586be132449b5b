{#- Gathers the errors and warnings in data_quality_issues, and reports them. -#}

{#- Every enabled model whose name ends in _warnings. They are built after the gate, and
    data_quality_issues before it, so that view cannot `ref` them. -#}
{% macro warning_tables() %}
    {% set relations = [] %}
    {% for node in (project_nodes() if execute else []) | sort(attribute='name') if node.name.endswith('_warnings') %}
        {% do relations.append(node_relation(node)) %}
    {% endfor %}
    {{ return(relations) }}
{% endmacro %}


{#- Empty stand-ins until the first build gets that far. -#}
{% macro create_warning_tables() %}
    {% for relation in warning_tables() if flags.WHICH != 'clone' and not load_relation(relation) %}
        {% set query %}
            create table if not exists {{ relation }} as
            select check_name, input_table, row_key, message
            from {{ ref('int_quality__reference_issues') }}
            where false
        {% endset %}
        {% do adapter.execute(query) %}
    {% endfor %}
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
