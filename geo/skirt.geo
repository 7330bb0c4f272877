// The right half of a barge with a 12 mm steel skirt under each side, drawn with its thickness.

beam = 10;
draft = 2;
skirt = 1;          // its height
thickness = 0.012;
depth = 20;
reach = 20;         // to the radiation boundary
cell = 0.5;         // cell size on the hull
edge_cell = 0.1;    // at the skirt's lower edge

b = beam / 2;

Point(1) = {0, -draft, 0, cell};
Point(2) = {b - thickness, -draft, 0, cell};
Point(3) = {b - thickness, -draft - skirt, 0, edge_cell};
Point(4) = {b, -draft - skirt, 0, edge_cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {reach, 0, 0, 3 * cell};
Point(7) = {reach, -depth, 0, 8 * cell};
Point(8) = {0, -depth, 0, 8 * cell};
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {1 : 4};
Physical Curve("free_surface") = {5};
Physical Curve("radiation") = {6};
Physical Curve("bottom") = {7};
Physical Curve("symmetry") = {8};
Physical Surface("fluid") = {1};
