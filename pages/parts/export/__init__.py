"""What leaves the app: samples, code, model files and the report."""
