// A lifting lug, in millimetres. Mesh it with: gmsh -3 -order 2 lug.geo
Mesh.CharacteristicLengthMax = 28;

Point(1) = {0, -30, 0};
Point(2) = {80, -30, 0};
Point(3) = {110, 0, 0};
Point(4) = {80, 30, 0};
Point(5) = {0, 30, 0};
Point(6) = {80, 0, 0};
Point(7) = {80, -14, 0};
Point(8) = {94, 0, 0};
Point(9) = {80, 14, 0};
Point(10) = {66, 0, 0};

Line(1) = {1, 2};
Circle(2) = {2, 6, 3};
Circle(3) = {3, 6, 4};
Line(4) = {4, 5};
Line(5) = {5, 1};
Circle(6) = {7, 6, 8};
Circle(7) = {8, 6, 9};
Circle(8) = {9, 6, 10};
Circle(9) = {10, 6, 7};
Transfinite Curve{6:9} = 3;

Curve Loop(1) = {1:5};
Curve Loop(2) = {6:9};
Plane Surface(1) = {1, 2};
made[] = Extrude {0, 0, 12} { Surface{1}; };

Physical Volume("steel") = {made[1]};
Physical Surface("root") = {made[6]};
Physical Surface("bearing") = Surface In BoundingBox{79, -15, -1, 95, 15, 13};
