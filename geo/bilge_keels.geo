// A barge with a bilge keel of no thickness on each side. See bilge_keels.toml.

beam = 10;
draft = 3;
keel = 0.8;   // from root to tip, at 45 degrees
depth = 25;
reach = 25;   // to each radiation boundary
cell = 0.6;   // cell size on the body

b = beam / 2; tip = keel / Sqrt(2);

Point(1) = {-reach, 0, 0, 3 * cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {reach, 0, 0, 3 * cell};
Point(7) = {reach, -depth, 0, 8 * cell};
Point(8) = {-reach, -depth, 0, 8 * cell};
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};
Recombine Surface{1};

// A plate is a curve that is embedded in the water and belongs to the body.
Point(11) = {-b - tip, -draft - tip, 0, cell}; Line(11) = {3, 11};
Point(12) = {b + tip, -draft - tip, 0, cell}; Line(12) = {4, 12};
Curve{11, 12} In Surface{1};

Physical Curve("body") = {2, 3, 4, 11, 12};
Physical Curve("left_keel") = {11};
Physical Curve("right_keel") = {12};
Physical Curve("free_surface") = {1, 5};
Physical Curve("radiation") = {6, 8};
Physical Curve("bottom") = {7};
Physical Surface("fluid") = {1};
