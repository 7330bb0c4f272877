// The water. The lines above give it the section's extent (left, right, lowest), the length of
// its shortest feature (detail), and the curves top[] that lead from the point first to the
// point last, both on the surface. They may also give gap_surface[], plates[] and hole[].

size = Max((right - left) / 2, -lowest);
depth = 10 * size; // Of the water
margin = 3 * size; // From the section to each radiation boundary
cell = Max(detail / 5, size / 20); // The size of the cells on the section
surface_cell = size / 3; // The size of the cells at the ends of the free surface

If (depth <= -lowest)
  Error("depth must be more than %g, the depth of the section's lowest point", -lowest); Abort;
EndIf
If (margin <= 0 || Min(cell, surface_cell) < Max(size, margin / 3) / 300)
  Error("margin must be positive, and cell and surface_cell at least %g", Max(size, margin / 3) / 300); Abort;
EndIf

MeshSize{Point{:}} = cell;
p = newp;
bed_cell = Max(surface_cell, Min(depth / 6, margin));
Point(p) = {right + margin, 0, 0, surface_cell};
Point(p + 1) = {right + margin, -depth, 0, bed_cell};
Point(p + 2) = {left - margin, -depth, 0, bed_cell};
Point(p + 3) = {left - margin, 0, 0, surface_cell};

c = newc;
Line(c) = {last, p};
Line(c + 1) = {p, p + 1};
Line(c + 2) = {p + 1, p + 2};
Line(c + 3) = {p + 2, p + 3};
Line(c + 4) = {p + 3, first};
Curve Loop(1) = {top[], c : c + 4};

If (Exists(hole))
  Curve Loop(2) = {hole[]};
  Plane Surface(1) = {1, 2};
Else
  Plane Surface(1) = {1};
EndIf
If (Exists(plates))
  Curve{plates[]} In Surface{1};
EndIf
Recombine Surface{1};

Physical Curve("free_surface") = {c, c + 4};
If (Exists(gap_surface))
  Physical Curve("free_surface") += {gap_surface[]};
EndIf
Physical Curve("radiation") = {c + 1, c + 3};
Physical Curve("bottom") = {c + 2};
Physical Surface("fluid") = {1};
