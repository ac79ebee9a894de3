"""What data and models show: findings, steady states, and the numbers behind plots."""
