"""The files written for a plan: its list, its workbook and its report."""
