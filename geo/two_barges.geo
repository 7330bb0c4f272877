// Two barges side by side that move apart. See two_barges.toml.

left_beam = 10; left_draft = 3;
right_beam = 6; right_draft = 2;
gap = 2;      // its middle is at x = 0
depth = 20;
reach = 28;   // to each radiation boundary
cell = 0.7;   // cell size on the hulls

g = gap / 2;

Point(1) = {-reach, 0, 0, 2.5 * cell};
Point(2) = {-g - left_beam, 0, 0, cell};
Point(3) = {-g - left_beam, -left_draft, 0, cell};
Point(4) = {-g, -left_draft, 0, cell};
Point(5) = {-g, 0, 0, cell};
Point(6) = {g, 0, 0, cell};
Point(7) = {g, -right_draft, 0, cell};
Point(8) = {g + right_beam, -right_draft, 0, cell};
Point(9) = {g + right_beam, 0, 0, cell};
Point(10) = {reach, 0, 0, 2.5 * cell};
Point(11) = {reach, -depth, 0, 6 * cell};
Point(12) = {-reach, -depth, 0, 6 * cell};
For i In {1 : 12}
  Line(i) = {i, i % 12 + 1};
EndFor
Curve Loop(1) = {1 : 12};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body_1") = {2 : 4};
Physical Curve("body_2") = {6 : 8};
Physical Curve("free_surface") = {1, 5, 9};
Physical Curve("radiation") = {10, 12};
Physical Curve("bottom") = {11};
Physical Surface("fluid") = {1};
