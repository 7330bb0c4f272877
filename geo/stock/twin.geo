// Two rectangular hulls side by side. Lengths are in metres, with still water at y = 0.

beam = 2; // The width of each hull
draft = 1; // From still water down to the bottoms
gap = beam / 2; // The width of the water between them
bodies = 1; // 1 if the hulls are joined, 2 if they move apart

If (beam <= 0 || draft <= 0 || gap <= 0 || (bodies != 1 && bodies != 2))
  Error("beam, draft and gap must be positive, and bodies 1 or 2"); Abort;
EndIf

inner = gap / 2; outer = inner + beam;
high = 20 * outer;
xs[] = {-outer, -outer, -inner, -inner, inner, inner, outer, outer};
ys[] = {high, -draft, -draft, high, high, -draft, -draft, high};
detail = Min(Min(beam, draft), 2 * gap);
hulls_move_apart = bodies == 2;
