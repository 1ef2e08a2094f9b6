"""Races SAT solvers over a folder of instances, and checks every answer."""
