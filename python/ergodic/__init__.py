"""Starts the ergodic command, which is a Go program. There is no Python interface."""
