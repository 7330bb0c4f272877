// A rectangle with rounded bilges. Lengths are in metres, with still water at y = 0.

beam = 2; // The width
draft = 1; // From still water down to the bottom
bilge_radius = Min(beam / 2, draft) / 3; // Up to half the beam and the draft, for a semicircle

r = bilge_radius;
If (r <= 0 || r > Min(beam / 2, draft))
  Error("beam and draft must be positive, and bilge_radius above 0 and at most %g", Min(beam / 2, draft)); Abort;
EndIf

// Down the left side, along the bottom and up the right. A flat of no length is left out.
xs[] = {-beam / 2, -beam / 2, r - beam / 2, beam / 2 - r, beam / 2, beam / 2};
ys[] = {0, r - draft, -draft, -draft, r - draft, 0};
first = 1; last = 1; top[] = {};
Point(1) = {xs[0], ys[0], 0};
For i In {1 : 5}
  If (Hypot(xs[i] - xs[i - 1], ys[i] - ys[i - 1]) > 1e-6 * r)
    Point(i + 1) = {xs[i], ys[i], 0};
    If (i == 2 || i == 4)
      Point(10 + i) = {(i - 3) * (beam / 2 - r), r - draft, 0};
      Circle(i) = {last, 10 + i, i + 1};
    Else
      Line(i) = {last, i + 1};
    EndIf
    top[] += {i}; last = i + 1;
  EndIf
EndFor
Physical Curve("body") = {top[]};

// Curved cells, so that the arcs are solved and not their chords.
Mesh.ElementOrder = 4;
Mesh.MinimumCirclePoints = 24;

left = -beam / 2; right = beam / 2; lowest = -draft;
detail = Min(Min(beam, draft), 2 * r);
