"""Bills as charts, PDF, workbook, JSON and text. No Qt."""
