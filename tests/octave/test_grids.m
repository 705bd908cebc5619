function tests = test_grids()
% Cut grids, level sets and clipping.
tests = localfunctions();
end

function planes = uneven()
planes = {[0 1 1.5 3], [0; 1; 2], single([0 0.25 1])};
end

function test_volume_rules()
[V, F, boxes] = l_prism();
[X, w, owner, info] = tfq.grid_rules(V, F, uneven(), [3 1 2], 'Space', 'tensor');
assert_close(rule_moments(X, w, [3 1 2; 0 0 0]), box_moments(boxes, [3 1 2; 0 0 0]));
assert(isequal(info.state, repmat([1 1; 1 0; 2 0], [1 1 2])));
assert_close(info.fraction, repmat([1 1; 1 0; 1 / 3 0], [1 1 2]));
assert(isequal(diff(info.offsets), accumarray(owner, 1, [12 1])) && ~any(info.status) && isempty(info.failed_cells));
assert_close(info.volume, 3);
[Y, u, cells] = tfq.grid_rules(V, F, uneven(), [3 1 2], 'Space', 'tensor', 'Threads', 1);
assert(isequal({Y, u, cells}, {X, w, owner}));
end

function test_an_open_patch_has_only_surface_rules()
V = [0 0 0.5; 3 0 0.5; 0 2 0.5];
[X, w, normals] = tfq.grid_surface_rules(V, [1 2 3], uneven(), 1);
assert_close(w' * (X(:, 1) .* normals), [0 0 3]);
assert_error(@() tfq.grid_rules(V, [1 2 3], uneven(), 1), 'tfq:grid_rules:noVolume', 'one plane');
end

function test_subsets_and_kinds()
[V, F] = l_prism();
[~, w, owner] = tfq.grid_rules(V, F, uneven(), 4, 'Full', false, 'Kind', 'compact');
assert(isequal(unique(owner), [3; 9]) && numel(w) < 35);
assert_close(sum(w), 0.5);
[X, w, owner, info] = tfq.grid_rules(V, F, uneven(), [0; 3; 2], 'Cells', [1 9 5]);
assert(isequal(info.offsets([1 2 4]), [1; 2; numel(w) + 1]) && owner(end) == 9);
assert_close(w(2:end)' * X(2:end, 2).^3, 3 / 32);
[X, w] = tfq.grid_rules(V + 9, F, uneven(), 1);
assert(isequal(size(X), [0 3]) && isempty(w));
end

function test_a_negligible_piece_is_no_failure()
lastwarn('');
[~, w, ~, info] = tfq.grid_rules([0 0 0; eye(3)], [1 2 3; 1 2 4; 1 3 4; 2 3 4], {[0.25 1], [0.25 1], [0.5 - 1e-16, 1]}, 2);
assert(isempty(w) && strcmp(tfq.status_name(info.status), 'no_volume') && isempty(info.failed_cells));
assert(isempty(lastwarn()));
end

function test_surface_rules()
[V, F] = l_prism();
[X, w, N, owner, info] = tfq.grid_surface_rules(V, F, uneven(), 2, 'Space', 'tensor');
assert_close(sum(w), 14);
assert_close(w' * (X .* N), [3 3 3]);
assert(all(info.state(owner) > 0));
assert_close(sum(w(owner == 4)), 1.75);
end

function test_a_mesh_on_both_sides()
[V, F] = l_prism();
mesh = tfq.mesh_from_cells([0 0 0; 2 0 0; 0 2 0; 0 0 2; 0 0 -2], [1 2 3 4; 1 2 3 5]);
[~, w, owner, info] = tfq.grid_rules(V, F, mesh, 2, 'Side', 'outside');
assert_close(accumarray(owner, w), [1; 8] / 6);
assert(isequal(info.state, [2; 0]));
assert_close(info.fraction, [7 / 8; 0]);
[~, w, N, ~, info] = tfq.grid_surface_rules(V, F, mesh, 1, 'Beyond', true);
assert_close(accumarray(info.beyond + 1, w), [3; 0.5; 2]);
assert(all(N(info.beyond == 2, 3) == -1));
[X, w, N, cells] = tfq.grid_wall_rules(V, F, mesh, 1);
assert(all(cells(:, 1) == 1 & cells(:, 2) == 0));
assert_close(w' * N, [1.5 1.5 1.5]);
assert_close(sum(X, 2), 2 * ones(size(w)));
end

function test_labels_and_walls_in_the_plane()
V = [0 0; 3 0; 0 3];
E = [1 2; 2 3; 3 1];
[X, w, ~, ~, info] = tfq.grid_surface_rules(V, E, {-1:3, 0:3}, 2, 'Labels', [4 -2 4]);
assert_close([sum(w(info.label == 4)), sum(w(info.label == -2))], [6, sqrt(18)]);
assert(size(X, 2) == 2 && isequal(size(info.state), [4 3]));
[~, w, N, cells, info] = tfq.grid_wall_rules(V, E, {[0 1 3], [0 3]}, 1, 'Walls', [2 3]);
assert(isequal([N, cells, info.wall], [1 0 1 2 2]) && isequal(info.offsets, [1; 2; 2]));
assert_close(w, 2);
[~, w, N] = tfq.grid_surface_rules(V, [1 2], {0:3, 0:3}, 1);
assert_close(w' * N, [0 -3]);
end

function test_level_sets()
planes = uneven();
[x, y] = ndgrid(planes{:});
[V, F] = tfq.level_set_solid(x - y, planes);
[~, w] = tfq.rule(V, F, 0);
assert_close(w, 2);
[V, F] = tfq.level_set_solid(ones(4, 3, 3, 'int8'), planes);
assert(isequal(size(V), [0 3]) && isempty(F));
end

function test_clip()
[V, F] = l_prism();
[W, G] = tfq.clip(V, F, [0 0 1 0.5; -1 -1 0 -2]);
[~, w] = tfq.rule(W, G, 0);
assert_close(w, 0.5);
[W, G] = tfq.clip(V, F, [1 0 0 0]);
assert(isequal(size(W), [0 3]) && isempty(G));
end

function test_an_empty_solid()
for solid = {{zeros(0, 3), zeros(0, 3)}, {[], {}}, {struct('vertices', [], 'faces', [])}}
    [X, w, owner, info] = tfq.grid_rules(solid{1}{:}, uneven(), 2);
    assert(isequal(size([X, w, owner]), [0 5]) && isequal(info.state, zeros(3, 2, 2)) && ~any(info.fraction(:)));
    [X, w, normals] = tfq.grid_surface_rules(solid{1}{:}, uneven(), 2);
    [V, F] = tfq.clip(solid{1}{:}, [1 0 0 1]);
    assert(isequal(size([X, w, normals]), [0 7]) && isequal(size(V), [0 3]) && isempty(F));
    assert_error(@() tfq.rule(solid{1}{:}, 2), 'tfq:rule:noVolume', '.');
end
end

function test_refusals()
[V, F] = l_prism();
assert_error(@() tfq.grid_rules(V, F, {0:1}, 1), 'tfq:grid_rules:badArgument', 'cell array');
assert_error(@() tfq.grid_rules(V, F, {0:1, 0:1}, 1), 'tfq:grid_rules:badArgument', '3 columns.*cell array');
assert_error(@() tfq.grid_rules(V, F(2:end), uneven(), 1), 'tfq:grid_rules:openSurface', '.');
assert_error(@() tfq.rule(V, F, 1, 'Side', 'outside'), 'tfq:rule:badOption', 'cut grid');
surface = @(labels) tfq.grid_surface_rules(V, F, uneven(), 1, 'Labels', labels);
assert_error(@() surface(1:3), 'tfq:grid_surface_rules:badArgument', '3 labels for 8 faces');
assert_error(@() surface([1:7, NaN]), 'tfq:grid_surface_rules:badArgument', 'Labels.8. is NaN');
assert_error(@() tfq.grid_rules(V, F, {0:1, [0 2 1], 0:1}, 1), 'tfq:grid_rules:badArgument', 'y must increase.*plane 3');
assert_error(@() tfq.grid_rules(V, F, {0:2000, 0:2000, 0:2000}, 1), 'tfq:grid_rules:tooLarge', '2000 by 2000');
assert_error(@() tfq.grid_rules(V, F, uneven(), 1, 'Cells', 13), 'tfq:grid_rules:badIndex', 'Cells');
assert_error(@() tfq.grid_surface_rules(V, F, {0:1, 'ab', 0:1}, 1), 'tfq:grid_surface_rules:badArgument', 'along y');
assert_error(@() tfq.level_set_solid(ones(3, 4, 3), uneven()), 'tfq:level_set_solid:badArgument', '4-by-3-by-3');
assert_error(@() tfq.level_set_solid(NaN(4, 3, 3), uneven()), 'tfq:level_set_solid:notFinite', '\(1, 1, 1\)');
assert_error(@() tfq.clip(V, F, [1 2 3]), 'tfq:clip:badArgument', 'm-by-4');
assert_error(@() tfq.clip(V, F, [0 0 0 1]), 'tfq:clip:badArgument', 'plane 1 has no normal');
end
