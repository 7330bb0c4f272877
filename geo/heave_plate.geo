// A float with a heave plate on a stem: two plates that meet in a T.

beam = 4;
draft = 2;
stem = 3;     // from the float down to the plate
plate = 6;    // the plate's width
depth = 20;
reach = 14;   // to each radiation boundary
cell = 0.5;   // cell size on the body

b = beam / 2;

Point(1) = {-reach, 0, 0, 2 * cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {0, -draft, 0, cell};
Point(5) = {b, -draft, 0, cell};
Point(6) = {b, 0, 0, cell};
Point(7) = {reach, 0, 0, 2 * cell};
Point(8) = {reach, -depth, 0, 7 * cell};
Point(9) = {-reach, -depth, 0, 7 * cell};
For i In {1 : 9}
  Line(i) = {i, i % 9 + 1};
EndFor
Curve Loop(1) = {1 : 9};
Plane Surface(1) = {1};
Recombine Surface{1};

// Plates must share a point wherever they meet the hull or each other.
Point(11) = {0, -draft - stem, 0, cell}; Line(11) = {4, 11};
Point(12) = {-plate / 2, -draft - stem, 0, cell}; Line(12) = {11, 12};
Point(13) = {plate / 2, -draft - stem, 0, cell}; Line(13) = {11, 13};
Curve{11 : 13} In Surface{1};

Physical Curve("body") = {2 : 5, 11 : 13};
Physical Curve("plate") = {12, 13};
Physical Curve("free_surface") = {1, 6};
Physical Curve("radiation") = {7, 9};
Physical Curve("bottom") = {8};
Physical Surface("fluid") = {1};
