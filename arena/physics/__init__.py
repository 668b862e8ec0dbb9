"""Rigid bodies stepped by the same equations as ODE's direct stepper, in time linear in the number of bodies."""
