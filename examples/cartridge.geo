// A filter cartridge in its housing, in millimetres. Oil enters the housing by a port in its side, crosses the porous
// sleeve, and leaves along the core. The sleeve's lower end stands on the floor, and a solid cap closes its upper end.
//   gmsh -3 cartridge.geo
SetFactory("OpenCASCADE");
core = 14; sleeve = 26; housing = 38; height = 60; cap = 6; lid = 78; port = 9;

Cylinder(1) = {0, 0, 0, 0, 0, lid, housing};
Cylinder(2) = {0, 0, 40, -housing - 16, 0, 0, port};
BooleanUnion(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
Cylinder(4) = {0, 0, 0, 0, 0, height + cap, sleeve};
BooleanDifference(5) = {Volume{3}; Delete;}{Volume{4}; Delete;};

Cylinder(6) = {0, 0, 0, 0, 0, height, sleeve};
Cylinder(7) = {0, 0, 0, 0, 0, height, core};
BooleanDifference(8) = {Volume{6}; Delete;}{Volume{7}; Delete;};
Cylinder(9) = {0, 0, -14, 0, 0, height + 14, core};

// Volumes that meet must share their surface.
BooleanFragments{Volume{5, 8, 9}; Delete;}{}

e = 0.1;
Physical Volume("oil") = {5, 9};
Physical Volume("sleeve") = {8};
Physical Surface("inlet") = Surface In BoundingBox{-housing - 16 - e, -port - e, 0, -housing - 16 + e, port + e, lid};
Physical Surface("outlet") = Surface In BoundingBox{-core - e, -core - e, -14 - e, core + e, core + e, -14 + e};

Mesh.CharacteristicLengthMax = 14;
Mesh.ElementOrder = 2;
Mesh.HighOrderOptimize = 1;
