"""Describing a site, the Compare, Outlook and What if tabs, and the proposal."""
