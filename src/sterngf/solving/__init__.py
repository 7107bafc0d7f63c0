"""System to rational function: modular solving, the certificate, parameters, fitting and series."""
