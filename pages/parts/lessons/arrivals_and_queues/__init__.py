"""The lesson on arrivals at a changing rate, and the queues that they cause."""
