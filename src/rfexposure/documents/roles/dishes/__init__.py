"""Radiation hazard studies: the figures of a dish, and each region of its beam."""
