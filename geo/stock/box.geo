// A floating rectangle. Lengths are in metres, with still water at y = 0.

beam = 2; // The width
draft = 1; // From still water down to the bottom

If (beam <= 0 || draft <= 0)
  Error("beam and draft must be positive"); Abort;
EndIf

high = 10 * beam;
xs[] = {-beam / 2, -beam / 2, beam / 2, beam / 2};
ys[] = {high, -draft, -draft, high};
detail = Min(beam, draft);
