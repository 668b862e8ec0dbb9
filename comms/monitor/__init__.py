"""The monitor port: the stream of scene frames that comes out of it, and the trainer commands that go in."""
