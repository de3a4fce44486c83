"""The parts of fit_network.py."""
