// An L-shaped bracket with a fillet and an eye, in millimetres. To make bracket.msh again:
//   gmsh -2 bracket.geo
coarse = 4;
fine = 1.2;

Point(1) = {0, 0, 0, coarse};
Point(2) = {100, 0, 0, coarse};
Point(3) = {100, 80, 0, coarse};
Point(4) = {80, 80, 0, fine};
Point(5) = {60, 80, 0, coarse};
Point(6) = {60, 52, 0, fine};
Point(7) = {48, 52, 0, fine};
Point(8) = {48, 40, 0, fine};
Point(9) = {0, 40, 0, coarse};
Point(10) = {88, 80, 0, fine};
Point(11) = {72, 80, 0, fine};

Line(1) = {1, 2};
Line(2) = {2, 3};
Circle(3) = {3, 4, 5};
Line(4) = {5, 6};
Circle(5) = {6, 7, 8};
Line(6) = {8, 9};
Line(7) = {9, 1};
Circle(8) = {10, 4, 11};
Circle(9) = {11, 4, 10};
Curve Loop(1) = {1:7};
Curve Loop(2) = {8, 9};
Plane Surface(1) = {1, 2};
Recombine Surface{1};

Physical Curve("wall") = {7};
Physical Curve("eye") = {8, 9};
Physical Surface("bracket") = {1};
