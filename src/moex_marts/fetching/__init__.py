"""Downloads market data for the loader. Nothing else in the package uses the network."""
