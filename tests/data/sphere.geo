// A sphere of radius 1 m in unbounded fluid, as a meridian half plane on arcs of order 5.

Point(1) = {0, 0, 0, 0.4};
Point(2) = {0, -1, 0, 0.4};
Point(3) = {1, 0, 0, 0.4};
Point(4) = {0, 1, 0, 0.4};
Point(5) = {0, 2, 0, 1};
Point(6) = {2.5, 2, 0, 1};
Point(7) = {2.5, -3, 0, 1};
Point(8) = {0, -3, 0, 1};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
For i In {3 : 6}
  Line(i) = {i + 1, i + 2};
EndFor
Line(7) = {8, 2};
Curve Loop(1) = {1 : 7};
Plane Surface(1) = {1};

Physical Curve("body") = {1, 2};
Physical Curve("far_field") = {4 : 6};
Physical Curve("axis") = {3, 7};
Physical Surface("fluid") = {1};

Mesh.ElementOrder = 5;
Mesh.HighOrderOptimize = 0;
