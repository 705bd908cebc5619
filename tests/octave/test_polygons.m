function tests = test_polygons()
% Polygons with holes, tensor-product rules on them, and faces whose fans fold.
tests = localfunctions();
end

function test_holes_turn_either_way()
outline = [0 0; 5 0; 5 3; 0 3];
hole = [1 1; 2 1; 2 2; 1 2];
for rings = {{outline, hole}, {int32(flipud(hole)); single(outline)}}
    [X, w, info] = tfq.polygon_rule(rings{1}, 4);
    assert(numel(w) <= tfq.polygon_space_size(4) && all(w > 0) && ~any(all(abs(X - 1.5) <= 0.5, 2)));
    assert_close(w' * prod(X, 2).^2, 375 - 49 / 9);
    assert_close(info.volume, 14);
end
assert_error(@() tfq.polygon_rule({outline, hole + 1.5}, 2), 'tfq:polygon_rule:selfIntersection', 'crosses');
assert_error(@() tfq.polygon_rule({outline, 'hole'}, 2), 'tfq:polygon_rule:badArgument', 'P\{2\}');
assert_error(@() tfq.polygon_rule(cell(1, 2), 2), 'tfq:polygon_rule:badArgument', 'P\{1\}');
assert_error(@() tfq.polygon_rule({}, 2), 'tfq:polygon_rule:badArgument', 'one ring');
end

function test_rows_of_nan_separate_rings()
P = [0 0; 0 4; 4 4; 4 0; NaN NaN; 1 1; 2 1; 2 3; 1 3];
for rings = {P, [P; NaN NaN], single(P)}
    [X, w] = tfq.polygon_rule(rings{1}, 2);
    assert_close([sum(w), w' * X], [14, 29, 28]);
end
P(5, 1) = 0;
assert_error(@() tfq.polygon_rule(P, 2), 'tfq:polygon_rule:notFinite', 'not finite');
end

function test_tensor_products_have_a_degree_for_each_axis()
[X, w] = tfq.polygon_rule([0 0; 2 0; 2 1; 1 1; 1 2; 0 2], [3 1], 'Space', 'tensor');
assert(numel(w) <= 8 && tfq.polygon_space_size([3 1], 'Space', 'tensor') == 8);
assert_close(w' * (X(:, 1).^3 .* X(:, 2)), 2 + 3 / 8);
[~, w] = tfq.polygon_rule([0 0; 2 0; 2 1; 0 1], 3, 'Space', 'tensor');
assert_close(w, ones(4, 1) / 2);
assert_error(@() tfq.polygon_space_size(11, 'Space', 'tensor'), 'tfq:polygon_space_size:badDegree', 'along x');
end

function test_a_fan_that_folds_is_no_silent_rule()
V = [0 0 0; 1 0 0; 1 0.1 0; 0.1 0.1 1e-9; 0.1 1 0; 0 1 0];
[~, w] = tfq.face_rules(V, {{1:6}}, 2);
assert_close(sum(w), 0.19);
V(4, 3) = 0.05;
[~, w, normals] = with_warning(@() tfq.face_rules(V, {{1:6}}, 2), 'tfq:face_rules:someFailed', 'folds');
assert_close(w' * normals(:, 3), 0.19);
[~, w, normals] = with_warning(@() tfq.face_rules(V, {{1:6}}, 2, 'Mend', 1), 'tfq:face_rules:mended', 'mended');
assert_close(w' * normals(:, 3), 0.19);
end
