"""Drift and ram contact, and grounding (MARIN, SAMSON, chapters 6 and 7).

A target is made of bodies or of edges. A body is compact, stops every ship, and is met within half the
ship's size. An edge is a piece of a shoal's outline, a bridge span or a barrier, and is met where a ship's
line crosses it. Accidents start on strips, which are straight pieces of a link or of off-route tracks. A stream is the
ships of one class and loading on one strip. Angles are in radians, clockwise from the plane's y axis.

SAMSON's product of factors for a drifter is `drift_outcome.drift_contacts_per_year`.
"""
