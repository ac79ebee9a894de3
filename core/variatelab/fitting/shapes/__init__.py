"""What kind of table this is: a log with starts and ends, a frequency table, lives with a flag."""
