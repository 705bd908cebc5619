function tests = test_rules()
% Each kind of rule, against closed forms.
tests = localfunctions();
end

function test_rule_keeps_the_contract()
[V, F, boxes] = l_prism();
for degree = 0:8
    [X, w] = tfq.rule(V, F, degree);
    assert_contract(X, w, boxes, degree);
end
end

function test_info_describes_the_call()
[V, F] = l_prism();
[~, ~, info] = tfq.rule(V, F, 3, 'Candidates', 'halton', 'InitialPoints', 8, 'Growth', 3);
assert_close(info.volume, 3);
assert(info.residual <= 1e-14 && info.rounds(1).residual > 1e-14);
assert(isequal([info.rounds(1:2).points_tried], [8 24]));
assert(all([info.rounds.points_inside] < [info.rounds.points_tried]) && info.rounds(end).iterations > 0);
end

function test_every_choice_gives_its_own_valid_rule()
[V, F, boxes] = l_prism();
choices = {{}, {'Candidates', 'halton'}, {'Candidates', 'grid'}, {'Candidates', 'random'}, ...
           {'Candidates', 'random', 'Seed', 7}, {'Extraction', 'pivoted_qr'}};
sums = zeros(size(choices));
for i = 1:numel(choices)
    [X, w] = tfq.rule(V, F, 4, choices{i}{:});
    assert_exact(X, w, boxes, 4);
    sums(i) = sum(X(:));
end
assert(numel(unique(sums)) == numel(choices));
[X, w] = tfq.rule(V, F, 4, 'Extraction', 'lawson_hanson', 'InstructionSet', 'portable', 'Tolerance', 1e-13);
assert_contract(X, w, boxes, 4);
end

function test_too_few_rounds_give_no_rule()
[V, F] = l_prism();
assert_error(@() tfq.rule(V, F, 4, 'Candidates', 'halton', 'InitialPoints', 9, 'MaxRounds', 1), 'tfq:rule:noRule', '.');
end

function test_compact_rule_is_small()
[V, F, boxes] = l_prism();
[X, w] = tfq.compact_rule(V, F, 4, 'Effort', 4);
assert_contract(X, w, boxes, 4);
assert(numel(w) <= 0.4 * 35);
end

function test_box_rule_is_exact_and_not_interior()
[V, F, boxes] = l_prism();
[X, w] = tfq.box_rule(V, F, 5);
assert_exact(X, w, boxes, 5);
assert(any(X(:, 1) > 1 & X(:, 2) > 1));
end

function test_star_rule()
[V, F, boxes] = l_prism();
[X, w] = tfq.star_rule(V, F, 6);
assert_exact(X, w, boxes, 6);
assert(all(w > 0));
[V, F] = unit_cube();
assert_error(@() tfq.star_rule([V; V + 2], [F; F + 8], 2), 'tfq:star_rule:notStarShaped', 'star');
end

function test_composite_rule_and_its_compression()
[V, ~, T] = unit_cube();
[X, w, info] = tfq.composite_rule(V, int16(T), 7);
assert_exact(X, w, [0 0 0 1 1 1], 7);
assert_close(info.volume, 1);
[Y, u, indices, info] = tfq.compress_rule(X, w', 4);
assert_contract(Y, u, [0 0 0 1 1 1], 4);
assert(isequal(Y, X(indices, :)) && info.residual <= 1e-14);
[X, w] = tfq.composite_rule(V, T, 25);
assert_close(w' * X(:, 2) .^ 25, 1 / 26);
end

function test_compression_in_the_plane()
[X, w] = tfq.polygon_rule([0 0; 2 0; 2 1; 1 1; 1 2; 0 2], 8);
[Y, u, indices] = tfq.compress_rule(X, w, 2);
assert(isequal(Y, X(indices, :)) && numel(u) <= 6 && all(u > 0));
assert_close(u' * [ones(size(u)), Y, Y .^ 2, prod(Y, 2)], [3, 5 / 2, 5 / 2, 3, 3, 7 / 4]);
end

function test_polygon_rule()
[V, ~, boxes] = l_prism();
[X, w] = tfq.polygon_rule(V(6:-1:1, 1:2), 5);
exponents = all_exponents(5);
exponents = exponents(exponents(:, 3) == 0, :);
assert_close(rule_moments([X, ones(size(w))], w, exponents), box_moments(boxes, exponents));
assert(all(w > 0) && numel(w) <= 21);
end
