"""Everything a person touches: the command line, workbooks, and the Excel add-in.

Excel calls `macros` and `udfs` by name. Every other module and subpackage is internal and may
change; programs use the package `cutplan`.
"""
