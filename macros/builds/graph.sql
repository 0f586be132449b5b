{#- Finds the project's own nodes in dbt's graph. -#}

{% macro project_node(name) %}
    {{ return(graph.nodes['model.moex_marts.' ~ name]) }}
{% endmacro %}


{% macro node_relation(node) %}
    {{ return(api.Relation.create(node.database, node.schema, node.alias)) }}
{% endmacro %}


{#- A node's models and seeds upstream: through views only, or all the way. -#}
{% macro upstream_nodes(node, through_tables=false, found=none) %}
    {% set found = {} if found is none else found %}
    {% for id in node.depends_on.nodes if id in graph.nodes and id not in found %}
        {% set parent = graph.nodes[id] %}
        {% if parent.package_name == 'moex_marts' %}
            {% do found.update({id: parent}) %}
            {% if through_tables or parent.config.materialized == 'moex_view' %}
                {% do upstream_nodes(parent, through_tables, found) %}
            {% endif %}
        {% endif %}
    {% endfor %}
    {{ return(found.values() | list) }}
{% endmacro %}
