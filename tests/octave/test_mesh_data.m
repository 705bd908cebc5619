function tests = test_mesh_data()
% Meshes as users hold them, and their measures.
tests = localfunctions();
end

function [forms, V, T] = block_in_every_form()
% A block of 2^3 unit cubes, as the arguments of a call.
[V, cells, G] = cube_mesh(2);
T = find(all(V < 2, 2)) + [0 1 4 3 9 10 13 12];
mesh = tfq.mesh_from_cells(V, T);
g = tfq.mesh_geometry(mesh);
foam = struct('vertices', V, 'faces', reshape(g.face_vertices, 4, [])', 'owner', g.face_neighbors(:, 1), ...
              'neighbour', g.face_neighbors(:, 2));
forms = {{V, cells}, {G}, {V, int32(T)}, {mesh}, {g}, {foam}, {struct('vertices', V, 'cells', T)}, ...
         {tfq.mesh_from_polyhedra(V, cells)}, {tfq.mesh_from_cells(V, num2cell(T, 2))}, ...
         {tfq.mesh_from_owners(V, foam.faces, foam.owner, foam.neighbour)}, {struct('parent', G, 'partition', 1:8)}};
end

function test_every_call_takes_every_form()
[forms, V, T] = block_in_every_form();
centers = V(T(:, 1), :) + 0.5;
for form = forms
    [X, w, owner] = tfq.mesh_rules(form{1}{:}, 1);
    assert_close(sparse(owner, 1:numel(w), w) * X, centers);
    g = tfq.mesh_geometry(form{1}{:});
    assert_close([g.cell_volume, g.cell_centroid, g.cell_diameter], [ones(8, 1), centers, repmat(sqrt(3), 8, 1)]);
    assert(numel(g.face_area) == 36 && size(g.edges, 1) == 54 && nnz(g.face_neighbors == 0) == 24);
    [M, exponents, info] = tfq.mesh_moments(form{1}{:}, 2);
    assert_close(M, repmat([1, (max(exponents(2:end, :), [], 2)' == 2) / 36], 8, 1));
    assert_close(info.face_moments, repmat([1 0 0 1/24 0 1/24], 36, 1));
    [~, w] = tfq.face_rules(form{1}{:}, 1);
    assert_close(sum(w), 36);
    assert(isequal(abs(cell2mat(tfq.face_signs(form{1}{:}))), ones(8, 6)));
end
end

function test_mixed_cells_and_triangulations()
V = [0 0 0; 1 0 0; 1 1 0; 0 1 0; 0 0 1; 1 0 1; 1 1 1; 0 1 1; 0.5 0.5 2; 0.5 0 2; 2 0 0; 2 0 1];
g = tfq.mesh_geometry(V, [1:8; 5:9, NaN(1, 3); 5 6 9 10, NaN(1, 4); 2 3 11 6 7 12, NaN(1, 2)]);
assert_close(g.cell_volume, [1; 1/3; 1/12; 1/2]);
assert(nnz(all(g.face_neighbors, 2)) == 3);
[V, ~, T] = unit_cube();
[~, w] = tfq.mesh_rules(triangulation(T, V), 1);
assert_close(sum(w), 1);
end

function test_partitions()
[V, cells, G] = cube_mesh(2);
parts = [1 2 2 1 NaN 3 3 3];
forms = {{V, cells, 'Partition', parts}, {tfq.mesh_from_partition(G, parts)}, ...
         {struct('parent', G, 'partition', parts')}};
for form = forms
    g = tfq.mesh_geometry(form{1}{:});
    assert_close(g.cell_volume, [2; 2; 3]);
end
[X, w] = tfq.mesh_rules(G, 3, 'Partition', parts, 'Cells', 3);
assert_contract(X, w, [1 0 1 2 2 2; 0 1 1 1 2 2], 3);
assert_error(@() tfq.mesh_rules(G, 1, 'Partition', 1:7), 'tfq:mesh_rules:badArgument', 'vector of 8 numbers');
assert_error(@() tfq.mesh_from_partition(G, [1:7, 1.5]), 'tfq:mesh_from_partition:badIndex', 'partition\(8\) is 1.5');
end

function test_part_0_is_an_error_that_names_both_readings()
[V, cells, G] = cube_mesh(2);
file = [tempname() '.vtu'];
calls = {'mesh_rules', {G, 1, 'Partition', 0:7}; 'face_rules', {V, cells, 1, 'Partition', int32(0:7)}
         'integrate', {@(x, y, z) x, G, 1, 'Partition', 0:7}; 'validate', {G, 'Partition', 0:7}
         'mesh_from_partition', {G, 0:7}; 'mesh_geometry', {struct('parent', G, 'partition', 0:7)}
         'mesh_moments', {G, 1, 'Partition', 0:7}; 'face_signs', {G, 'Partition', 0:7}
         'write_mesh', {file, G, 'Partition', 0:7}};
for call = calls'
    assert_error(@() feval(['tfq.' call{1}], call{2}{:}), ['tfq:' call{1} ':badIndex'], 'part.* 0.*METIS.*NaN');
end
for none = [NaN, -1, -7]
    [~, w, owner] = tfq.mesh_rules(G, 1, 'Partition', [none 1 1 2 2 2 none none]);
    assert_close(accumarray(owner, w), [2; 3]);
end
end

function test_a_partition_of_a_coarse_grid()
[V, cells] = cube_mesh(2);
coarse = struct('parent', struct('vertices', V, 'cells', {cells}), 'partition', [1 1 2 2 3 3 4 4]);
g = tfq.mesh_geometry(coarse, 'Partition', [2 1 2 2]);
assert_close([g.cell_volume, g.cell_centroid], [2, 1, 1.5, 0.5; 6, 1, 5 / 6, 7 / 6]);
end

function test_a_mesh_of_the_plane_may_have_a_third_column_of_zeros()
V = [0 0 0; 2 0 0; 2 1 0; 0 1 0; 3 0 0];
for cells = {{1:4, [2 5 3]}, [1:4; 2 5 3 NaN], [1 2 3; 1 3 4; 2 5 3]}
    mesh = tfq.mesh_from_cells(V, cells{1});
    for form = {{V, cells{1}}, {mesh}, {tfq.mesh_geometry(V, cells{1})}, {tfq.mesh_from_polygons(V, cells{1})}}
        [X, w] = tfq.mesh_rules(form{1}{:}, 1);
        assert_close([sum(w), w' * X(:, 1:2)], [5 / 2, 19 / 6, 7 / 6]);
    end
    assert_close([tfq.integrate(@(x, y) y, mesh, 1), tfq.integrate(@(x, y, z) y + z, mesh, 1)], [7 7] / 6);
    assert_error(@() tfq.validate(V, cells{1}), 'tfq:validate:noVolume', 'plane');
    assert_error(@() tfq.mesh_from_polygons(V + 1, cells{1}), 'tfq:mesh_from_polygons:badArgument', 'm-by-2');
end
end

function test_a_flat_cell_adds_nothing_and_is_no_failure()
mesh = tfq.mesh_from_cells([0 0 0; eye(3)], [2 2 2 2; 1 2 3 4; 1 2 3 3]);
lastwarn('');
[I, ~, of_cells] = tfq.integrate(@(x, y, z) x, mesh, 1);
assert_close([I; of_cells], [1; 0; 1; 0] / 24);
[~, ~, owner, info] = tfq.mesh_rules(mesh, 2);
assert(all(owner == 2) && isempty(info.failed_cells) && isempty(lastwarn()));
end

function test_tangled_cells_fail_in_every_form()
[x, y, z] = ndgrid([0 1.2 1], [0 1], [0 1]);
V = [x(:), y(:), z(:)];
T = [1; 2] + [0 1 4 3 6 7 10 9];
sides = [1 2 3 4; 5 6 7 8; 1 2 6 5; 2 3 7 6; 3 4 8 7; 4 1 5 8];
nested = {reshape(T(1, sides), 6, 4), reshape(T(2, sides), 6, 4)};
for form = {{V, T, 2}, {tfq.mesh_from_cells(V, T), 2}, {V, nested, 2}, {V, nested, 2, 'Cells', 2}}
    [~, ~, ~, info] = with_warning(@() tfq.mesh_rules(form{1}{:}), 'tfq:mesh_rules:someFailed', 'cell');
    assert(ismember(2, info.failed_cells));
end
end

function test_a_few_cells_of_a_large_mesh_keep_their_numbers()
[V, F] = unit_cube();
cells = repmat({F}, 1, 2000);
cells{1500} = num2cell(F, 2);
cells{1500}{2}(1) = 99;
[~, w, owner, info] = with_warning(@() tfq.mesh_rules(V, cells, 0, 'Cells', [1999 1500 7 7]), ...
                                   'tfq:mesh_rules:someFailed', 'cell 1500: .*face 2\>');
assert(isequal(owner, [1999; 7; 7]) && isequal(info.failed_cells, 1500));
assert_close(w, ones(3, 1));
end

function test_meshes_in_the_plane()
V = [0 0; 2 0; 2 1; 1 1; 1 2; 0 2; 2 2];
cells = {1:6, [3 4 5 7]};
mesh = tfq.mesh_from_polygons(V, cells);
G.nodes.coords = V;
G.faces = struct('nodePos', mesh.face_offsets, 'nodes', mesh.face_vertices);
G.cells = struct('facePos', mesh.cell_offsets, 'faces', mesh.cell_faces([4 1 6 2 5 3 9 7 10 8]));
for form = {{V, cells}, {V, [1:6; 3 4 5 7 NaN NaN]}, {mesh}, {G}}
    [X, w, owner] = tfq.mesh_rules(form{1}{:}, 2);
    assert_close(accumarray(owner, w .* prod(X, 2)), [7/4; 9/4]);
    g = tfq.mesh_geometry(form{1}{:});
    assert_close([g.cell_volume, g.cell_centroid], [3, 5/6, 5/6; 1, 3/2, 3/2]);
    [X, w, normals, edge, info] = tfq.face_rules(form{1}{:}, 3);
    flux = accumarray(edge, w .* X(:, 1) .^ 2 .* X(:, 2) .* normals(:, 1) / 2);
    sums = accumarray(info.neighbors(:) + 1, [flux; -flux]);
    assert_close(sums(2:3), [7/4; 9/4]);
    [M, exponents, info] = tfq.mesh_moments(form{1}{:}, 2);
    assert(isequal(exponents, [0 0; 1 0; 0 1; 2 0; 1 1; 0 2]) && isequal(info.face_exponents, [0; 1; 2]));
    assert_close(M(2, :), [1 0 0 1/24 0 1/24]);
    assert_close(tfq.integrate(@(x, y) x .* y, form{1}{:}, 2), 4);
    p = tfq.validate(form{1}{:});
    assert_close([p.volume, p.area, p.centroid, p.low, p.high], [4 8 1 1 0 0 2 2]);
end
[X, w, owner] = tfq.edge_rules(mesh, [1 2; 5 4], 3, 'Kind', 'lobatto');
assert_close([X, w, owner], [0 0 1/3 1; 1 0 4/3 1; 2 0 1/3 1; 1 2 1/6 2; 1 1.5 2/3 2; 1 1 1/6 2]);
assert_error(@() tfq.edge_rules(V, [1 8], 1), 'tfq:edge_rules:badIndex', 'edges\(1, 2\) is 8');
end

function test_masks_and_subsets()
[V, cells, G] = cube_mesh(2);
mask = logical([0 1 0 0 0 0 1 0]);
for mesh = {{V, cells}, {G}}
    assert(isequal(tfq.mesh_rules(mesh{1}{:}, [1 3], 'Cells', mask), ...
                   tfq.mesh_rules(mesh{1}{:}, [1 3], 'Cells', [2 7])));
    g = tfq.mesh_geometry(mesh{1}{:}, 'Cells', mask');
    assert_close(g.cell_centroid, [1.5 0.5 0.5; 0.5 1.5 1.5]);
    assert(numel(g.face_numbers) == 12 && nnz(isnan(g.face_neighbors)) == 12);
    [M, ~, info] = tfq.mesh_moments(mesh{1}{:}, 3, 'Cells', mask, 'Faces', g.face_numbers);
    assert_close(M, tfq.mesh_moments(mesh{1}{:}, 3, 'Cells', [2 7]));
    assert(isequal(size(info.face_moments), [12 10]));
end
assert_error(@() tfq.mesh_rules(G, 1, 'Cells', true(7, 1)), 'tfq:mesh_rules:badOption', '8 entries');
end

function test_a_row_of_degrees_is_for_the_axes_and_a_column_for_the_cells()
[V, cells] = cube_mesh(2);
V = V + 0.1 * sin(V(:, [2 3 1]));
[X, w, owner] = tfq.mesh_rules(V, cells, [3 0 1], 'Space', 'tensor', 'Cells', 1:3);
[Y, u] = tfq.rule(V, cells{2}, [3 0 1], 'Space', 'tensor');
assert(isequal([X(owner == 2, :), w(owner == 2)], [Y, u]));
[X, w, owner] = tfq.mesh_rules(V, cells, [3; 0; 1], 'Space', 'tensor', 'Cells', 1:3);
[Y, u] = tfq.rule(V, cells{3}, 1, 'Space', 'tensor');
assert(nnz(owner == 2) == 1 && isequal([X(owner == 3, :), w(owner == 3)], [Y, u]));
assert_error(@() tfq.mesh_rules(V, cells, 1:8, 'Space', 'tensor'), 'tfq:mesh_rules:badDegree', 'a column');
assert(isequal(size(tfq.mesh_moments(V, cells, [3 0 1], 'Space', 'tensor')), [8 8]));
end

function test_no_side_of_a_failed_cell_is_called_boundary()
[V, cells, G] = cube_mesh(2);
[~, ~, ~, ~, sound] = tfq.face_rules(V, cells, 1);
cells{8}{7} = [1 2 4];
[~, ~, ~, ~, info] = with_warning(@() tfq.face_rules(V, cells, 1), 'tfq:face_rules:someFailed', 'cell 8');
outer = any(sound.neighbors == 8, 2) & any(sound.neighbors == 0, 2);
assert(isequal(info.neighbors(~outer, :), sound.neighbors(~outer, :)) && all(all(isnan(info.neighbors(outer, :)))));
g = with_warning(@() tfq.mesh_geometry(V, cells), 'tfq:mesh_geometry:someFailed', 'cell 8');
assert(isequal(g.failed_cells, 8) && isequal(find(isnan(g.cell_volume)), 8));
M = with_warning(@() tfq.mesh_moments(V, cells, 1, 'Cells', [8 1]), 'tfq:mesh_moments:someFailed', 'cell 8: ');
assert(all(isnan(M(1, :))) && abs(M(2, 1) - 1) < 1e-14);
assert_error(@() tfq.validate(V, cells), 'tfq:validate:openSurface', 'cell 8');
assert_error(@() tfq.integrate(@(x, y, z) x, V, cells, 1), 'tfq:integrate:someFailed', 'cell 8');

% A grid that states its neighbors keeps them where the geometry cannot tell.
g = tfq.mesh_geometry(G);
G.faces.neighbors = g.face_neighbors;
G.nodes.coords(end, 1) = NaN;
[~, ~, ~, ~, info] = with_warning(@() tfq.face_rules(G, 1), 'tfq:face_rules:someFailed', '.');
assert(isequal(info.neighbors, G.faces.neighbors));
end

function test_validate_finds_cells_on_one_side_of_a_face()
mesh = tfq.mesh_from_cells([0 0 0; eye(3); 0.1 0.1 2], [1 2 3 4; 1 2 3 5]);
assert_error(@() tfq.validate(mesh), 'tfq:validate:selfIntersection', 'overlap at face 4');
end

function test_each_cell_has_its_mended_share()
[V, cells] = cube_mesh(2);
face = cells{5}{1};
V(end + 1, :) = (V(face(1), :) + V(face(2), :)) / 2 + 1e-3 * (V(face(3), :) - V(face(2), :));
cells{5}{1} = [face(1), size(V, 1), face(2:4)];
[~, ~, ~, info] = with_warning(@() tfq.mesh_rules(V, cells, 2), 'tfq:mesh_rules:mended', 'mended');
p = with_warning(@() tfq.validate(V, cells), 'tfq:validate:mended', 'mended');
assert(isequal(find(info.mended), 5) && isequal(p.cell_mended, info.mended) && p.mended == info.mended(5));
end

function test_signs_follow_each_cells_own_faces()
[V, F] = unit_cube();
signs = tfq.face_signs(V, {F, fliplr(F)});
assert(isequal(signs{1}, -signs{2}));
normals = cross(V(F(:, 2), :) - V(F(:, 1), :), V(F(:, 3), :) - V(F(:, 1), :), 2);
assert(isequal(signs{1}', sign(sum(normals .* (V(F(:, 1), :) - 0.5), 2))));
end

function test_rules_follow_a_moving_mesh()
[V, cells] = cube_mesh(2);
V(14, :) = [1.1 0.9 1.2];
[X, w, owner] = tfq.mesh_rules(V, cells, 3);
V(14, 1) = 1.101;
[Y, u, same] = tfq.mesh_refit_rules(V, cells, 3, X, w, owner);
assert(isequal(same, owner) && max(abs(Y(:) - X(:))) < 0.02);
assert_exact(Y, u, [0 0 0 2 2 2], 3);
assert(isequal(tfq.mesh_refit_rules(V, cells, 3, X, w, owner, 'Cells', [4 2]), [Y(owner == 4, :); Y(owner == 2, :)]));
assert_error(@() tfq.mesh_refit_rules(V, cells, 3, X, w, owner + 1), 'tfq:mesh_refit_rules:badIndex', 'owner');
end

function test_the_estimate_of_integrate()
[V, F] = unit_cube();
f = @(x, y, z) [1 ./ sqrt(x .^ 2 + y .^ 2 + z .^ 2), exp(x + y + z), x .^ 2];
exact = [1.5 * log(2 + sqrt(3)) - pi / 4, (exp(1) - 1) ^ 3, 1 / 3];
for degree = [4 7 10]
    [I, estimate] = tfq.integrate(f, V, F, degree);
    errors = abs(I - exact);
    assert(all(estimate(1:2) > errors(1:2) / 2 & estimate(1:2) < 100 * errors(1:2)) && estimate(3) < 1e-14);
end
[V, cells] = cube_mesh(2);
[I, estimate, of_cells] = tfq.integrate(f, V / 2, cells, 4);
assert(all(abs(I - exact) < estimate + 1e-15) && isequal(size(of_cells), [8 3]));
assert_close(of_cells(1:2, 3), [1; 7] / 96);
end

function test_new_calls_survive_nonsense()
[forms, V, T] = block_in_every_form();
[X, w, owner] = tfq.mesh_rules(V, T, 1);
odd = {[], zeros(0, 2), 0, -V, V(:, 1:2), NaN(27, 3), intmax('uint64'), ones(6, 4), 1:8, sparse(T), T + 1i, ...
       true(1, 8), 'x', {}, {[]}, {{}}, {{1}}, {1:3}, @sin, struct(), struct('vertices', {}), ...
       struct('parent', 1, 'partition', 1)};
calls = {{'mesh_geometry', V, T, 'Cells', 1, 'Partition', 1:8}, {'mesh_moments', V, T, 1, 'Faces', 1}, ...
         {'edge_rules', V, [1 2], 1}, {'face_signs', V(:, 1:2), T}, {'mesh_refit_rules', V, T, 1, X, w, owner}, ...
         {'mesh_from_owners', V, T, 1:8, 2}, {'mesh_from_partition', forms{2}{1}, 1:8}, {'validate', forms{1}{:}}};
state = warning('off', 'all');
restore = onCleanup(@() warning(state));
for value = odd
    for call = calls
        for place = 2:numel(call{1})
            inputs = call{1};
            inputs(place) = value;
            refuse_cleanly(inputs);
        end
    end
    for mesh = [forms{[4 6 7 11]}]
        for name = fieldnames(mesh{1})'
            refuse_cleanly({'mesh_geometry', setfield(mesh{1}, name{1}, value{1})}); %#ok<SFLD>
        end
    end
end
end

function refuse_cleanly(inputs)
try
    [~] = feval(['tfq.' inputs{1}], inputs{2:end});
catch failure
    assert(~isempty(regexp(failure.identifier, '^tfq:\w+:(?!internal|nullPointer|capacity)', 'once')), ...
           '%s: %s', inputs{1}, failure.message);
end
end
