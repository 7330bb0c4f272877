// A hull with sloping sides. Lengths are in metres, with still water at y = 0.

beam = 2; // The width at the waterline
draft = 1; // From still water down to the bottom
bottom_width = beam / 2; // 0 for a wedge; more than the beam for sides that lean inwards

If (beam <= 0 || draft <= 0 || bottom_width < 0)
  Error("beam and draft must be positive, and bottom_width must not be negative"); Abort;
EndIf

// The sides keep their slope above the water, but stop before they meet.
flare = (beam - bottom_width) / 2 / draft;
high = 10 * beam;
If (flare < 0)
  high = Min(high, -0.999 * beam / 2 / flare);
EndIf
xs[] = {-beam / 2 - flare * high, -bottom_width / 2, bottom_width / 2, beam / 2 + flare * high};
ys[] = {high, -draft, -draft, high};
detail = Min(beam, draft);
