function tests = test_level_sets()
% Level sets of any order.
tests = localfunctions();
end

function test_functions_and_values_agree()
phi = @(x, y, z) x.^2 + y.^2 + z.^2 - 1;
grid = {[0 0.4 0.7 1.2], [0 0.5 0.8 1 1.3], [0 0.2 0.9 1]};
[X, offsets] = tfq.level_set_nodes(grid, 2);
assert(isequal(offsets, (1:27:27 * 36 + 1)'));
[x, y, z] = ndgrid(grid{:});
at_nodes = phi(X(:, 1), X(:, 2), X(:, 3));
for S = [tfq.level_set(phi, 2), tfq.level_set(reshape(at_nodes, 27, []), 2), tfq.level_set(phi(x, y, z), 3)]
    [Y, w, ~, info] = tfq.grid_rules(S, grid, 1);
    assert_close(w' * Y(:, 3), pi / 16);
    assert(isequal(size(info.state), [3 4 3]) && info.state(1) == 1 && info.state(end) == 0);
end
assert_error(@() tfq.grid_rules(tfq.level_set(permute(x, [2 1 3]), 1), grid, 1), 'tfq:grid_rules:badArgument', 'ndgrid');
assert_error(@() tfq.grid_rules(tfq.level_set(reshape(at_nodes, 27, [])', 2), grid, 1), ...
             'tfq:grid_rules:badArgument', 'a column for each cell');
end

function test_labels_sides_and_walls_on_a_mesh()
mesh = tfq.mesh_from_polygons([0 0; 2 0; 2 2; 0 2], [1 2 3; 1 3 4]);
S = tfq.level_set({@(x, y) x.^2 + y.^2 - 4, @(x, y) 1 - x.^2 - y.^2}, 2);
[~, w, ~, ~, info] = tfq.grid_surface_rules(S, mesh, 2);
assert_close(accumarray(info.label, w), [pi; pi / 2]);
[~, w, owner, info] = tfq.grid_rules(S, mesh, 2, 'Side', 'outside', 'Kind', 'compact');
assert_close([accumarray(owner, w), info.fraction(:)], repmat([2 - 3 * pi / 8, 3 * pi / 16], 2, 1));
[~, w] = tfq.grid_wall_rules(S, mesh, 2);
assert_close(sum(w), 3);
end

function test_refusals()
grid = {[0 1], [0 1]};
assert_error(@() tfq.level_set(@(x, y) x, 11), 'tfq:level_set:badDegree', 'from 1 to 10');
assert_error(@() tfq.level_set('x - 1', 2), 'tfq:level_set:badArgument', 'must be a function');
assert_error(@() tfq.grid_rules(tfq.level_set(@(x, y) 1, 2), grid, 1), 'tfq:grid_rules:badArgument', 'for each entry');
assert_error(@() tfq.grid_rules(tfq.level_set(@(x, y) x ./ y, 1), grid, 1), 'tfq:grid_rules:notFinite', '1 is NaN');
assert_error(@() tfq.grid_rules(tfq.level_set(1:5, 1), grid, 1), 'tfq:grid_rules:badArgument', 'has 5 values');
end
