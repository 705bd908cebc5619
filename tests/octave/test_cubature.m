function tests = test_cubature()
% The calling forms of the paper's package.
tests = localfunctions();
end

function test_free_is_the_default_rule_without_a_set_type()
[V, F] = l_prism();
[X, w] = tfq.rule(V, F, 4);
assert(isequal(cubature_polyhedron_free(V, F, 4), cubature_polyhedron_free(V, F, 4, [], []), [X, w]));
end

function test_free_with_every_extraction_and_set()
[V, F, boxes] = l_prism();
extractions = {'deviation_maximization', 'lawson_hanson', 'lawson_hanson', 'pivoted_qr'};
sets = {'grid', 'halton', 'random'};
for extraction = 0:3
    for set_type = 1:3
        [XYZW, flag, stats, inside] = cubature_polyhedron_free(V, F, 3, extraction, set_type);
        [X, w] = tfq.rule(V, F, 3, 'Extraction', extractions{extraction + 1}, 'Candidates', sets{set_type});
        assert(flag == 1 && isequal(XYZW, [X, w]));
        assert_exact(X, w, boxes, 3);
        assert(isequal(stats(:, 1)', 0:size(stats, 1) - 1) && size(stats, 2) == 5 && stats(end, 4) <= 1e-14);
        assert(size(inside, 1) == stats(end, 3) && all(ismember(X, inside, 'rows')));
    end
end
end

function test_free_draws_the_papers_halton_points()
[V, F] = l_prism();
[~, ~, stats] = cubature_polyhedron_free(V, F, 2, 0, 2);
tried = floor(8 * 10 * 4 / 3);
indices = (1:tried - 1)';
x = 2 * radical_inverse(indices, 2);
y = 2 * radical_inverse(indices, 3);
assert(isequal(stats(1, 1:3), [0, tried, sum(x < 1 | y < 1)]));
end

function test_free_falls_back_to_signed_weights()
% An oblique needle fills too little of its box for any round of Halton points.
[V, F] = unit_cube();
edges = [1 1 1; 2^-20 0 0; 0 2^-20 0];
[XYZW, flag, stats, inside] = with_warning(@() cubature_polyhedron_free(V * edges, F, 2, 0, 2), ...
                                           'tfq:cubature_polyhedron_free:noRule', 'may be negative');
assert(flag == 0 && isequal(stats, [0 0 0 1 0]) && all(ismember(XYZW(:, 1:3), inside, 'rows')));
assert_close(XYZW(:, 4)' * XYZW(:, 3) .^ (0:2), 2^-40 ./ (1:3));
end

function test_free_refuses_bad_calls()
[V, F] = unit_cube();
prefix = 'tfq:cubature_polyhedron_free:';
assert_error(@() cubature_polyhedron_free(V, F(1:5, :), 2), [prefix 'openSurface'], '.');
assert_error(@() cubature_polyhedron_free(V, F, 2, 4), [prefix 'badOption'], 'extraction_type');
assert_error(@() cubature_polyhedron_free(V, F, 2, 0, 0), [prefix 'badOption'], 'set_type');
assert_error(@() cubature_polyhedron_free(V, F, 2, 0, 2, 1), [prefix 'tooManyArguments'], 'too many');
end

function test_tri_on_one_tetrahedron()
best_known = [1 4 6 11 14 23 31 44];
for degree = 1:20
    XYZW = cubature_polyhedron_tri([zeros(1, 3); eye(3)], degree, [1 3 2 4]);
    X = XYZW(:, 1:3);
    assert(all(XYZW(:) > 0) && all(sum(X, 2) < 1));
    exponents = all_exponents(degree);
    exact = prod(factorial(exponents), 2) ./ factorial(sum(exponents, 2) + 3);
    assert_close(rule_moments(X, XYZW(:, 4), exponents) ./ exact, ones(size(exact)));
    assert(degree > numel(best_known) || size(X, 1) <= best_known(degree));
end
end

function test_tri_compresses_to_its_own_nodes()
[V, ~, T] = unit_cube();
[XYZW, compressed] = cubature_polyhedron_tri(V, 6, T);
assert_exact(XYZW(:, 1:3), XYZW(:, 4), [0 0 0 1 1 1], 6);
assert_contract(compressed(:, 1:3), compressed(:, 4), [0 0 0 1 1 1], 6);
assert(all(ismember(compressed(:, 1:3), XYZW(:, 1:3), 'rows')));
end

function value = radical_inverse(indices, base)
places = base .^ (0:9);
value = mod(floor(indices ./ places), base) * (1 ./ (base * places'));
end
