// gmsh -2 examples/ripple.geo
// A channel over a bed with a ripple, in millimetres.
Point(1) = {0, -4, 0, 2.5};  Point(2) = {20, -4, 0, 2.5};
Point(3) = {20, 0, 0, 1.5};  Point(4) = {14, 0, 0, 0.8};
Point(5) = {10, -5, 0};      Point(6) = {6, 0, 0, 0.8};  Point(7) = {0, 0, 0, 1.5};
Point(8) = {20, 5, 0, 1.5};  Point(9) = {0, 5, 0, 1.5};
Line(1) = {1, 2};  Line(2) = {2, 3};  Line(3) = {3, 4};  Circle(4) = {4, 5, 6};  Line(5) = {6, 7};  Line(6) = {7, 1};
Line(7) = {3, 8};  Line(8) = {8, 9};  Line(9) = {9, 7};
Curve Loop(1) = {1, 2, 3, 4, 5, 6};     Plane Surface(1) = {1};
Curve Loop(2) = {-5, -4, -3, 7, 8, 9};  Plane Surface(2) = {2};
Physical Surface("bed") = {1};
Physical Surface("water") = {2};
Physical Curve("inlet") = {9};
Physical Curve("outlet") = {7};
Physical Curve("surface") = {8};
Mesh.ElementOrder = 2;
