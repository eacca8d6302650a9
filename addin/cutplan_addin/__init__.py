"""Everything a person touches: the command line, workbooks, and the Excel add-in."""
