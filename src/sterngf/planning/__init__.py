"""Which part of the engine answers a request, and at what estimated cost."""
