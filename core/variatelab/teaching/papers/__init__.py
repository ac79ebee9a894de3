"""Reruns of published studies, with each figure set beside the printed one."""
