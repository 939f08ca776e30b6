// A quarter of a thick ring, made by
//   gmsh -3 -order 2 ring.geo -o ring-tetrahedra.msh
//   gmsh -3 -order 2 -setnumber bricks 1 ring.geo -o ring-bricks.msh
DefineConstant[bricks = 0];
Mesh.SecondOrderIncomplete = 1;
Point(1) = {1, 0, 0};
Extrude {1, 0, 0} { Point{1}; Layers{3 - bricks}; }
If (bricks)
  sheet[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{1}; Layers{4}; Recombine; };
  made[] = Extrude {0, 0, 0.5} { Surface{sheet[1]}; Layers{1}; Recombine; };
Else
  sheet[] = Extrude {{0, 0, 1}, {0, 0, 0}, Pi / 2} { Curve{1}; Layers{6}; };
  made[] = Extrude {0, 0, 0.5} { Surface{sheet[1]}; Layers{1}; };
EndIf
Physical Volume("ring") = {made[1]};
Physical Surface("bore") = Surface In BoundingBox{-0.1, -0.1, -0.1, 1.1, 1.1, 0.6};
