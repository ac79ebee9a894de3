"""The rate of arrivals as a schedule, in the form that each tool takes."""
