"""The parts of the lesson ELK against KDE."""
