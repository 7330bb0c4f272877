// A spar with a heave plate of no thickness, as a meridian half plane: x is the radius.
// See spar.toml.

radius = 4;
draft = 20;
plate = 8;    // the plate's radius
depth = 60;
reach = 24;   // to the radiation boundary
cell = 1.5;   // cell size on the body

Point(1) = {0, -draft, 0, cell};
Point(2) = {radius, -draft, 0, cell};
Point(3) = {radius, 0, 0, cell};
Point(4) = {reach, 0, 0, 1.5 * cell};
Point(5) = {reach, -depth, 0, 6 * cell};
Point(6) = {0, -depth, 0, 6 * cell};
For i In {1 : 6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1 : 6};
Plane Surface(1) = {1};
Recombine Surface{1};

Point(7) = {plate, -draft, 0, cell}; Line(7) = {2, 7};
Curve{7} In Surface{1};

Physical Curve("body") = {1, 2, 7};
Physical Curve("plate") = {7};
Physical Curve("free_surface") = {3};
Physical Curve("radiation") = {4};
Physical Curve("bottom") = {5};
Physical Curve("axis") = {6};
Physical Surface("fluid") = {1};
