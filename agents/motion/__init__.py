"""What passes between the behaviours and any robot's motions: requests one way, and a status the other."""
