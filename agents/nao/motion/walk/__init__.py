"""The omnidirectional walks of ITAndroids (Maximo and Ribeiro). Start at `engine.py`."""
