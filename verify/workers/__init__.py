"""An audit cut into tasks, and the processes or the cluster that carry them out."""
