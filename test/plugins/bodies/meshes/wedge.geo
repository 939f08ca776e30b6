// A quarter of a thick ring, in millimetres. The meshes beside it are made by
//   gmsh -3 -order 2 -setnumber bricks 0 -format msh41 -bin wedge.geo -o tet2-41-binary.msh
// and the like, as their names say; `hex20` adds -setnumber incomplete 1.
DefineConstant[bricks = 0, incomplete = 0];
Mesh.SecondOrderIncomplete = incomplete;

Point(1) = {0, 0, 0};
Point(2) = {1000, 0, 0};
Point(3) = {2000, 0, 0};
Point(4) = {0, 2000, 0};
Point(5) = {0, 1000, 0};
Line(1) = {2, 3};
Circle(2) = {3, 1, 4};
Line(3) = {4, 5};
Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1, 3} = 2;
Transfinite Curve{2, 4} = 4;
Transfinite Surface{1};
If (bricks)
  Recombine Surface{1};
  made[] = Extrude {0, 0, 500} { Surface{1}; Layers{1}; Recombine; };
Else
  made[] = Extrude {0, 0, 500} { Surface{1}; Layers{1}; };
EndIf

Physical Volume("ring") = {made[1]};
Physical Volume("all") = {made[1]};
Physical Surface("inner wall") = {made[5]};
Physical Surface(7) = {made[3]};
Physical Curve("edge") = {1};
Physical Point("corner") = {3};
