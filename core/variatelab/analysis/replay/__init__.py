"""The replay check: one queue, fed by a log and by the inputs that were fitted to it."""
