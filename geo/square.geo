// A square of side 2a in unbounded fluid. Its added mass is 4.753758 rho a^2 in sway and heave.

a = 1;
reach = 4;    // to the far field, which may be any closed curve around the body
cell = 0.4;   // cell size on the body

xs[] = {1, -1, -1, 1}; ys[] = {1, 1, -1, -1};
For i In {0 : 3}
  Point(1 + i) = {a * xs[i], a * ys[i], 0, cell};
  Point(5 + i) = {reach * xs[i], reach * ys[i], 0, 2 * cell};
EndFor
For i In {0 : 3}
  Line(1 + i) = {1 + i, 1 + (i + 1) % 4};
  Line(5 + i) = {5 + i, 5 + (i + 1) % 4};
EndFor
Curve Loop(1) = {5 : 8};
Curve Loop(2) = {1 : 4};
Plane Surface(1) = {1, 2};
Recombine Surface{1};

Physical Curve("body") = {1 : 4};
Physical Curve("far_field") = {5 : 8};
Physical Surface("fluid") = {1};
