// The hull, heeled and cut at the surface. The lines above give its upright outline xs[], ys[]: from
// high above the water, down its left side and up its right, and so again for a second hull. They
// may give radii[], one for each segment and 0 if it is straight, and keels.

heel = 0; // Degrees anticlockwise about (0, 0)

If (!Exists(meridian))
  meridian = 0;
EndIf
If (!Exists(hulls_move_apart))
  hulls_move_apart = 0;
EndIf
If (meridian && (heel != 0 || hulls_move_apart))
  Error("a body of revolution is upright, and twin hulls make one ring; leave heel and bodies out, or --axisymmetric"); Abort;
EndIf

cos = Cos(heel * Pi / 180); sin = Sin(heel * Pi / 180);
For i In {0 : #xs[] - 1}
  x = xs[i]; xs[i] = x * cos - ys[i] * sin; ys[i] = x * sin + ys[i] * cos;
EndFor
If (Fabs(heel) > 80 || ys[0] <= 0 || ys[#ys[] - 1] <= 0)
  Error("heel must be from -80 to 80 degrees, and leave both sides above the water"); Abort;
EndIf

// The curves under water. wet_xs[], wet_ys[] are the points that bound them, from left to right.
tiny = 1e-6 * detail;
top[] = {}; hull[] = {}; gap_surface[] = {}; plates[] = {}; wet_xs[] = {}; wet_ys[] = {};
tags[] = {0}; last = 0; second_hull = 0;
For i In {1 : #xs[] - 1}
  dx = xs[i] - xs[i - 1]; dy = ys[i] - ys[i - 1]; chord = Hypot(dx, dy);
  If (chord > tiny && Min(ys[i - 1], ys[i]) < -tiny && (!meridian || xs[i] > tiny))
    // A meridian starts where the hull crosses the axis, or else on the surface above the gap.
    If (meridian && last == 0)
      first = newp; Point(first) = {0, Min(ys[i - 1], 0), 0};
      wet_xs[] += {0}; wet_ys[] += {Min(ys[i - 1], 0)};
      last = first;
    EndIf
    radius = 0;
    If (Exists(radii))
      radius = radii[i - 1];
    EndIf
    If (radius > 0)
      rise = Sqrt(radius^2 - chord^2 / 4) / chord;
      centre_x = xs[i] - dx / 2 - rise * dy; centre_y = ys[i] - dy / 2 + rise * dx;
    EndIf
    If (Max(ys[i - 1], ys[i]) >= -tiny)
      If (radius > 0)
        waterline_x = centre_x + dy / Fabs(dy) * Sqrt(Max(0, radius^2 - centre_y^2));
      Else
        waterline_x = xs[i] - ys[i] * dx / dy;
      EndIf
    EndIf

    If (ys[i - 1] >= -tiny)
      entry = newp; Point(entry) = {waterline_x, 0, 0};
      wet_xs[] += {waterline_x}; wet_ys[] += {0};
      If (last == 0)
        first = entry;
      Else
        curve = newc; Line(curve) = {last, entry};
        top[] += {curve}; gap_surface[] += {curve}; second_hull = #hull[];
      EndIf
      last = entry;
    EndIf

    x = xs[i]; y = ys[i];
    If (y >= -tiny)
      x = waterline_x; y = 0;
    EndIf
    next = newp; Point(next) = {x, y, 0};
    curve = newc;
    If (radius > 0)
      centre = newp; Point(centre) = {centre_x, centre_y, 0};
      Circle(curve) = {last, centre, next};
      If (xs[i - 1] + tiny < centre_x && centre_x < xs[i] - tiny)
        wet_xs[] += {centre_x}; wet_ys[] += {centre_y - radius};
      EndIf
    Else
      Line(curve) = {last, next};
    EndIf
    top[] += {curve}; hull[] += {curve}; wet_xs[] += {x}; wet_ys[] += {y};
    last = next;
  EndIf
  tags[i] = last;
EndFor

// A keel is a curve in the water that belongs to the body. Its own group serves for --part.
If (Exists(keel_roots))
  For side In {meridian : 1}
    x = (2 * side - 1) * tip_x;
    tip_xs[side] = x * cos - tip_y * sin; tip_ys[side] = x * sin + tip_y * cos;
    If (Max(tip_ys[side], ys[keel_roots[side]]) >= -tiny)
      Error("at this heel a keel leaves the water"); Abort;
    EndIf
    tip = newp; Point(tip) = {tip_xs[side], tip_ys[side], 0};
    curve = newc; Line(curve) = {tags[keel_roots[side]], tip};
    plates[] += {curve};
  EndFor
  If (!meridian)
    wet_xs[] = {tip_xs[0], wet_xs[]}; wet_ys[] = {tip_ys[0], wet_ys[]};
  EndIf
  wet_xs[] += {tip_xs[1]}; wet_ys[] += {tip_ys[1]};
EndIf

If (!hulls_move_apart)
  Physical Curve("body") = {hull[], plates[]};
ElseIf (second_hull == 0)
  Error("at this heel a hull leaves the water"); Abort;
Else
  Physical Curve("body_1") = {hull[{0 : second_hull - 1}]};
  Physical Curve("body_2") = {hull[{second_hull : #hull[] - 1}]};
EndIf
If (Exists(keel_roots))
  If (!meridian)
    Physical Curve("left_keel") = {plates[0]};
  EndIf
  Physical Curve("right_keel") = {plates[1 - meridian]};
EndIf

left = wet_xs[0]; right = left; lowest = 0; feet[] = {};
For i In {0 : #wet_xs[] - 1}
  left = Min(left, wet_xs[i]); right = Max(right, wet_xs[i]); lowest = Min(lowest, wet_ys[i]);
EndFor
If (meridian)
  left = -right;
EndIf
For i In {0 : #wet_xs[] - 1}
  If (wet_ys[i] < lowest + tiny)
    feet[] += {wet_xs[i]};
  EndIf
EndFor
