"""Chapter 9: Nesterov-Todd path following for SDP."""
