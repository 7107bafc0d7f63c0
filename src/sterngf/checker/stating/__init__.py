"""From a problem's canonical text to the data at the top of a proof. `statement.py` leads the work."""
