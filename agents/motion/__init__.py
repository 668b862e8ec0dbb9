"""What behaviours and any robot's motions say to each other: requests one way, a status the other."""
