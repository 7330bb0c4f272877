// A closed tank with a baffle on its floor. The tank is the body, so it can be shaken.

width = 4;
depth = 2;      // of the water
baffle = 1;     // its height; less than the depth
cell = 0.3;

b = width / 2;

Point(1) = {-b, 0, 0, cell};
Point(2) = {-b, -depth, 0, cell};
Point(3) = {0, -depth, 0, cell};
Point(4) = {b, -depth, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {0, baffle - depth, 0, cell};
For i In {1 : 5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1 : 5};
Plane Surface(1) = {1};
Line(6) = {3, 6};
Curve{6} In Surface{1};
Recombine Surface{1};

Physical Curve("body") = {1 : 4, 6};
Physical Curve("baffle") = {6};
Physical Curve("free_surface") = {5};
Physical Surface("fluid") = {1};
