// The meridian of the RM3 wave-energy converter: a float (body_1) round a spar with a plate (body_2).
// Water fills a narrow gap between them.
depth = 100; reach = 40; cell = 1; gap = 0.05;
Point(1) = {0, -29, 0, 2 * cell}; Point(2) = {15, -29, 0, cell}; Point(3) = {15, -28.9, 0, cell};
Point(4) = {3, -28.9, 0, 2 * cell}; Point(5) = {3, 0, 0, cell};
Point(6) = {3 + gap, 0, 0, cell}; Point(7) = {3 + gap, -3, 0, cell}; Point(8) = {5, -3, 0, cell};
Point(9) = {10, -2, 0, cell}; Point(10) = {10, 0, 0, cell};
Point(11) = {reach, 0, 0, 3 * cell}; Point(12) = {reach, -depth, 0, 15 * cell}; Point(13) = {0, -depth, 0, 15 * cell};
For i In {1:13}
  Line(i) = {i, i % 13 + 1};
EndFor
Curve Loop(1) = {1:13}; Plane Surface(1) = {1};

Physical Curve("body_1") = {6:9};
Physical Curve("body_2") = {1:4};
Physical Curve("free_surface") = {5, 10};
Physical Curve("radiation") = {11};
Physical Curve("bottom") = {12};
Physical Curve("axis") = {13};
Physical Surface("fluid") = {1};
