// A submerged flap that stands on the bed. See flap.toml.

thickness = 1.8; height = 10;
depth = 12;
reach = 20;   // to the radiation boundary
cell = 0.8;   // cell size on the flap

t = thickness / 2;
Point(1) = {0, height - depth, 0, cell};
Point(2) = {t, height - depth, 0, cell};
Point(3) = {t, -depth, 0, cell};
Point(4) = {reach, -depth, 0, 3 * cell};
Point(5) = {reach, 0, 0, 1.5 * cell};
Point(6) = {0, 0, 0, cell};
For i In {1 : 6}
  Line(i) = {i, i % 6 + 1};
EndFor
Curve Loop(1) = {1 : 6};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {1, 2};
Physical Curve("bottom") = {3};
Physical Curve("radiation") = {4};
Physical Curve("free_surface") = {5};
Physical Curve("symmetry") = {6};
Physical Surface("fluid") = {1};
