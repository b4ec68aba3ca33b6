"""Turns a spec into files that are used elsewhere: modules, packages and other specs."""
