"""What an analyst should know about a sample before modelling it."""
