-- Not a generic test: that would find a model `boards` of a project that installs the package.

select board_id
from {{ ref('moex_marts', 'boards') }}
group by board_id
having count(*) > 1 or board_id is null
