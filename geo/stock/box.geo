// A floating rectangle. Lengths are in metres, with still water at y = 0.

beam = 2; // The width
draft = 1; // From still water down to the bottom

If (beam <= 0 || draft <= 0)
  Error("beam and draft must be positive"); Abort;
EndIf

Point(1) = {-beam / 2, 0, 0};
Point(2) = {-beam / 2, -draft, 0};
Point(3) = {beam / 2, -draft, 0};
Point(4) = {beam / 2, 0, 0};
For i In {1 : 3}
  Line(i) = {i, i + 1};
EndFor
top[] = {1 : 3}; first = 1; last = 4;
Physical Curve("body") = {top[]};

left = -beam / 2; right = beam / 2; lowest = -draft;
detail = Min(beam, draft);
