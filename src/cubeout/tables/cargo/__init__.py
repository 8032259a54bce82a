"""What only a list of boxes needs. Every column and row of it is accounted for.

`figures` and `rule_columns` choose among the headers. `cartons` counts by carton numbers, and
`remarks` reads rules in words. `unread` then judges each column that is left, `crosscheck` and
`weighing` hold the result against the list's own `evidence`, and `totals` says what it comes to.
"""
