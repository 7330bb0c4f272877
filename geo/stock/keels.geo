// A rectangle with a thin keel at each bilge. Lengths are in metres, with still water at y = 0.

beam = 2; // The width of the hull
draft = 1; // From still water down to the bottom of the hull
keel_length = beam / 10; // From root to tip
keel_angle = 45; // Degrees below the horizontal: 0 points outwards, 90 down

If (beam <= 0 || draft <= 0 || keel_length <= 0 || keel_angle < 0 || keel_angle > 90)
  Error("beam, draft and keel_length must be positive, and keel_angle from 0 to 90"); Abort;
EndIf

right = beam / 2 + keel_length * Cos(keel_angle * Pi / 180); left = -right;
lowest = -draft - keel_length * Sin(keel_angle * Pi / 180);
detail = Min(Min(beam, draft), 3 * keel_length);

Point(1) = {-beam / 2, 0, 0};
Point(2) = {-beam / 2, -draft, 0};
Point(3) = {beam / 2, -draft, 0};
Point(4) = {beam / 2, 0, 0};
For i In {1 : 3}
  Line(i) = {i, i + 1};
EndFor
top[] = {1 : 3}; first = 1; last = 4;

// A keel is a curve in the water that belongs to the body. Its own group serves for --part.
Point(5) = {left, lowest, 0}; Line(4) = {2, 5};
Point(6) = {right, lowest, 0}; Line(5) = {3, 6};
plates[] = {4, 5};
Physical Curve("body") = {top[], plates[]};
Physical Curve("left_keel") = {4};
Physical Curve("right_keel") = {5};
