function tests = test_unions()
% The options Fill and NormalDegree, and groups of faces.
tests = localfunctions();
end

function [V, F] = two_cubes()
% They have an eighth of each in common.
[V, F] = unit_cube();
V = [V; V + 0.5];
F = [F; F + 8];
end

function test_bodies_that_overlap_need_the_union()
[V, F] = two_cubes();
assert_error(@() tfq.rule(V, F, 2), 'tfq:rule:selfIntersection', 'set fill to union');
[X, w] = tfq.rule(V, F, 2, 'Fill', 'union');
assert(abs(w' * X(:, 1) - 0.75 * 1.875) < 1e-14);
p = tfq.validate(V, F, 'Fill', 'union');
assert(abs(p.area - 10.5) < 1e-14 && p.mended == 0);
assert(tfq.contains(V, F, [0.75 0.75 0.75], 'Fill', 'union'));
[W, G] = tfq.clip(V, F, [1 0 0 0.75], 'Fill', 'union');
half = tfq.validate(W, G, 'Fill', 'even_odd');
assert(abs(half.volume - 0.9375) < 1e-14);
assert_error(@() tfq.rule(V, F, 2, 'Fill', 'both'), 'tfq:rule:badOption', 'union');
end

function test_rings_that_overlap_need_the_union()
square = [0 0; 2 0; 2 2; 0 2];
[~, w] = tfq.polygon_rule([square; NaN NaN; square + 1], 2, 'Fill', 'union');
assert(abs(sum(w) - 7) < 1e-14);
end

function test_a_capped_hole_gives_a_warning()
[V, F] = unit_cube();
assert_error(@() tfq.validate(V, F(2:end, :), 'Fill', 'union'), 'tfq:validate:openSurface', 'set mend to');
p = with_warning(@() tfq.validate(V, F(2:end, :), 'Fill', 'union', 'Mend', 0.3), 'tfq:validate:mended', 'holes');
assert(abs(p.volume - 1) < 1e-14 && abs(p.mended - 0.25) < 1e-14);
end

function test_a_group_of_faces_gets_one_rule()
% The side of a cone of height 1 over a polygon of 200 corners.
angles = 2 * pi * (1:200)' / 200;
V = [cos(angles), sin(angles), zeros(200, 1); 0 0 1];
F = [num2cell([1:200; 2:200 1; repmat(201, 1, 200)]', 2); {1:200}];
[X, w, normals, face] = tfq.face_rules(V, {F}, 2);
groups = [repmat(-4, 200, 1); 0];
[Y, u, turned, group] = tfq.face_rules(V, {F}, 2, 'Groups', groups, 'NormalDegree', 2);
w(face == 201) = 0;
assert(numel(u) <= 90 && all(u > 0) && all(group == 4));
assert(norm(turned' * (u .* Y(:, 1).^2 .* turned) - normals' * (w .* X(:, 1).^2 .* normals)) < 1e-13);
assert(norm(u' * turned + w' * normals) < 1e-13);
assert_error(@() tfq.face_rules(V, {F}, 2, 'Groups', groups / 3), 'tfq:face_rules:badIndex', 'Groups');
assert_error(@() tfq.face_rules(V, {F}, 2, 'Groups', groups, 'Faces', 1), 'tfq:face_rules:badArgument', 'exclude');
end
