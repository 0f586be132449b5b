select 'our own trades' as purpose
