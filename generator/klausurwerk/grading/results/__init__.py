"""What grading writes: tables, grade lists, feedback pages and the report."""
