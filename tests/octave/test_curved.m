function tests = test_curved()
% Isoparametric cells, and Bezier sides.
tests = localfunctions();
end

function [V, cells] = two_triangles()
% The unit square, with the parabola y = 1 + x (1 - x) for its top.
V = [0 0; 1 0; 1 1; 0 1; 0.5 0; 1 0.5; 0.5 1.25; 0 0.5; 0.5 0.5];
cells = [1 2 3 5 6 9; 1 3 4 9 7 8];
end

function test_every_call_follows_an_order()
[V, cells] = two_triangles();
mesh = tfq.mesh_from_cells(V, cells, 'Order', 2);
assert_close(tfq.integrate(@(x, y) x, mesh, 1), 7 / 12);
[~, w, owner] = tfq.mesh_rules(mesh, 3, 'Kind', 'compact', 'Cells', 2);
assert_close([sum(w), owner(1)], [2 / 3, 2]);
[X, w, normals, face, info] = tfq.face_rules(mesh, 1);
assert_close(info.cell_signs{2} * subsref(accumarray(face, w .* X(:, 2) .* normals(:, 2)), ...
                                          substruct('()', info.cell_faces(2))), 2 / 3);
coarse = struct('parent', struct('parent', mesh, 'partition', [2 1]), 'partition', [1 1]);
for same = {coarse, tfq.mesh_geometry(mesh), tfq.mesh_from_polyhedra(mesh), tfq.mesh_from_partition(mesh, [1 1])}
    p = tfq.validate(same{1});
    assert_close([p.volume, p.high], [7 / 6, 1, 1.25]);
end
assert_close(tfq.integrate(@(x, y) 1 + 0 * x, tfq.mesh_geometry(mesh, 'Cells', 2), 0), 2 / 3);
mesh.vertices(7, 2) = 0.75;
assert_close(tfq.integrate(@(x, y) 1 + 0 * x, mesh, 0), 5 / 6);
end

function test_folds_and_bad_orders_are_named()
[V, cells] = two_triangles();
V(7, 2) = 0.4;
mesh = tfq.mesh_from_cells(V, cells, 'Order', [2 2]);
[~, w] = with_warning(@() tfq.mesh_rules(mesh, 1), 'tfq:mesh_rules:someFailed', 'cell 2: its Jacobian changes sign');
assert_close(sum(w), 0.5);
assert_error(@() tfq.edge_rules(mesh, [1 2], 2), 'tfq:edge_rules:badArgument', 'curved');
assert_error(@() tfq.mesh_from_cells(V, cells, 'Order', 1.5), 'tfq:mesh_from_cells:badOption', 'Order has 1.5');
assert_error(@() tfq.mesh_from_cells(V, cells, 'Order', 3), 'tfq:mesh_from_cells:badArgument', 'cell 1: it has 6 nodes');
end

function test_curves_replace_sides()
arc = [0 1 1; 1 1 sqrt(1 / 2); 1 0 1];
[X, w] = tfq.polygon_rule([0 0; 1 0; 0 1], 2, 'Curves', {arc});
assert_close([sum(w), w' * prod(X, 2)], [pi / 4, 1 / 8]);
[~, w] = tfq.polygon_rule([0 0; 1 0; 0 1], 2, 'Curves', {});
assert_close(sum(w), 1 / 2);
g = tfq.mesh_geometry(tfq.mesh_from_polygons([0 0; 1 0; 0 1; 1 1], [1 2 3; 2 4 3], 'Curves', arc));
assert_close([g.cell_volume; g.face_area(2)], [pi / 4; 1 - pi / 4; pi / 2]);
assert_error(@() tfq.polygon_rule([0 0; 2 0; 0 1], 2, 'Curves', {arc}), 'tfq:polygon_rule:badArgument', 'curve 1 .* no side');
assert_error(@() tfq.polygon_rule([0 0; 1 0; 0 1], 2, 'Curves', {arc(:, 1:2)}), 'tfq:polygon_rule:badArgument', 'Curves\{1\}');
end

function test_a_plot_follows_the_curves()
[V, cells] = two_triangles();
shape = tfq_gateway('tfq.plot', tfq.mesh_from_cells(V, cells, 'Order', 2));
points = tfq.internal.outline(shape, [0 90]);
top = points(points(:, 2) > 1, :);
assert(size(unique(top, 'rows'), 1) > 10);
assert_close(top(:, 2), 1 + top(:, 1) .* (1 - top(:, 1)));
end
