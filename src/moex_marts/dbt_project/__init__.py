"""The dbt project as Python sees it: what its files declare, and how dbt is run on them."""
