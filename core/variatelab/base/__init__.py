"""What every layer needs: errors, validation, wording, files and blocks."""
