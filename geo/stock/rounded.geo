// A rectangle with rounded bilges. Lengths are in metres, with still water at y = 0.

beam = 2; // The width
draft = 1; // From still water down to the bottom
bilge_radius = Min(beam / 2, draft) / 3; // Up to half the beam and the draft, for a semicircle

r = bilge_radius;
If (r <= 0 || r > Min(beam / 2, draft))
  Error("beam and draft must be positive, and bilge_radius above 0 and at most %g", Min(beam / 2, draft)); Abort;
EndIf

high = 10 * beam;
xs[] = {-beam / 2, -beam / 2, r - beam / 2, beam / 2 - r, beam / 2, beam / 2};
ys[] = {high, r - draft, -draft, -draft, r - draft, high};
radii[] = {0, r, 0, r, 0};
detail = Min(Min(beam, draft), 2 * r);

// Curved cells, so that the arcs are solved and not their chords.
Mesh.ElementOrder = 4;
Mesh.MinimumCirclePoints = 24;
