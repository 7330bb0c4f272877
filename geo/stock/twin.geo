// Two rectangular hulls side by side. Lengths are in metres, with still water at y = 0.

beam = 2; // The width of each hull
draft = 1; // From still water down to the bottoms
gap = beam / 2; // The width of the water between them
bodies = 1; // 1 if the hulls are joined, 2 if they move apart

If (beam <= 0 || draft <= 0 || gap <= 0 || (bodies != 1 && bodies != 2))
  Error("beam, draft and gap must be positive, and bodies 1 or 2"); Abort;
EndIf

right = gap / 2 + beam; left = -right; lowest = -draft;
detail = Min(Min(beam, draft), 2 * gap);

For hull In {0 : 1}
  x = left + hull * (beam + gap);
  Point(4 * hull + 1) = {x, 0, 0};
  Point(4 * hull + 2) = {x, -draft, 0};
  Point(4 * hull + 3) = {x + beam, -draft, 0};
  Point(4 * hull + 4) = {x + beam, 0, 0};
EndFor
For i In {1 : 7}
  Line(i) = {i, i + 1};
EndFor
top[] = {1 : 7}; first = 1; last = 8;
gap_surface[] = {4};

If (bodies == 1)
  Physical Curve("body") = {1 : 3, 5 : 7};
Else
  Physical Curve("body_1") = {1 : 3};
  Physical Curve("body_2") = {5 : 7};
EndIf
