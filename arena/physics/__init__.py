"""Rigid body physics that solves the same equations as ODE's direct stepper, in time linear in the number of bodies.

ODE, the Open Dynamics Engine, is SimSpark's physics engine. `world.py` is the way in. One step goes through the files
in this order:

    collision.py, shapes.py    find the contacts
    stepper.py                 groups the robots and the ball into islands, which are joined by contacts
    constraints.py             sets up each island's equations
    active_set.py, linear.py   solve them for the next velocities
    integration.py             moves the bodies
"""
