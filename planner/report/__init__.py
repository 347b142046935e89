"""Terminal, spreadsheet and HTML views of a plan."""
