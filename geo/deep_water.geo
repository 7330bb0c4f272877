// A barge in deep water: the mesh ends in a far field, and has no bed. See deep_water.toml.

beam = 10;
draft = 3;
margin = 10;  // of water beside and below the barge
cell = 1;     // cell size on the barge

b = beam / 2;

Point(1) = {-b - margin, 0, 0, 2 * cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {b + margin, 0, 0, 2 * cell};
Point(7) = {b + margin, -draft - margin, 0, 3 * cell};
Point(8) = {-b - margin, -draft - margin, 0, 3 * cell};
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {2 : 4};
Physical Curve("free_surface") = {1, 5};
Physical Curve("far_field") = {6 : 8};
Physical Surface("fluid") = {1};
