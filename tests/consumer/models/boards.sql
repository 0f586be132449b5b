select 'our own boards' as purpose
