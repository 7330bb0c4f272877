// The right half of a hull with a moonpool: one body around an enclosed free surface.

beam = 12;
draft = 3;
pool = 3;     // the moonpool's width
depth = 30;
reach = 22;   // to the radiation boundary
cell = 0.6;   // cell size on the hull

b = beam / 2; p = pool / 2;

Point(1) = {0, 0, 0, cell};
Point(2) = {p, 0, 0, cell};
Point(3) = {p, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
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

Physical Curve("body") = {2 : 4};
Physical Curve("free_surface") = {1, 5};
Physical Curve("radiation") = {6};
Physical Curve("bottom") = {7};
Physical Curve("symmetry") = {8};
Physical Surface("fluid") = {1};
