// A plate of no thickness. Lengths are in metres, with still water at y = 0.

length = 2; // From edge to edge
angle = 0; // Degrees below the horizontal, from its left edge: 90 is a vertical barrier
submergence = length / 4; // The depth of its upper edge; 0 reaches the surface

If (length <= 0 || angle < 0 || angle > 90 || submergence < 0 || submergence + angle == 0)
  Error("length must be positive, angle from 0 to 90, and the plate under water"); Abort;
EndIf

right = length / 2 * Sin((90 - angle) * Pi / 180); left = -right;
lowest = -submergence - length * Sin(angle * Pi / 180);
detail = length / 2;

Point(1) = {left, -submergence, 0};
Point(2) = {right, lowest, 0};
Line(1) = {1, 2};
plates[] = {1};
Physical Curve("body") = {1};

// The two halves of the free surface meet at the plate, or above it.
first = 1;
If (submergence > 0)
  first = 3;
  Point(3) = {0, 0, 0};
EndIf
last = first; top[] = {};
