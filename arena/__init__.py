"""The built-in server: physics, sensors, referee, agent and monitor ports."""
