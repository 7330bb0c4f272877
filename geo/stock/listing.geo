// Lists the whole outline that the lines above give, for --equilibrium. A row of three numbers is a
// point, with the radius of the segment that ends there. A row of four is a keel's root and tip.

For i In {0 : #xs[] - 1}
  radius = 0;
  If (i > 0 && Exists(radii))
    radius = radii[i - 1];
  EndIf
  Printf("%.17g %.17g %.17g", xs[i], ys[i], radius) >> "numbers.txt";
EndFor
If (Exists(keel_roots))
  For side In {0 : 1}
    root = keel_roots[side];
    Printf("%.17g %.17g %.17g %.17g", xs[root], ys[root], tip_xs[side], tip_ys[side]) >> "numbers.txt";
  EndFor
EndIf
