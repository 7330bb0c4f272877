// A wave-energy buoy, as a meridian half plane: a ring that slides on a spar with a heave plate.
// See buoy.toml.

spar_radius = 1.5; spar_draft = 18;
plate = 7;    // the plate's radius
ring_inner = 2.5; ring_outer = 6; ring_draft = 2;
depth = 50;
reach = 20;   // to the radiation boundary
cell = 1;     // cell size at the ring

Point(1) = {0, -spar_draft, 0, 1.5 * cell};
Point(2) = {spar_radius, -spar_draft, 0, 1.5 * cell};
Point(3) = {spar_radius, 0, 0, 0.5 * cell};
Point(4) = {ring_inner, 0, 0, 0.5 * cell};
Point(5) = {ring_inner, -ring_draft, 0, 0.5 * cell};
Point(6) = {ring_outer, -ring_draft, 0, cell};
Point(7) = {ring_outer, 0, 0, cell};
Point(8) = {reach, 0, 0, 2.5 * cell};
Point(9) = {reach, -depth, 0, 8 * cell};
Point(10) = {0, -depth, 0, 8 * cell};
For i In {1 : 10}
  Line(i) = {i, i % 10 + 1};
EndFor
Curve Loop(1) = {1 : 10};
Plane Surface(1) = {1};
Recombine Surface{1};

Point(11) = {plate, -spar_draft, 0, 1.5 * cell}; Line(11) = {2, 11};
Curve{11} In Surface{1};

Physical Curve("body_1") = {4 : 6};
Physical Curve("body_2") = {1, 2, 11};
Physical Curve("free_surface") = {3, 7};
Physical Curve("radiation") = {8};
Physical Curve("bottom") = {9};
Physical Curve("axis") = {10};
Physical Surface("fluid") = {1};
