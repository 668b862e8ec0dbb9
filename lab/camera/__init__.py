"""Reality Sim, after Fu, Moballegh, Rojas, Jin and Wang: real camera images for any pose."""
