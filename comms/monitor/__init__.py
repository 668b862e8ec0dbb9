"""The monitor port: its frames as snapshots, its logs, and the events that they show."""
