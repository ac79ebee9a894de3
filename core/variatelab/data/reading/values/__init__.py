"""Turn the cells of each column into numbers, durations or timestamps."""
