// The water. The lines above give it the section's extent (left, right, lowest), the x of its lowest
// points from left to right (feet[]), the length of its shortest feature (detail), and the curves
// top[] that lead from the point first to the point last, both on the surface. They also give the
// curves gap_surface[] and plates[], which may be none, and may give the curve loops holes[].
// If meridian is 1, only x >= 0 is meshed: first is then the lowest point on the axis, and top[]
// may hold curves axis[] that lie on it.

If (!Exists(meridian))
  meridian = 0;
EndIf

size = Max((right - left) / 2, -lowest);
// Gmsh has no infinity, so this stands for it.
inf = 1e300;
depth = inf; // The depth of the water, or inf for deep water

// In deep water, a section's mesh ends a margin below it, in a far field and not a bed.
deep = depth >= inf && !meridian;
bed_depth = deep ? 0 : depth;
bed_margin = bed_depth / 1000;

// A body of revolution gets a bed that its longest waves do not feel. For their wavenumber k, a bed
// at the depth h changes the added mass by about 0.3 size / (k^2 h^3) once k h is over 9, and that
// is kept to 1e-6. A wider margin then saves depth modes.
If (depth >= inf && meridian)
  deepest = 40000 * size;
  If (asked_wavenumber * deepest < 9)
    Error("the lowest frequency is too low for deep water round this body; give --set depth=H, or make it at least %.3g times as high",
          Sqrt(9 / (asked_wavenumber * deepest))); Abort;
  EndIf
  k = Min(lowest_wavenumber, lowest_wavenumber_times_size / size);
  bed_depth = Min(deepest, Max(100 * size, Max(9 / k, (3e5 * size / k^2)^(1 / 3))));
  decade = 10^Floor(Log10(bed_depth) - 1);
  bed_depth = decade * Ceil(bed_depth / decade);
  bed_margin = Max(bed_depth / 1000, Min(bed_depth / 100, 10 * size));
EndIf

margin = Max(3 * size, bed_margin); // From the section to each open boundary
cell = Max(detail / 5, size / 20); // The size of the cells on the section
surface_cell = size / 3; // The size of the cells at the ends of the free surface

If (!deep && bed_depth <= -lowest)
  Error("depth must be more than %g, the depth of the section's lowest point", -lowest); Abort;
EndIf
If (margin <= 0 || Min(cell, surface_cell) < Max(size, margin / 3) / 300)
  Error("margin must be positive, and cell and surface_cell at least %g", Max(size, margin / 3) / 300); Abort;
EndIf

// The box round the section reaches down to y = base. Far deeper water goes on below it, in layers.
base = -Max(10 * size, 2 * margin);
has_layers = !deep && bed_depth > -2 * base;
If (deep)
  base = lowest - margin;
ElseIf (!has_layers)
  base = -bed_depth;
EndIf
base_cell = Max(surface_cell, Min(-base / 6, margin));
clearance = lowest - base;
is_tight = !has_layers && clearance < Max(cell, base_cell);

MeshSize{Point{:}} = cell;
left_end = meridian ? 0 : left - margin;
p = newp;
Point(p) = {right + margin, 0, 0, surface_cell};
Point(p + 1) = {right + margin, base, 0, base_cell};
Point(p + 2) = {left_end, base, 0, base_cell};
If (!meridian)
  Point(p + 3) = {left_end, 0, 0, surface_cell};
EndIf

// Over a bed that is nearer than a cell, cells shrink towards each foot. A node lies under it, so
// that the cells of a long, thin gap are right-angled.
along_base[] = {p + 1};
If (is_tight)
  For i In {#feet[] - 1 : 0 : -1}
    If (feet[i] > left_end + 1e-6 * detail)
      under = newp; Point(under) = {feet[i], base, 0, cell};
      along_base[] += {under};
    EndIf
    Field[i + 2] = MathEval;
    Field[i + 2].F = Sprintf("%.17g + 0.4 * Sqrt((x - (%.17g))^2 + (y - (%.17g))^2)",
                             clearance, feet[i], (lowest + base) / 2);
  EndFor
  Field[1] = Min; Field[1].FieldsList = {2 : #feet[] + 1};
  Background Field = 1;
EndIf
along_base[] += {p + 2};

c = newc;
Line(c) = {last, p};
Line(c + 1) = {p, p + 1};
ends[] = {c + 1}; surface[] = {c, gap_surface[]};
If (meridian)
  Line(c + 2) = {p + 2, first};
  left_side[] = {c + 2}; on_axis[] = {c + 2};
  If (Exists(axis))
    on_axis[] += {axis[]};
  EndIf
Else
  Line(c + 2) = {p + 2, p + 3};
  Line(c + 3) = {p + 3, first};
  left_side[] = {c + 2, c + 3}; ends[] += {c + 2}; surface[] += {c + 3};
EndIf
bed[] = {};
For i In {1 : #along_base[] - 1}
  Line(c + 3 + i) = {along_base[i - 1], along_base[i]};
  bed[] += {c + 3 + i};
EndFor
loops[] = {newll};
Curve Loop(loops[0]) = {top[], c, c + 1, bed[], left_side[]};
If (Exists(holes))
  loops[] += {holes[]};
EndIf
Plane Surface(1) = {loops[]};
If (#plates[] > 0)
  Curve{plates[]} In Surface{1};
EndIf
// In a thin gap, Gmsh can fold the triangles that it joins into quadrilaterals.
If (!is_tight)
  Recombine Surface{1};
EndIf

// The flow varies ever more slowly with depth, so each layer is thicker than the one above.
If (has_layers)
  growth = 1.5;
  q = newp;
  Point(q) = {right + margin, -bed_depth, 0};
  Point(q + 1) = {left_end, -bed_depth, 0};
  l = newc;
  Line(l) = {p + 1, q};
  Line(l + 1) = {q, q + 1};
  Line(l + 2) = {p + 2, q + 1};
  loop = newll; Curve Loop(loop) = {l, l + 1, -(l + 2), -bed[0]};
  Plane Surface(2) = {loop};
  layers = Ceil(Log(1 + (growth - 1) * (bed_depth + base) / base_cell) / Log(growth));
  Transfinite Curve{l, l + 2} = layers + 1 Using Progression growth;
  Transfinite Curve{bed[0], l + 1} = 2 * Ceil((right + margin - left_end) / base_cell / 2) + 1;
  Transfinite Surface{2};
  Recombine Surface{2};
  ends[] += {l};
  If (meridian)
    on_axis[] += {l + 2};
  Else
    ends[] += {l + 2};
  EndIf
  bed[] = {l + 1};
EndIf

Physical Curve("free_surface") = {surface[]};
If (meridian)
  Physical Curve("axis") = {on_axis[]};
EndIf
If (deep)
  Physical Curve("far_field") = {ends[], bed[]};
Else
  Physical Curve("radiation") = {ends[]};
  Physical Curve("bottom") = {bed[]};
EndIf
Physical Surface("fluid") = {1 : 1 + has_layers};
