// The two barges, with the surface between them in a group of its own. See damped_gap.toml.

Include "two_barges.geo";
Physical Curve("gap") = {5};
