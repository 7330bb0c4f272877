// A hull with sloping sides. Lengths are in metres, with still water at y = 0.

beam = 2; // The width at the waterline
draft = 1; // From still water down to the bottom
bottom_width = beam / 2; // 0 for a wedge; more than the beam for sides that lean inwards

If (beam <= 0 || draft <= 0 || bottom_width < 0)
  Error("beam and draft must be positive, and bottom_width must not be negative"); Abort;
EndIf

xs[] = {-beam, -bottom_width, bottom_width, beam}; ys[] = {0, -draft, -draft, 0};
If (bottom_width == 0)
  xs[] = {-beam, 0, beam}; ys[] = {0, -draft, 0};
EndIf
first = 1; last = #xs[];
For i In {1 : last}
  Point(i) = {xs[i - 1] / 2, ys[i - 1], 0};
EndFor
For i In {1 : last - 1}
  Line(i) = {i, i + 1};
EndFor
top[] = {1 : last - 1};
Physical Curve("body") = {top[]};

right = Max(beam, bottom_width) / 2; left = -right; lowest = -draft;
detail = Min(beam, draft);
