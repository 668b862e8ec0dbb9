"""The omnidirectional walks of ITAndroids (Maximo and Ribeiro): step planner, torso and swing paths, balance."""
