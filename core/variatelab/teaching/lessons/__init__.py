"""What the lessons are made of: examples, typed input, and the numbers behind each picture."""
