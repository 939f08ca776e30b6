// A disc of unit radius in irregular quadrilaterals, made by gmsh -2 -order 2 disc.geo
Mesh.CharacteristicLengthMax = 0.15;
Mesh.RecombineAll = 1;
Point(1) = {0, 0, 0};
Point(2) = {1, 0, 0};
Point(3) = {0, 1, 0};
Point(4) = {-1, 0, 0};
Point(5) = {0, -1, 0};
Circle(1) = {2, 1, 3};
Circle(2) = {3, 1, 4};
Circle(3) = {4, 1, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Point{1} In Surface{1};
Physical Surface("sheet") = {1};
Physical Curve("rim") = {1:4};
Physical Point("middle") = {1};
