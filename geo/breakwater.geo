// A floating breakwater over a slope, with the harbour on the left. See breakwater.toml.

beam = 6;
draft = 2;
harbour_depth = 6;
sea_depth = 12;
slope = 16;   // its horizontal length, centred under the breakwater
reach = 15;   // to each radiation boundary
cell = 0.45;  // cell size on the breakwater

b = beam / 2;

Point(1) = {-reach, 0, 0, 2 * cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {reach, 0, 0, 2 * cell};
Point(7) = {reach, -sea_depth, 0, 5 * cell};
Point(8) = {slope / 2, -sea_depth, 0, 5 * cell};
Point(9) = {-slope / 2, -harbour_depth, 0, 3 * cell};
Point(10) = {-reach, -harbour_depth, 0, 3 * cell};
For i In {1 : 10}
  Line(i) = {i, i % 10 + 1};
EndFor
Curve Loop(1) = {1 : 10};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {2 : 4};
Physical Curve("free_surface") = {1, 5};
Physical Curve("radiation") = {6, 10};
Physical Curve("bottom") = {7 : 9};
Physical Surface("fluid") = {1};
