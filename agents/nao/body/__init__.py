"""What a player knows of its own body: kinematics, attitude, falls."""
