"""The kernels for a shop: several lines, or one with a cost that `Jobs` cannot hold."""
