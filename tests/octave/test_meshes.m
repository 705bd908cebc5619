function tests = test_meshes()
% Rules on the cells and the faces of meshes.
tests = localfunctions();
end

function test_cells_have_the_bits_of_single_calls()
[V, cells] = cube_mesh(2);
V(14, :) = [1.1 0.9 1.2];
for kind = {'default', @tfq.rule; 'compact', @tfq.compact_rule; 'box', @tfq.box_rule}'
    for threads = [0 1 3]
        [X, w, owner, info] = tfq.mesh_rules(V, cells, 3, 'Kind', kind{1}, 'Threads', threads);
        assert(isequal(info.status, zeros(8, 1)) && isempty(info.failed_cells) && isempty(info.message));
        assert_close(sum(w), 8);
        for c = 1:8
            nodes = (info.offsets(c):info.offsets(c + 1) - 1)';
            [Y, u] = feval(kind{2}, V, cells{c}, 3);
            assert(isequal([X(nodes, :), w(nodes)], [Y, u]) && isequal(find(owner == c), nodes));
        end
    end
end
end

function test_a_degree_for_each_cell_of_a_list()
[V, cells, G, boxes] = cube_mesh(2);
matrices = cellfun(@cell2mat, cells, 'UniformOutput', false);
list = [7 2 5];
degrees = [4 0 2];
for mesh = {{V, cells}, {V, matrices}, {G}}
    [X, w, owner] = tfq.mesh_rules(mesh{1}{:}, degrees, 'Cells', list);
    assert(isequal(owner([true; diff(owner) ~= 0])', list));
    for i = 1:3
        assert_contract(X(owner == list(i), :), w(owner == list(i)), boxes(list(i), :), degrees(i));
    end
    [X, w, owner, info] = tfq.mesh_rules(mesh{1}{:}, 2, 'Cells', []);
    assert(isequal(size([X, w, owner]), [0 5]) && info.offsets == 1);
end
end

function test_bad_cells_do_not_stop_the_others()
[V, cells] = cube_mesh(2);
cells{3}{2}(1) = 99;
cells{5}(6) = [];
cells{6} = {};
cells{7}{7} = [];
[~, w, owner, info] = with_warning(@() tfq.mesh_rules(V, cells, 2, 'Cells', 2:8), 'tfq:mesh_rules:someFailed', ...
                                   '3 of 7 cells.* cell 3: .*face 2\>');
assert(isequal(info.failed_cells, [3; 5; 6]) && isequal(find(info.status), [2; 4; 5]));
assert(isequal(info.status([2 4]), [5; 9]) && any(strfind(info.message, '99')));
assert_close(accumarray(owner, w), [0 1 0 1 0 0 1 1]');
assert_close(info.volume, 4);
assert(info.residual <= 1e-14 && strcmp(tfq.status_name(info.status(2)), 'bad_index'));
end

function test_a_matrix_of_one_row_is_one_bad_cell()
[V, cells] = cube_mesh(1);
cells = {[1 2 3], cells{1}};
[~, w, owner, info] = with_warning(@() tfq.mesh_rules(V, cells, 2), 'tfq:mesh_rules:someFailed', '1 of 2 cells');
assert(isequal(info.failed_cells, 1) && all(owner == 2));
assert_close(sum(w), 1);
assert(isempty(with_warning(@() tfq.mesh_rules(V, cells, 2, 'Cells', 1), 'tfq:mesh_rules:someFailed', 'cell 1')));
[~, ~, ~, ~, info] = with_warning(@() tfq.face_rules(V, cells, 1), 'tfq:face_rules:someFailed', '.');
assert(isequal(info.failed_cells, 1));
end

function test_malformed_meshes()
[V, cells, G] = cube_mesh(2);
prefix = 'tfq:mesh_rules:';
assert_error(@() tfq.mesh_rules(V, cells{1}, 2), [prefix 'badArgument'], 'pass \{F\}');
assert_error(@() tfq.mesh_rules(V, cells{1}, 2, 'Cells', 2), [prefix 'badArgument'], 'pass \{F\}');
assert_error(@() tfq.face_rules(V, [{[]}; cells{1}(:)], 2), 'tfq:face_rules:badArgument', 'pass \{F\}');
assert_error(@() tfq.mesh_rules(V, ones(6, 4), 2), [prefix 'badArgument'], 'cells must be a cell array');
assert_error(@() tfq.mesh_rules(V, cells, 2, 'Cells', [1 9]), [prefix 'badIndex'], 'Cells\(2\) is 9');
assert_error(@() tfq.mesh_rules(V, cells, [1 21], 'Cells', [1 2]), [prefix 'badDegree'], 'degree\(2\) is 21');
assert_error(@() tfq.mesh_rules(V, cells, 2, 'Kind', 'star'), [prefix 'badOption'], '''compact''');
cells{4}{3}(2) = 0;
assert_error(@() tfq.mesh_rules(V, cells, 2), [prefix 'badIndex'], 'cells\{4\}\{3\}\(2\) is 0');
assert_error(@() tfq.mesh_rules(V, cells, 2, 'Cells', [8 4]), [prefix 'badIndex'], 'cells\{4\}\{3\}\(2\) is 0');
assert_error(@() tfq.mesh_rules(rmfield(G, 'faces'), 2), [prefix 'badArgument'], 'G.faces.nodePos');
for field = {'faces', 'nodePos'; 'faces', 'nodes'; 'cells', 'facePos'; 'cells', 'faces'}'
    for name = {'mesh_rules', 'face_rules'}
        bad = G;
        bad.(field{1}).(field{2})(3) = -1;
        assert_error(@() feval(['tfq.' name{1}], bad, 2), ['tfq:' name{1} ':badIndex'], ['G.' field{1} '.' field{2}]);
        bad.(field{1}).(field{2}) = G.(field{1}).(field{2})(1:end - 1, :);
        if any(strcmp(field{2}, {'nodes', 'faces'}))
            assert_error(@() feval(['tfq.' name{1}], bad, 2), ['tfq:' name{1} ':badIndex'], 'offsets');
        end
    end
end
end

function test_the_divergence_theorem_holds_cell_by_cell()
[V, cells, G] = cube_mesh(3);
V = V + 0.1 * sin(V(:, [2 3 1]) .* V(:, [3 1 2]));
G.nodes.coords = V;
cells{2}{1} = cells{2}{1}([1 2 2 3 4 1]);
for mesh = {{V, cells}, {G}}
    [X, w, owner] = tfq.mesh_rules(mesh{1}{:}, 2);
    expected = accumarray(owner, w .* (3 * X(:, 1) .^ 2 + X(:, 3) + 1));
    [X, w, normals, face, info] = tfq.face_rules(mesh{1}{:}, 3);
    assert(numel(info.faces) == 108 && all(w > 0) && isequal(diff(info.offsets), accumarray(face, 1)));
    assert_close(sum(normals .^ 2, 2), ones(size(w)));
    flux = accumarray(face, w .* sum([X(:, 1) .^ 3, X(:, 2) .* X(:, 3), X(:, 3)] .* normals, 2));
    assert_close(cellfun(@(faces, signs) signs * flux(faces), info.cell_faces, info.cell_signs), expected);
    sums = accumarray(info.neighbors(:) + 1, [flux; -flux]);
    assert_close(sums(2:end), expected);
    assert(sum(all(info.neighbors, 2)) == 54);
end
end

function test_flatness_unfolds_a_nonconvex_face()
P = [0 0; 3 0; 3 3; 2 3; 2 1; 1 1; 1 3; 0 3];
V = [P, [1e-9; zeros(7, 1)]];
[~, w] = tfq.face_rules(V, {{1:8}}, 4, 'Flatness', 1e-6);
assert(numel(w) <= 15);
assert_close(sum(w), 7);
end

function test_faces_keep_their_order()
[V, cells, G] = cube_mesh(2);
[~, ~, ~, ~, info] = tfq.face_rules(V, cells, 1);
assert(isequal(info.faces(1:6), cells{1}) && isequal(info.cell_faces{1}, 1:6));
assert(isequal(sort(cell2mat(info.faces(info.cell_faces{8})), 2), sort(cell2mat(cells{8}), 2)));
[~, w, ~, face, info] = tfq.face_rules(G, [0 4], 'Faces', [9 3]);
assert(isequal(cell2mat(info.faces)', reshape(G.faces.nodes, 4, [])));
assert(face(1) == 9 && all(face(2:end) == 3) && numel(w) <= 16);
assert_close(sum(w), 2);
end

function test_loops_on_the_same_vertices_in_another_order_are_other_faces()
V = [zeros(1, 3); eye(3)];
[~, ~, ~, face] = tfq.face_rules(V, {{[1 2 3 4], [1 3 2 4], [3 2 1 4], [2 4 1 3]}}, 1);
assert(isequal(unique(face), [1; 2]));
end

function test_an_empty_face_of_a_cell_does_not_count()
[V, cells] = cube_mesh(1);
cells{1}{7} = [];
[~, w, ~, ~, info] = tfq.face_rules(V, cells, 1);
assert(isequal(abs(info.cell_signs{1}), [1 1 1 1 1 1 0]) && isempty(info.message));
assert_close(sum(w), 6);
end

function test_face_rules_list_what_failed()
[V, cells] = cube_mesh(2);
cells{1}{1}(1) = 99;
[~, w, ~, ~, info] = with_warning(@() tfq.face_rules(V, cells, 1), 'tfq:face_rules:someFailed', 'face 1\>');
assert(isequal(info.failed_faces, 1) && isequal(info.failed_cells, 1) && ~any(info.cell_signs{1}));
assert_close(sum(w), 35);
end

function test_face_rules_check_cells_only_for_info()
V = [zeros(1, 3); eye(3)];
cells = {{[1 2 3], [1 2 4], [1 3 4]}};
lastwarn('');
[~, w, ~, ~] = tfq.face_rules(V, cells, 1);
assert(isempty(lastwarn()));
assert_close(sum(w), 3 / 2);
[~, u, ~, ~, info] = with_warning(@() tfq.face_rules(V, cells, 1), 'tfq:face_rules:someFailed', '.');
assert(isequal(u, w) && isequal(info.failed_cells, 1) && isempty(info.failed_faces));
end

function test_the_progress_bar()
[V, cells] = cube_mesh(2); %#ok<ASGLU>
assert(isempty(evalc('tfq.mesh_rules(V, cells, 2);')));
assert(isempty(evalc('tfq.mesh_rules(V, cells, 2, ''Progress'', false);')));
shown = evalc('tfq.mesh_rules(V, cells, 2, ''Progress'', true);');
assert(~isempty(regexp(shown, '^tfq.mesh_rules\n\|0%.{34}100%\|\n\|#{40}\|\n$', 'once')), '%s', shown);
end
