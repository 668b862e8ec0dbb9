"""Recordings of the observation stream: the file format, the recorder, the reader and the replay."""
