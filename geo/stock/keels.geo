// A rectangle with a thin keel at each bilge. Lengths are in metres, with still water at y = 0.

beam = 2; // The width of the hull
draft = 1; // From still water down to the bottom of the hull
keel_length = beam / 10; // From root to tip
keel_angle = 45; // Degrees below the horizontal: 0 points outwards, 90 down

If (beam <= 0 || draft <= 0 || keel_length <= 0 || keel_angle < 0 || keel_angle > 90)
  Error("beam, draft and keel_length must be positive, and keel_angle from 0 to 90"); Abort;
EndIf

high = 10 * beam;
xs[] = {-beam / 2, -beam / 2, beam / 2, beam / 2};
ys[] = {high, -draft, -draft, high};
detail = Min(Min(beam, draft), 3 * keel_length);

keel_roots[] = {1, 2};
tip_x = beam / 2 + keel_length * Cos(keel_angle * Pi / 180);
tip_y = -draft - keel_length * Sin(keel_angle * Pi / 180);
