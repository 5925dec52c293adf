"""The gRPC server: it stores each change, has the actors value it, and streams the results."""
