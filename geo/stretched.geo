// Half of a floating rectangle, in three blocks of cells that grow away from its bilge.
// Lengths are in metres, with still water at y = 0.

half_beam = 1;
draft = 1;
depth = 10;
reach = 5;    // from the centre line to the radiation boundary

n = 4;        // cells along each side of the body; each longer side has twice as many
stretch = 4;  // the last cell of a longer side over the first, so 1 gives even cells

Point(1) = {0, -depth, 0};     Point(2) = {half_beam, -depth, 0};  Point(3) = {reach, -depth, 0};
Point(4) = {0, -draft, 0};     Point(5) = {half_beam, -draft, 0};  Point(6) = {reach, -draft, 0};
Point(7) = {half_beam, 0, 0};  Point(8) = {reach, 0, 0};

// The short sides, and then the longer ones, each drawn away from the body.
Line(1) = {1, 2};  Line(2) = {4, 5};  Line(3) = {5, 7};  Line(4) = {6, 8};
Line(5) = {2, 3};  Line(6) = {5, 6};  Line(7) = {7, 8};
Line(8) = {4, 1};  Line(9) = {5, 2};  Line(10) = {6, 3};
Transfinite Curve{1 : 4} = n + 1;
Transfinite Curve{5 : 10} = 2 * n + 1 Using Progression stretch ^ (1 / (2 * n - 1));

Curve Loop(1) = {1, -9, -2, 8};
Curve Loop(2) = {5, -10, -6, 9};
Curve Loop(3) = {6, 4, -7, -3};
For block In {1 : 3}
  Plane Surface(block) = {block};
  Transfinite Surface{block};
  Recombine Surface{block};
EndFor

Physical Curve("body") = {2, 3};
Physical Curve("free_surface") = {7};
Physical Curve("radiation") = {4, 10};
Physical Curve("bottom") = {1, 5};
Physical Curve("symmetry") = {8};
Physical Surface("fluid") = {1 : 3};
