"""The joint Gaussian model of rates and FX: its parameters, calibration and paths."""
