// A slotted screen that hangs in front of a wall. See porous_screen.toml.

depth = 6;
immersion = 4;  // of the screen's lower edge
chamber = 5;    // from the screen to the wall
reach = 6;      // to the radiation boundary
cell = 1;

Point(1) = {-reach, 0, 0, cell};
Point(2) = {0, 0, 0, cell};
Point(3) = {chamber, 0, 0, cell};
Point(4) = {chamber, -depth, 0, 1.5 * cell};
Point(5) = {-reach, -depth, 0, 1.5 * cell};
Point(6) = {0, -immersion, 0, cell};
For i In {1 : 5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1 : 5};
Plane Surface(1) = {1};
Line(6) = {2, 6};
Curve{6} In Surface{1};
Recombine Surface{1};

Physical Curve("body") = {6};
Physical Curve("screen") = {6};
Physical Curve("free_surface") = {1, 2};
Physical Curve("chamber") = {2};
Physical Curve("wall") = {3};
Physical Curve("bottom") = {4};
Physical Curve("radiation") = {5};
Physical Surface("fluid") = {1};
