"""The record that stores each law.

A type's name, its entries and the law that they give are part of the format, and never change.
An entry that is added later has a default, with which older files keep their law.
"""
