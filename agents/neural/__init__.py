"""Frozen neural networks for any robot: loading them from ONNX files, and running them."""
