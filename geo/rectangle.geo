// The paper's floating rectangle. Lengths are in metres, with still water at y = 0.
// The mesh is not refined at the bilges: the enrichment takes care of those.

beam = 2;
draft = 1;
depth = 40;
margin = 6;          // from the body to each radiation boundary

cell = 0.25;         // cell size on the body
surface_cell = 0.45; // at the ends of the free surface
bed_cell = 4;        // on the bed
scale = 1;           // multiplies all three, for a study of convergence
Mesh.MeshSizeFactor = scale;

b = beam / 2; reach = b + margin;
Point(1) = {-reach, 0, 0, surface_cell};
Point(2) = {-b, 0, 0, cell};
Point(3) = {-b, -draft, 0, cell};
Point(4) = {b, -draft, 0, cell};
Point(5) = {b, 0, 0, cell};
Point(6) = {reach, 0, 0, surface_cell};
Point(7) = {reach, -depth, 0, bed_cell};
Point(8) = {-reach, -depth, 0, bed_cell};
For i In {1 : 8}
  Line(i) = {i, i % 8 + 1};
EndFor
Curve Loop(1) = {1 : 8};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {2, 3, 4};
Physical Curve("free_surface") = {1, 5};
Physical Curve("radiation") = {6, 8};
Physical Curve("bottom") = {7};
Physical Surface("fluid") = {1};
