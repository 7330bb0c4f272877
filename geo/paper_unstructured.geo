// The paper's unstructured mesh (its Table 6): the right half of a rectangle of beam 2 m and
// draft 1 m, in water 40 m deep. As it stands this is mesh 2, for Q8. Mesh 1, for Q4, has
// hull = 75, surface = 1199, bed = 69 and sides = 59.

DefineConstant[
  hull = 10,       // cells along the bottom, and along the side
  surface = 199,   // cells along the free surface
  bed = 29,        // cells along the bed
  sides = 19       // cells down the symmetry line, and down the radiation boundary
];

// Twice the wavelength at the lowest frequency, omega^2 B / 2g = 0.1
end = 1 + 4 * Pi / 0.1;

Point(1) = {0, -1, 0};
Point(2) = {1, -1, 0};
Point(3) = {1, 0, 0};
Point(4) = {end, 0, 0};
Point(5) = {end, -40, 0};
Point(6) = {0, -40, 0};

// Each line runs the way its cells grow.
Line(1) = {2, 1};
Line(2) = {2, 3};
Line(3) = {3, 4};
Line(4) = {4, 5};
Line(5) = {6, 5};
Line(6) = {1, 6};
Transfinite Curve{1, 2} = hull + 1 Using Progression 1.1;
Transfinite Curve{3} = surface + 1;
Transfinite Curve{4, 6} = sides + 1 Using Progression 1.08;
Transfinite Curve{5} = bed + 1 Using Progression 1.05;

Curve Loop(1) = {6, 5, -4, -3, -2, 1};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Curve("body") = {1, 2};
Physical Curve("free_surface") = {3};
Physical Curve("radiation") = {4};
Physical Curve("bottom") = {5};
Physical Curve("symmetry") = {6};
Physical Surface("fluid") = {1};

Mesh.MshFileVersion = 4.1;
