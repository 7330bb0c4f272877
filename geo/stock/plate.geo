// A plate of no thickness. Lengths are in metres, with still water at y = 0.

length = 2; // From edge to edge
angle = 0; // Degrees below the horizontal, from its left edge: 90 is a vertical barrier
submergence = length / 4; // The depth of its upper edge; 0 reaches the surface
heel = 0; // Degrees anticlockwise about (0, 0)

If (length <= 0 || angle < 0 || angle > 90 || submergence < 0 || submergence + angle == 0)
  Error("length must be positive, angle from 0 to 90, and the plate under water"); Abort;
EndIf
If (!Exists(meridian))
  meridian = 0;
EndIf
If (meridian && (angle != 0 || heel != 0))
  Error("only a level plate makes a body of revolution; leave angle and heel out, or --axisymmetric"); Abort;
EndIf

reach = length / 2 * Sin((90 - angle) * Pi / 180);
xs[] = {-reach, reach};
ys[] = {-submergence, -submergence - length * Sin(angle * Pi / 180)};
detail = length / 2;

cos = Cos(heel * Pi / 180); sin = Sin(heel * Pi / 180);
For i In {0 : 1}
  x = xs[i]; xs[i] = x * cos - ys[i] * sin; ys[i] = x * sin + ys[i] * cos;
EndFor
upper = ys[1] > ys[0]; lower = 1 - upper;
tiny = 1e-6 * detail;
If (ys[lower] > -tiny)
  Error("at this heel the plate is out of the water"); Abort;
EndIf

// The two halves of the free surface meet at the plate, or above it.
If (ys[upper] > -tiny)
  xs[upper] += (xs[lower] - xs[upper]) * ys[upper] / (ys[upper] - ys[lower]);
  ys[upper] = 0;
  first = upper + 1;
Else
  first = 3;
  Point(3) = {(xs[0] + xs[1]) / 2, 0, 0};
EndIf
last = first; top[] = {}; gap_surface[] = {};

Point(1) = {meridian ? 0 : xs[0], ys[0], 0};
Point(2) = {xs[1], ys[1], 0};
Line(1) = {1, 2};
plates[] = {1};
Physical Curve("body") = {1};
If (meridian)
  Line(2) = {1, 3};
  first = 1; top[] = {2}; axis[] = {2};
EndIf

left = Min(xs[0], xs[1]); right = Max(xs[0], xs[1]); lowest = ys[lower];
feet[] = {xs[lower]};
If (ys[upper] < lowest + tiny)
  feet[] = {left, right};
EndIf
