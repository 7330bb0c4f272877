// A barge beside a quay wall, over a bed that rises towards it. See quay.toml.

beam = 10;
draft = 2.5;
gap = 2;            // from the barge to the wall
berth_depth = 6;
depth = 12;         // of the open water, on the left
reach = 30;         // to the radiation boundary
cell = 0.7;         // cell size on the barge

b = beam / 2;

Point(1) = {-reach, 0, 0, 2 * cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {b + gap, 0, 0, cell};
Point(7) = {b + gap, -berth_depth, 0, 1.5 * cell};
Point(8) = {-b - 3, -berth_depth, 0, 2 * cell};
Point(9) = {-b - 15, -depth, 0, 4 * cell};
Point(10) = {-reach, -depth, 0, 4 * cell};
For i In {1 : 10}
  Line(i) = {i, i % 10 + 1};
EndFor
Curve Loop(1) = {1 : 10};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {2 : 4};
Physical Curve("free_surface") = {1, 5};
Physical Curve("wall") = {6};
Physical Curve("bottom") = {7 : 9};
Physical Curve("radiation") = {10};
Physical Surface("fluid") = {1};
