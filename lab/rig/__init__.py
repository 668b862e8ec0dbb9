"""A rig is a test stand: one robot alone on a field, on the arena or on a real server.

It can place the robot and the ball, and it knows where they really are. The optimiser and the benchmarks run on one.
"""
