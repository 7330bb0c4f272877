// The meridian of the OC3-Hywind spar, with a heave plate at its keel.
depth = 320; reach = 40; plate = 9; cell = 2;
Point(1) = {0, -120, 0, 2 * cell}; Point(2) = {4.7, -120, 0, cell}; Point(3) = {4.7, -12, 0, cell};
Point(4) = {3.25, -4, 0, cell}; Point(5) = {3.25, 0, 0, cell / 2}; Point(6) = {reach, 0, 0, 2 * cell};
Point(7) = {reach, -depth, 0, 20 * cell}; Point(8) = {0, -depth, 0, 20 * cell};
For i In {1:8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1:8}; Plane Surface(1) = {1}; Recombine Surface{1};
Point(9) = {plate, -120, 0, cell}; Line(9) = {2, 9}; Curve{9} In Surface{1};

Physical Curve("body") = {1:4, 9};
Physical Curve("heave_plate") = {9};
Physical Curve("free_surface") = {5};
Physical Curve("radiation") = {6};
Physical Curve("bottom") = {7};
Physical Curve("axis") = {8};
Physical Surface("fluid") = {1};
