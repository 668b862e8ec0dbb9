"""What `eleven bench camera` measures."""
