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
assert_error(@() tfq.grid_rules(V, F, {0:1, 0:1}, 1), 'tfq:grid_rules:badArgument', 'cell array');
assert_error(@() tfq.grid_rules(V, F, {0:1, [0 2 1], 0:1}, 1), 'tfq:grid_rules:badArgument', 'y must increase.*plane 3');
assert_error(@() tfq.grid_rules(V, F, {0:2000, 0:2000, 0:2000}, 1), 'tfq:grid_rules:tooLarge', '2000 by 2000');
assert_error(@() tfq.grid_rules(V, F, uneven(), 1, 'Cells', 13), 'tfq:grid_rules:badIndex', 'Cells');
assert_error(@() tfq.grid_surface_rules(V, F, {0:1, 'ab', 0:1}, 1), 'tfq:grid_surface_rules:badArgument', 'along y');
assert_error(@() tfq.level_set_solid(ones(3, 4, 3), uneven()), 'tfq:level_set_solid:badArgument', '4-by-3-by-3');
assert_error(@() tfq.level_set_solid(NaN(4, 3, 3), uneven()), 'tfq:level_set_solid:notFinite', '\(1, 1, 1\)');
assert_error(@() tfq.clip(V, F, [1 2 3]), 'tfq:clip:badArgument', 'm-by-4');
assert_error(@() tfq.clip(V, F, [0 0 0 1]), 'tfq:clip:badArgument', 'plane 1 has no normal');
end
