// The meridian of the RM3 wave energy converter: a float round a spar with a plate, and 5 cm of water
// between them. Each row lists the corners of one part, as radius, height and size of the cells.
spar[] = {0, -29, 2,   15, -29, 1,   15, -28.9, 1,   3, -28.9, 2,   3, 0, 1};
ring[] = {3.05, 0, 1,   3.05, -3, 1,   5, -3, 1,   10, -2, 1,   10, 0, 1};
sea[] = {40, 0, 3,   40, -100, 15,   0, -100, 15};

corners[] = {spar[], ring[], sea[]};
count = #corners[] / 3;
For corner In {0 : count - 1}
  Point(corner + 1) = {corners[3 * corner], corners[3 * corner + 1], 0, corners[3 * corner + 2]};
EndFor
For side In {1 : count}
  Line(side) = {side, side == count ? 1 : side + 1};
EndFor
Curve Loop(1) = {1 : count};
Plane Surface(1) = {1};

Physical Surface("fluid") = {1};
Physical Curve("body_2") = {1 : 4};
Physical Curve("body_1") = {6 : 9};
Physical Curve("free_surface") = {5, 10};
Physical Curve("radiation") = {count - 2};
Physical Curve("bottom") = {count - 1};
Physical Curve("axis") = {count};
