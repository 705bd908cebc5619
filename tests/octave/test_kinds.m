function tests = test_kinds()
% Every call that makes rules takes a kind.
tests = localfunctions();
end

function test_a_kind_of_rule_is_the_function_of_that_name()
[V, F] = l_prism();
for kind = {'compact', 'dense', 'box'}
    assert(isequal(tfq.rule(V, F, 3, 'Kind', kind{1}), feval(['tfq.' kind{1} '_rule'], V, F, 3)));
end
end

function test_a_dense_rule_is_exact_positive_and_interior()
[V, F, boxes] = l_prism();
for degree = [0 1 4 9]
    [X, w] = tfq.dense_rule(V, F, degree);
    assert_exact(X, w, boxes, degree);
    assert(all(w > 0) && all(tfq.contains(V, F, X)));
end
end

function test_cells_of_meshes_and_of_grids()
[V, F, boxes] = l_prism();
for kind = {'default', 'compact', 'dense'}
    [X, w] = tfq.mesh_rules(V, {F}, 3, 'Kind', kind{1});
    assert_exact(X, w, boxes, 3);
    [X, w] = tfq.grid_rules(V, F, {[0 0.7 3], [0 1.5 2], [-1 2]}, 3, 'Kind', kind{1});
    assert_exact(X, w, boxes, 3);
    for shape = {{V, F}, {V, {F}}}
        assert_close(tfq.integrate(@(x, y, z) x .* y, shape{1}{:}, 2, 'Kind', kind{1}), 7 / 4);
    end
end
end

function test_faces_and_surfaces()
% By the divergence theorem, x^2 y times the normal's x integrates as 2 x y does over the solid.
[V, F] = l_prism();
flux = @(X, w, N) abs(w' * (X(:, 1) .^ 2 .* X(:, 2) .* N(:, 1)));
for kind = {'default', 'compact', 'dense'}
    [X, w, N, face, info] = tfq.face_rules(V, {F}, 3, 'Kind', kind{1});
    assert_close([sum(w), flux(X, w, N .* info.cell_signs{1}(face)')], [14, 7 / 2]);
    [X, w, N] = tfq.grid_surface_rules(V, F, {[0 0.7 3], [0 1.5 2], [-1 2]}, 3, 'Kind', kind{1});
    assert_close([sum(w), flux(X, w, N)], [14, 7 / 2]);
end
end

function test_polygons()
counts = [];
for kind = {'compact', 'default', 'dense'}
    [X, w] = tfq.polygon_rule([0 0; 2 0; 2 1; 1 1; 1 2; 0 2], 6, 'Kind', kind{1});
    assert_close(w' * (X(:, 1) .^ 4 .* X(:, 2) .^ 2), 32 / 15 + 7 / 15);
    counts(end + 1) = numel(w); %#ok<AGROW>
end
assert(counts(1) <= 15 && counts(2) <= 28 && counts(3) > 28);
end
