// An oscillating water column: a chamber between a lip and a sea wall at x = 0. See water_column.toml.

width = 6;        // the chamber's
lip_draft = 2.5; lip_thickness = 0.8;
depth = 9;
reach = 20;       // to the radiation boundary
cell = 0.5;       // cell size on the lip

Point(1) = {0, 0, 0, 1.5 * cell};
Point(2) = {-width, 0, 0, cell};
Point(3) = {-width, -lip_draft, 0, cell};
Point(4) = {-width - lip_thickness, -lip_draft, 0, cell};
Point(5) = {-width - lip_thickness, 0, 0, cell};
Point(6) = {-reach, 0, 0, 2 * cell};
Point(7) = {-reach, -depth, 0, 4 * cell};
Point(8) = {0, -depth, 0, 3 * cell};
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("free_surface") = {1, 5};
Physical Curve("chamber") = {1};
Physical Curve("body") = {2 : 4};
Physical Curve("radiation") = {6};
Physical Curve("bottom") = {7};
Physical Curve("wall") = {8};
Physical Surface("fluid") = {1};
