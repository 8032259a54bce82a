"""The table reader and writer that every command shares.

A file becomes sheets of cells (`delimited`, `workbook`). In one of them the header is found
(`labels`, `header`), columns are given their meanings (`meanings`, `candidates`, `choosing`), and
data rows are told from totals and remarks (`body`). Cells then become values (`numerals`, `values`,
`measures`), and for boxes and containers, fields (`records`). `reader` runs these steps, and
`orders` joins two tables. The public names in `table` import them only when they are called.
"""
