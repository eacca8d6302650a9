"""From a planned workbook to next week's: the plan's record, the new stock, and the new file."""
